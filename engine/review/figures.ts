// The figures of any flow's report, and how two designs differ in them.
import type { Design, Difference, Value } from './model.ts';

/** By their paths in a report. A flow's other fields are shown where they differ. */
const HEADLINES: Record<string, string> = {
  states: 'States',
  'verification.cycles.mean': 'Cycles, mean',
  'verification.cycles.min': 'Cycles, least',
  'verification.cycles.max': 'Cycles, most',
  'estimate.area': 'Area (µm²)',
  'estimate.delay': 'Delay (ns)',
  'verification.status': 'Check',
};

export const numberText = (value: number): string => value.toLocaleString('en-US', { maximumFractionDigits: 2 });

export function leavesOf(data: unknown, ofList: (list: unknown[]) => Value, path = ''): [string, Value][] {
  if (data === undefined || data === null) return [];
  if (Array.isArray(data)) return [[path, ofList(data)]];
  if (typeof data !== 'object') return [[path, data as Value]];
  return Object.entries(data).flatMap(([key, value]) => leavesOf(value, ofList, path ? `${path}.${key}` : key));
}

export function paired<Side>(runs: [Side, Side], leaves: (run: Side) => [string, Value][]): Difference[] {
  const [before, after] = runs.map((run) => new Map(leaves(run)));
  const labels = new Set([...before.keys(), ...after.keys()]);
  return [...labels].map((label) => ({ label, before: before.get(label), after: after.get(label) }));
}

function inWords(path: string): string {
  const words = path.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replaceAll('.', ', ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export const differs = ({ before, after }: Difference): boolean => before !== after;

export function figureDifferences(runs: [Design, Design]): Difference[] {
  const all = paired(runs, ({ result }) => leavesOf(result?.report, ({ length }) => length));
  const headlines = Object.entries(HEADLINES).flatMap(([path, label]) =>
    all.filter((figure) => figure.label === path).map((figure) => ({ ...figure, label, isCost: true })),
  );
  const bothSucceeded = runs.every(({ result }) => result);
  const others = all.filter(
    (figure) =>
      !Object.hasOwn(HEADLINES, figure.label) && (headlines.length === 0 || (bothSucceeded && differs(figure))),
  );
  return [...headlines, ...others.map((figure) => ({ ...figure, label: inWords(figure.label) }))];
}

/** Empty where the figures are equal or not numbers. */
export function changeText({ before, after, isCost }: Difference): string {
  if (typeof before !== 'number' || typeof after !== 'number' || before === after) return '';
  const [sign, size] = [after > before ? '+' : '−', Math.abs(after - before)];
  const share = isCost && before > 0 ? ` (${sign}${((100 * size) / before).toFixed(1)}%)` : '';
  return `${sign}${numberText(size)}${share}`;
}
