import { expect, test } from 'vitest';
import { checkMachine, editMachine, readMachine } from '../../../engine/fsm/index.ts';
import { endField, outputFields } from '../../../renderer/fsm/fields.ts';
import { problemsOf } from '../../../renderer/fsm/problems.ts';
import { decorationsOf, nearestToward, selectionOfTarget, targetOf } from '../../../renderer/fsm/selection.ts';
import { givenOf, walk, wavesOf } from '../../../renderer/fsm/walk.ts';
import { nameAfter, using } from '../../../renderer/shell/files.ts';
import { blankOf, templateOf } from '../../../renderer/shell/templates.ts';

const TEXT = `fsm 1 m
input go 1
input op 2
output held 4 default keep
output wide 32
state a
state b / wide=0xdeadbeef
a -> b when go / held=9
a -> a when else
b -> a when op == 3
b -> b when op[0]
`;
const machineOf = (text) => readMachine({ path: 'm.fsm', text }).machine;
const machine = machineOf(TEXT);

test("a finding's example leads to the cycle in which both transitions hold", () => {
  const { path, example, transitions } = checkMachine(machine).find(({ kind }) => kind === 'overlap');
  const cycles = walk(
    machine,
    [...path, example].map((values) => givenOf(machine, values)),
  );
  expect(cycles.at(-1)).toMatchObject({ state: 'b', transitions });
});

test('a walk holds kept outputs, and takes an input of another width for zero', () => {
  const given = [[['go', '11']], [['go', '1']], []].map((pairs) => new Map(pairs));
  const { steps, signals } = wavesOf(machine, walk(machine, given));
  expect(steps.map(({ state }) => state)).toEqual(['a', 'a', 'b']);
  expect(signals.slice(2).map(({ changes }) => changes)).toEqual([
    { cycles: [0, 1], values: ['0', '9'] },
    { cycles: [0, 2], values: ['0', 'deadbeef'] },
  ]);
  expect(walk(machineOf(''), given)).toEqual([]);
});

test('a field shows what holds without it, and takes back what it shows', () => {
  const [held, wide] = machine.outputs.map(outputFields(machine, { transition: 2 }));
  expect([held.text, held.fallback, wide.fallback]).toEqual(['', 'keep', '0xdeadbeef']);
  const { transitions, states } = machineOf(editMachine(TEXT, wide.edit(wide.fallback)).text);
  expect(transitions[2].outputs).toEqual(states[1].outputs);
  expect(endField(machine, 0, 'from').edit('*')).toMatchObject({ from: null });
  expect(endField(machineOf(`${TEXT}state "*"\n`), 0, 'from').edit('*')).toMatchObject({ from: '*' });
});

test('an error outranks a warning on a state, and lighting keeps both', () => {
  const { states, transitions } = decorationsOf(checkMachine(machine), { state: 'b', transitions: [0] });
  expect(states.get('b')).toMatchObject({ severity: 'error', isLit: true });
  expect([...transitions.keys()].sort()).toEqual([0, 2, 3]);
});

test('a selection is found again from its target, and arrows go to the nearest state that way', () => {
  for (const selection of [{ state: 'b' }, { transition: 1 }, { transition: 3 }])
    expect(selectionOfTarget(machine, targetOf(machine, 'm.fsm', selection))).toEqual(selection);
  const centres = Object.entries({ behind: { x: -10, y: 0 }, aside: { x: 50, y: 90 }, ahead: { x: 150, y: 0 } });
  expect(nearestToward(centres, { x: 0, y: 0 }, { x: 1, y: 0 })).toBe('ahead');
});

test("Problems has each finding once, and none from a run of the machine's earlier text", () => {
  const files = [{ name: 'm.fsm', text: TEXT }];
  const diagnostics = checkMachine(machine).map(({ severity, message, position }) => ({ severity, message, position }));
  const run = { flow: 'fsm', inputs: { files }, diagnostics };
  expect(problemsOf({ files }, run).map(({ kind }) => kind)).toEqual(['uncovered', 'overlap']);
  expect(problemsOf({ files: [{ name: 'm.fsm', text: TEXT.replace('op[0]', 'else') }] }, run)).toEqual([]);
});

test.each(['a b.fsm', 'lib/a.kiss2'])('a new %s is sound, empty or not', (path) => {
  const readings = [blankOf, templateOf].map((make) => readMachine({ path, text: make('machine', path) }));
  expect(readings.map(({ machine, diagnostics }) => [machine.states.length, diagnostics])).toEqual([
    [1, []],
    [3, []],
  ]);
  expect(checkMachine(readings[1].machine)).toEqual([]);
});

test('a machine is the only source, and its pane follows a conversion', () => {
  const settings = { flow: 'fsm', sources: ['a.fsm'], options: {} };
  expect(using(settings, 'b.fsm', 'source', true).settings.sources).toEqual(['b.fsm']);
  expect(nameAfter([{ name: 'a.kiss2', text: '.i 1' }], [{ name: 'a.fsm', text: 'fsm 1 a' }], 'a.kiss2')).toBe('a.fsm');
});
