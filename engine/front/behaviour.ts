// Reads a behaviour in whichever language its files are in. A front end is loaded only when it is needed.
import { type Diagnostic, fail, type SourceFile, startOf } from '../base/diagnostics.ts';
import type { Program } from '../ir/program.ts';
import type { COptions } from './c/index.ts';
import type { WholeBehaviour, WholeOptions } from './c/lower/index.ts';
import type { loadReference } from './c/reference/index.ts';

export type { WholeBehaviour };

/** What the engine needs from outside: headers, and somewhere to keep the C compiler's output. */
export type Surroundings = Pick<COptions, 'readFile' | 'cache'>;

export type BehaviourOptions = Pick<COptions, 'top' | 'includeFolders' | 'defines'>;

export function languageOf(path: string): 'c' | 'vhdl' | undefined {
  if (/\.c$/i.test(path)) return 'c';
  return /\.vhdl?$/i.test(path) ? 'vhdl' : undefined;
}

function sharedLanguage(sources: SourceFile[]): 'c' | 'vhdl' | undefined {
  const language = languageOf(sources[0].path);
  for (const { path } of sources) {
    if (!languageOf(path))
      fail(startOf(path), 'a behaviour is C (.c) or VHDL (.vhd or .vhdl), and this file is neither');
    if (languageOf(path) !== language)
      fail(startOf(path), 'a behaviour is all C or all VHDL, but this file is not like the first');
  }
  return language;
}

/** For a given datapath: the source's own operations and variables. */
export async function readBehaviour(
  sources: SourceFile[],
  options: BehaviourOptions,
  { readFile, cache }: Surroundings,
): Promise<{ program: Program; diagnostics: Diagnostic[] }> {
  if (sharedLanguage(sources) === 'c')
    return (await import('./c/index.ts')).compileC(sources, { ...options, readFile, cache });
  const { program, diagnostics } = (await import('./vhdl/index.ts')).compileVhdl(sources, options);
  // Any spelling names the same entity, but a Verilog module has only one: the caller's.
  return { program: { ...program, name: options.top ?? program.name }, diagnostics };
}

/** For full synthesis: C is optimized as one whole program, and VHDL is read as it is. */
export async function readWholeBehaviour(
  sources: SourceFile[],
  options: BehaviourOptions & Pick<WholeOptions, 'stackDepth'>,
  surroundings: Surroundings,
): Promise<WholeBehaviour> {
  if (sharedLanguage(sources) !== 'c')
    return { ...(await readBehaviour(sources, options, surroundings)), functions: [], folded: [] };
  const { readFile, cache } = surroundings;
  return (await import('./c/lower/index.ts')).compileWholeC(sources, { ...options, readFile, cache });
}

/** For C, the source itself, ready to run beside the program that `readWholeBehaviour` made of it. */
export async function readReference(
  sources: SourceFile[],
  options: BehaviourOptions,
  { readFile, cache }: Surroundings,
  program: Program,
): Promise<Awaited<ReturnType<typeof loadReference>> | undefined> {
  if (sharedLanguage(sources) !== 'c') return undefined;
  const settings = { ...options, top: program.name, readFile, cache };
  return (await import('./c/reference/index.ts')).loadReference(sources, settings, program);
}
