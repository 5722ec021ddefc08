import { expect, test } from 'vitest';
import { changeText, figureDifferences, inputPairs, settingDifferences } from '../../../renderer/results/figures.ts';
import { counterpartOf, entriesOf, restoring } from '../../../renderer/results/history.ts';
import { applied } from '../../../renderer/state/changes.ts';
import { multiplierRun, summary } from './runs.ts';

const one = await multiplierRun(1);
const two = await multiplierRun(2, 'two_shifters.dp', { control: 'microcode' });

test('successive failed automatic runs fold into one entry', () => {
  const runs = [
    summary(5, 'failed'),
    summary(4, 'failed'),
    summary(3, 'failed', false),
    summary(2),
    summary(1, 'failed'),
  ];
  const listed = (opened) => entriesOf(runs, new Set(opened)).map(({ run, count }) => run?.id ?? `${count} folded`);
  expect(listed([])).toEqual(['2 folded', 3, 2, '1 folded']);
  expect(listed([4])).toEqual(['2 folded', 5, 4, 3, 2, '1 folded']);
});

test('a run is compared with the last different one before it', async () => {
  const runs = [{ ...two, id: 4 }, summary(3, 'failed'), two, one];
  const load = async (id) => runs.find((run) => run.id === id);
  expect(await counterpartOf(runs[0], runs, load)).toBe(1);
  expect(await counterpartOf(runs[0], runs.slice(0, 3), load)).toBe(2);
  expect(await counterpartOf(one, runs, load)).toBe(2);
  expect(await counterpartOf(one, [one], load)).toBeUndefined();
});

test('two runs differ in figures, settings and inputs', () => {
  const [states] = figureDifferences([one, two]);
  expect([states.label, states.before, states.after, changeText(states)]).toEqual(['States', 4, 3, '−1 (−25.0%)']);
  expect(settingDifferences([one, two])).toEqual([
    { label: 'datapath', before: 'one_shifter.dp', after: 'two_shifters.dp' },
    { label: 'control', after: 'microcode' },
  ]);
  expect(inputPairs([one, two]).map(({ label }) => label)).toEqual(['one_shifter.dp → two_shifters.dp', 'mult.vhd']);
});

test("an unknown flow's figures go by their paths, and a failed run has none", () => {
  const other = { ...one, result: { report: { power: { total: 2 }, cuts: [1, 2, 3] } } };
  expect(figureDifferences([other, { ...two, result: undefined }])).toEqual([
    { label: 'Power, total', before: 2 },
    { label: 'Cuts', before: 3 },
  ]);
});

test("restoring brings back a run's files and settings, and leaves the rest", () => {
  const [source, datapath] = two.inputs.files;
  const settings = { ...two.inputs.settings, vectors: 'v.csv', autoRun: false };
  const project = { files: [{ ...source, text: '' }, datapath], settings };
  const restored = restoring(project, one).reduce(applied, project);
  expect(restored.files.map(({ text }) => text)).toEqual([source.text, datapath.text, one.inputs.files[1].text]);
  expect(restored.settings).toEqual({ ...one.inputs.settings, autoRun: false });
  expect(restoring(restored, one)).toEqual([]);
});
