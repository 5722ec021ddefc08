// A check's result as plain data, and in words.
import { type Diagnostic, error, formatPosition, type Position, warning } from '../base/diagnostics.ts';
import { counted } from '../base/wording.ts';
import type { Contents, PortValues } from '../ir/interpret.ts';
import { OVERFLOW_PORT, type Program } from '../ir/program.ts';
import { externalsOf, hardwarePorts, hasInputs, hasOverflowed, showValue } from './ports.ts';
import type { SourceComparison } from './source.ts';
import type { Protocol, Verification } from './verification.ts';

export interface CheckSummary {
  status: Verification['status'];
  /** Why it is `unchecked`. */
  reason?: string;
  protocol: Protocol;
  runs: number;
  skipped: number;
  /** The runs that ended with `stack_overflow` high. Absent if there was none. */
  overflows?: number;
  /** How the behaviour compares with its source, if that was given. Runs count from 1. */
  source?: SourceComparison;
  /** For a run. Absent if there was none. */
  cycles?: { min: number; mean: number; max: number };
  /** Values are in decimal, as text, since they may be wider than a JSON number. Runs count from 1. */
  mismatch?: {
    run: number;
    cycle: number;
    inputs: Record<string, string>;
    port?: string;
    expected?: string;
    actual?: string;
    message: string;
  };
  /** The source lines, as `file:line`, that no run came to. */
  unreached: string[];
}

/** Of an external memory, a mismatch shows this many words. */
const WORDS_SHOWN = 32;

export const rounded = (value: number): number => Math.round(100 * value) / 100;

export function summarize(program: Program, verification: Verification): CheckSummary {
  const { status, reason, protocol, runs, skipped, mismatch, source } = verification;
  const ports = new Map(hardwarePorts(program).map((port) => [port.name, port]));
  const shown = (name: string | undefined, value: bigint | undefined): string | undefined => {
    const port = ports.get(name ?? '') ?? externalsOf(program).find((memory) => name?.startsWith(`${memory.name}[`));
    return port && value !== undefined ? showValue(port, value) : value?.toString();
  };
  const allShown = (values: PortValues): Record<string, string> =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, shown(name, value) ?? '']));
  const counts = runs.map(({ cycles }) => cycles).sort((a, b) => a - b);
  const mean = rounded(counts.reduce((sum, count) => sum + count, 0) / counts.length);
  const overflows = runs.filter(({ outputs }) => hasOverflowed(outputs)).length;
  return {
    status,
    reason,
    protocol,
    runs: runs.length,
    skipped: skipped.length,
    ...(overflows > 0 && { overflows }),
    ...(source && { source: countedFromOne(source) }),
    cycles: counts.length > 0 ? { min: counts[0], mean, max: counts[counts.length - 1] } : undefined,
    mismatch: mismatch && {
      ...mismatch,
      run: mismatch.run + 1,
      inputs: { ...allShown(mismatch.inputs), ...wordsShown(program, runs[mismatch.run]?.memories?.before) },
      expected: shown(mismatch.port, mismatch.expected),
      actual: shown(mismatch.port, mismatch.actual),
    },
    unreached: status === 'passed' ? unreachedLines(program, verification) : [],
  };
}

function wordsShown(program: Program, contents: Contents | undefined): Record<string, string> {
  if (!contents) return {};
  const shown = externalsOf(program).map((memory) => {
    const words = contents[memory.name].slice(0, WORDS_SHOWN).map((word) => showValue(memory, word));
    return [memory.name, `${words.join(' ')}${memory.depth > WORDS_SHOWN ? ' ...' : ''}`];
  });
  return Object.fromEntries(shown);
}

function countedFromOne(source: SourceComparison): SourceComparison {
  const next = <Found extends { run: number }>(found: Found): Found => ({ ...found, run: found.run + 1 });
  return { ...source, lapses: source.lapses.map(next), difference: source.difference && next(source.difference) };
}

function unreachedLines({ blocks }: Program, { blockCounts }: Verification): string[] {
  const lineOf = (position: Position): string => formatPosition(position).replace(/:\d+$/, '');
  const linesOf = (reached: boolean): string[] =>
    blocks
      .filter((_, index) => blockCounts[index] > 0 === reached)
      .flatMap(({ instructions }) =>
        instructions
          .filter(({ kind }) => ['set', 'store', 'write'].includes(kind))
          .map(({ position }) => lineOf(position)),
      );
  const reached = new Set(linesOf(true));
  return [...new Set(linesOf(false))].filter((line) => !reached.has(line));
}

export function mismatchText({ run, cycle, inputs, message }: NonNullable<CheckSummary['mismatch']>): string {
  const given = Object.entries(inputs).map(([name, value]) => `${name} = ${value}`);
  return `run ${run}${given.length > 0 ? ` (${given.join(', ')})` : ''}, cycle ${cycle}: ${message}`;
}

export function checkText(summary: CheckSummary): string {
  const { status, reason, runs, skipped, mismatch, unreached, overflows } = summary;
  if (mismatch) return `failed: ${mismatchText(mismatch)}`;
  if (status === 'unchecked') return `not checked: ${reason}`;
  const more = unreached.length > 3 ? ` and ${unreached.length - 3} more lines` : '';
  const left = unreached.length === 0 ? '' : `; no run came to ${unreached.slice(0, 3).join(', ')}${more}`;
  const unrun = skipped > 0 ? ` (${counted(skipped, 'vector')} skipped as undefined or too long)` : '';
  const overflowed = overflows ? `; ${OVERFLOW_PORT} is high in ${overflows} of them` : '';
  return `passed: ${runs} ${runs === 1 ? 'run agrees' : 'runs agree'} with the behaviour${unrun}${overflowed}${left}`;
}

export function sourceText({ language, status, runs, reason, difference, lapses }: SourceComparison): string {
  if (difference) {
    const { run, name, program, source } = difference;
    return `differs in run ${run}: ${name} is ${program}, but the unoptimized ${language} gives ${source}`;
  }
  const alike = lapses.filter(({ agrees }) => agrees).length;
  const agreeing =
    runs > 0 ? `${runs} ${runs === 1 ? 'run agrees' : 'runs agree'} with the unoptimized ${language}` : '';
  const lapsed =
    lapses.length > 0
      ? `the ${language} is undefined in ${counted(lapses.length, 'run')}, of which ${alike} gave the same results`
      : '';
  const unrun = status === 'unchecked' && !lapsed ? `not compared with the ${language}: ${reason}` : reason;
  return [agreeing, lapsed, unrun].filter((text) => text).join('; ');
}

/** An error if the behaviour differs from its source; warnings for undefined lines, no comparison, and overflows. */
export function checkDiagnostics({ position }: Program, { source, overflows, runs }: CheckSummary): Diagnostic[] {
  const found: Diagnostic[] = [];
  if (overflows) {
    const how = `in ${overflows} of ${counted(runs, 'run')}, which therefore ${overflows === 1 ? 'has' : 'have'} no result`;
    found.push(warning(position, `the stack overflows ${how}; give it more room if such calls matter`));
  }
  if (!source) return found;
  const places = new Set<string>();
  for (const { position: place, run, message, agrees } of source.lapses) {
    if (places.has(formatPosition(place))) continue;
    places.add(formatPosition(place));
    const outcome = agrees
      ? 'the hardware may not do what you meant'
      : 'the hardware does not do what the unoptimized code does';
    found.push(warning(place, `run ${run} is undefined in ${source.language}: ${message}; ${outcome}`));
  }
  if (source.status === 'differs') found.push(error(position, `the behaviour ${sourceText(source)}`));
  else if (source.status === 'unchecked' && source.lapses.length === 0 && runs > 0)
    found.push(warning(position, `the behaviour was ${sourceText(source)}`));
  return found;
}

export function uncheckedWarning(program: Program, { status, reason }: CheckSummary): Diagnostic[] {
  if (status !== 'unchecked') return [];
  const wayOut = hasInputs(program) ? '; give vectors with --vectors' : '';
  return [warning(program.position, `the hardware has not been checked, since ${reason}${wayOut}`)];
}
