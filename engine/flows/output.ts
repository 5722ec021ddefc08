// What the flows that write hardware have in common in their output.
import type { Program } from '../ir/program.ts';
import type { Hdl, OutputFile, WrittenHdl } from '../rtl/hdl.ts';
import { type Harness, testBench, type Verification } from '../verify/index.ts';
import type { CheckSummary } from '../verify/summary.ts';

/** The random runs that are checked beside the user's own, since a few vectors must not make the check weaker. */
export const BESIDE_GIVEN = { count: 32, stepBudget: 300_000 };

export const jsonFile = (path: string, data: unknown): OutputFile => ({
  path,
  text: `${JSON.stringify(data, undefined, 2)}\n`,
});

/** `rtl/`, and `tb/` if there are runs to replay. */
export function hardwareFiles(
  behaviour: Program,
  { files }: WrittenHdl,
  harness: Harness,
  verification: Verification,
  hdl: Hdl,
): OutputFile[] {
  const within = (folder: string, { path, text }: OutputFile): OutputFile => ({ path: `${folder}/${path}`, text });
  const benches = verification.status === 'passed' ? [testBench(behaviour, harness, verification, hdl)] : [];
  return [...files.map((file) => within('rtl', file)), ...benches.map((file) => within('tb', file))];
}

export function cyclesText({ cycles, protocol }: CheckSummary): string | undefined {
  if (!cycles) return undefined;
  const span = cycles.min === cycles.max ? `${cycles.min}` : `${cycles.min} to ${cycles.max}, mean ${cycles.mean}`;
  return `${span}, ${protocol === 'call' ? 'for a call' : 'from one wait to the next'}`;
}

export function renamedPortsText(renamed: WrittenHdl['renames'], top: string): string {
  const ports = renamed.filter(({ module, kind }) => kind === 'port' && module === top);
  return ports.map(({ from, to }) => `${from} is ${to}`).join(', ');
}

/** A summary's lines after its first. One without text is left out. */
export function labelledLines(lines: [label: string, text: string | undefined][]): string[] {
  return lines.flatMap(([label, text]) => (text ? [`  ${label.padEnd(10)}${text}`] : []));
}
