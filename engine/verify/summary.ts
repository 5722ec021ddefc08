// A check's result as plain data, and in words.
import { type Diagnostic, formatPosition, type Position, warning } from '../base/diagnostics.ts';
import type { PortValues } from '../ir/interpret.ts';
import type { Program } from '../ir/program.ts';
import { hardwarePorts, showValue } from './ports.ts';
import type { Protocol, Verification } from './verification.ts';

export interface CheckSummary {
  status: Verification['status'];
  /** Why it is `unchecked`. */
  reason?: string;
  protocol: Protocol;
  runs: number;
  skipped: number;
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

export const rounded = (value: number): number => Math.round(100 * value) / 100;

export function summarize(program: Program, verification: Verification): CheckSummary {
  const { status, reason, protocol, runs, skipped, mismatch } = verification;
  const ports = new Map(hardwarePorts(program).map((port) => [port.name, port]));
  const shown = (name: string | undefined, value: bigint | undefined): string | undefined => {
    const port = ports.get(name ?? '');
    return port && value !== undefined ? showValue(port, value) : value?.toString();
  };
  const allShown = (values: PortValues): Record<string, string> =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, shown(name, value) ?? '']));
  const counts = runs.map(({ cycles }) => cycles).sort((a, b) => a - b);
  const mean = rounded(counts.reduce((sum, count) => sum + count, 0) / counts.length);
  return {
    status,
    reason,
    protocol,
    runs: runs.length,
    skipped: skipped.length,
    cycles: counts.length > 0 ? { min: counts[0], mean, max: counts[counts.length - 1] } : undefined,
    mismatch: mismatch && {
      ...mismatch,
      run: mismatch.run + 1,
      inputs: allShown(mismatch.inputs),
      expected: shown(mismatch.port, mismatch.expected),
      actual: shown(mismatch.port, mismatch.actual),
    },
    unreached: status === 'passed' ? unreachedLines(program, verification) : [],
  };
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

export function checkText({ status, reason, runs, skipped, mismatch, unreached }: CheckSummary): string {
  if (mismatch) return `failed: ${mismatchText(mismatch)}`;
  if (status === 'unchecked') return `not checked: ${reason}`;
  const more = unreached.length > 3 ? ` and ${unreached.length - 3} more lines` : '';
  const left = unreached.length === 0 ? '' : `; no run came to ${unreached.slice(0, 3).join(', ')}${more}`;
  const unrun = skipped > 0 ? ` (${skipped} vectors skipped as undefined or too long)` : '';
  return `passed: ${runs} ${runs === 1 ? 'run agrees' : 'runs agree'} with the behaviour${unrun}${left}`;
}

export function uncheckedWarning({ position }: Program, { status, reason }: CheckSummary): Diagnostic[] {
  return status === 'unchecked'
    ? [warning(position, `the hardware has not been checked, since ${reason}; give vectors with --vectors`)]
    : [];
}
