// The figures of any flow's report, and how two runs differ in them and in their settings.
import type { Run } from '../../electron/store/model.ts';

export interface Difference {
  label: string;
  before?: Value;
  after?: Value;
  /** Whether less is better. */
  isCost?: boolean;
}

type Value = string | number | boolean;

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

function leavesOf(data: unknown, ofList: (list: unknown[]) => Value, path = ''): [string, Value][] {
  if (data === undefined || data === null) return [];
  if (Array.isArray(data)) return [[path, ofList(data)]];
  if (typeof data !== 'object') return [[path, data as Value]];
  return Object.entries(data).flatMap(([key, value]) => leavesOf(value, ofList, path ? `${path}.${key}` : key));
}

function paired(runs: [Run, Run], leaves: (run: Run) => [string, Value][]): Difference[] {
  const [before, after] = runs.map((run) => new Map(leaves(run)));
  const labels = new Set([...before.keys(), ...after.keys()]);
  return [...labels].map((label) => ({ label, before: before.get(label), after: after.get(label) }));
}

function inWords(path: string): string {
  const words = path.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replaceAll('.', ', ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

const differs = ({ before, after }: Difference): boolean => before !== after;

export function figureDifferences(runs: [Run, Run]): Difference[] {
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

export function settingDifferences(runs: [Run, Run]): Difference[] {
  return paired(runs, ({ inputs }) => {
    const { autoRun: _, options, ...files } = inputs.settings;
    return [files, options].flatMap((settings) => leavesOf(settings, (list) => list.join(', ')));
  }).filter(differs);
}

/** Empty where the figures are equal or not numbers. */
export function changeText({ before, after, isCost }: Difference): string {
  if (typeof before !== 'number' || typeof after !== 'number' || before === after) return '';
  const [sign, size] = [after > before ? '+' : '−', Math.abs(after - before)];
  const share = isCost && before > 0 ? ` (${sign}${((100 * size) / before).toFixed(1)}%)` : '';
  return `${sign}${numberText(size)}${share}`;
}

export interface FilePair {
  label: string;
  before?: string;
  after?: string;
}

/** Those that differ come first. */
function filePairs([before, after]: Map<string, string>[]): FilePair[] {
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((label) => ({ label, before: before.get(label), after: after.get(label) }))
    .sort((a, b) => Number(differs(b)) - Number(differs(a)));
}

/** Datapaths of different names are set against each other, since that is the usual comparison. */
export function inputPairs(runs: [Run, Run]): FilePair[] {
  const texts = runs.map(({ inputs }) => new Map(inputs.files.map(({ name, text }) => [name, text])));
  const [from, to] = runs.map(({ inputs }) => inputs.settings.datapath);
  if (from === undefined || to === undefined || from === to) return filePairs(texts);
  const datapaths = { label: `${from} → ${to}`, before: texts[0].get(from), after: texts[1].get(to) };
  const isPartOfThat = ({ label, before, after }: FilePair): boolean =>
    (label === from && after === undefined) || (label === to && before === undefined);
  return [datapaths, ...filePairs(texts).filter((pair) => !isPartOfThat(pair))];
}

export const outputPairs = (runs: [Run, Run]): FilePair[] =>
  filePairs(runs.map(({ result }) => new Map(result?.files.map(({ path, text }) => [path, text]))));

export const haveSameInputs = (runs: [Run, Run]): boolean =>
  settingDifferences(runs).length === 0 && !inputPairs(runs).some(differs);
