// How two runs differ in their settings and their files.
import type { Run } from '../../electron/store/model.ts';
import { inputPairs } from '../../engine/review/compare.ts';
import { differs, leavesOf, paired } from '../../engine/review/figures.ts';
import type { Difference, FilePair } from '../../engine/review/model.ts';

export { changeText, figureDifferences, numberText } from '../../engine/review/figures.ts';
export { type Difference, type FilePair, inputPairs };

export function settingDifferences(runs: [Run, Run]): Difference[] {
  return paired(runs, ({ inputs }) => {
    const { autoRun: _, options, ...files } = inputs.settings;
    return [files, options].flatMap((settings) => leavesOf(settings, (list) => list.join(', ')));
  }).filter(differs);
}

/** Those that differ come first. */
function filePairs([before, after]: Map<string, string>[]): FilePair[] {
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((label) => ({ label, before: before.get(label), after: after.get(label) }))
    .sort((a, b) => Number(differs(b)) - Number(differs(a)));
}

export const outputPairs = (runs: [Run, Run]): FilePair[] =>
  filePairs(runs.map(({ result }) => new Map(result?.files.map(({ path, text }) => [path, text]))));

export const haveSameInputs = (runs: [Run, Run]): boolean =>
  settingDifferences(runs).length === 0 && !inputPairs(runs).some(differs);
