// The loops that a function's text has metadata for, and what that metadata asks.
import type { ProgramText } from './program.ts';
import type { SymbolText } from './text.ts';

export const UNROLL = 'llvm.loop.unroll';
export const INTERVAL = 'llvm.loop.pipeline.initiationinterval';
export const NO_PIPELINE = 'llvm.loop.pipeline.disable';

export interface TextLoop {
  node: number;
  /** The indices of its first and last lines. Clang lays blocks out in source order; the optimizer roughly keeps that. */
  first: number;
  last: number;
}

/** Values by name, as LLVM writes them: `i32 2`, or the empty string. */
export type Properties = Map<string, string>;

/** In the order in which they start. */
export function loopsOf({ body }: SymbolText): TextLoop[] {
  const labels = new Map<string, number>();
  const loops = new Map<number, TextLoop>();
  for (const [index, line] of body.entries()) {
    const label = /^("[^"]*"|[-\w.$]+):/.exec(line);
    if (label) labels.set(label[1], index);
    const marked = /!llvm\.loop !(\d+)/.exec(line);
    if (!marked) continue;
    const node = Number(marked[1]);
    const targets = [...line.matchAll(/label %("[^"]*"|[-\w.$]+)/g)].map(([, name]) => labels.get(name) ?? index);
    loops.set(node, { node, first: Math.min(loops.get(node)?.first ?? index, ...targets), last: index });
  }
  return [...loops.values()].sort((a, b) => a.first - b.first);
}

/** With those that clang puts off until after another transformation. */
export function propertiesOf({ nodes }: ProgramText, loop: number): Properties {
  const properties: Properties = new Map();
  const seen = new Set([loop]);
  for (const node of seen) {
    const items = nodes.get(node)?.items ?? [];
    const [name, value] = items;
    for (const item of items) if (typeof item === 'number') seen.add(item);
    if (typeof name === 'string' && !name.includes('followup')) properties.set(name, String(value ?? ''));
  }
  return properties;
}

export function setProperties(program: ProgramText, loop: number, properties: Properties): void {
  const { start, end } = program.debug.loop(loop);
  const added = [...properties].map(([name, value]) => program.setList(value ? [name, value] : [name]));
  program.setList(
    [loop, start, end, ...added].filter((item) => item !== undefined),
    loop,
  );
}
