import { expect, test } from 'vitest';
import { formatDiagnostic } from '../../../engine/base/diagnostics.ts';
import { seededRandom } from '../../../engine/base/random.ts';
import {
  checkMachine,
  editMachine,
  newMachineText,
  printMachine,
  readMachine,
  stepMachine,
  transitionNames,
} from '../../../engine/fsm/index.ts';
import { randomMachine } from '../../support/random-machine.ts';
import { fsmText, machineOf, withoutPositions } from './machines.ts';

test('a printed machine reads back the same', () => {
  for (let seed = 0; seed < 100; seed++) {
    const machine = machineOf(randomMachine(seed));
    expect(withoutPositions(machineOf(printMachine(machine)))).toEqual(withoutPositions(machine));
  }
});

test.each([
  '<b a="1">&',
  'a # b',
  '-',
  '*',
  'else',
  'when',
  'state',
  '01',
  'a->b',
  'two\nlines',
  '状態',
  '__proto__',
  '\\',
])('anything may be named %j', (name) => {
  const tags = [{ key: name, fields: [name, ''] }];
  const { text } = editMachine(newMachineText(name), [
    { kind: 'addInput', name: 'i', width: 1 },
    { kind: 'addOutput', name: `${name}.`, width: 1 },
    { kind: 'addState', name, tags },
    {
      kind: 'addTransition',
      from: name,
      to: name,
      condition: '!i',
      outputs: [{ output: `${name}.`, value: '1' }],
      tags,
    },
    { kind: 'renameInput', name: 'i', to: name },
    { kind: 'setTags', owner: 'machine', tags },
  ]);
  const machine = machineOf(text);
  expect(machine).toMatchObject({
    name,
    tags,
    inputs: [{ name }],
    states: [{}, { name, tags }],
    transitions: [{ from: name, to: name, tags }],
  });
  expect(stepMachine(machine, name, ['0']).outputs).toEqual(['1']);
});

test.each([
  ['s -> t', "5:6: error: there is no state 't'"],
  ['s -> s when b', "5:13: error: there is no input 'b'"],
  ['s -> s when a', "5:13: error: this is 4 bits of 'a'"],
  ['s -> s when a[4]', "5:13: error: the bits of 'a' are [3:0]"],
  ['s -> s when !a == 1', 'put the comparison in parentheses'],
  ['s -> s when 01', '5:13: error: this cube has 2 bits, but the inputs have 4'],
  ['s -> s when (a[0]', "5:18: error: expected ')'"],
  [`s -> s when ${'('.repeat(50_000)}`, 'may nest 64 deep'],
  ['s -> s / y=10', "5:12: error: '10' has 2 bits; write 4 bits, or 0d10"],
  ['s -> s / y=16', '16 does not fit in 4 bits'],
  ['s -> s / y=1 y=2', 'has a value on this line already'],
  ['state s', "the state 's' is on line 4 already"],
  ['state "t', 'not closed'],
  ['input clk', "the hardware has 'clk' already"],
  ['input wide 99999999999', 'may have 1024 bits'],
  ['stat t', "5:1: error: 'stat' begins no statement"],
])('error %# has its place, and the rest is read', (line, message) => {
  const { machine, diagnostics } = readMachine({
    path: 'm.fsm',
    text: fsmText(`input a 4; output y 4; state s; ${line}; s -> s when a == 0x9`),
  });
  expect(diagnostics.map(formatDiagnostic)).toEqual([expect.stringContaining(message)]);
  expect(machine.transitions.at(-1).condition).toBe('a == 0x9');
});

test('another version is neither read in silence nor edited', () => {
  const text = 'fsm 2 m\nstate s\n';
  expect(readMachine({ path: 'm.fsm', text }).diagnostics[0].message).toMatch(/reads version 1/);
  expect(() => editMachine(text, { kind: 'addState', name: 't' })).toThrow(/another version/);
});

test('a damaged text still gives a machine that can be checked, printed and edited', () => {
  const { below } = seededRandom(3);
  for (let seed = 0; seed < 200; seed++) {
    const whole = randomMachine(seed);
    const at = 6 + below(whole.length - 6);
    const text = whole.slice(0, at) + '"#(-*@/\n '[below(9)] + whole.slice(at + below(20));
    const { machine } = readMachine({ path: 'm.fsm', text });
    expect(checkMachine(machine).some(({ kind }) => kind === 'unchecked')).toBe(false);
    if (machine.reset !== null) machineOf(printMachine(machine));
    const edited = readMachine({ path: 'm.fsm', text: editMachine(text, { kind: 'addState', name: 'new' }).text });
    expect(edited.machine.states.map(({ name }) => name)).toContain('new');
  }
});

const TEXT = `# top
fsm 1 m
input go    # starts
input op 2
output y 4
reset idle
state idle / y=3  # rests
  @note "a b"
state run
# leaving
idle -> run   when go & op == 2 / y=1-00  # off
  @waits go
run  -> idle  when 0-1
`;

test.each([
  [{ kind: 'renameState', name: 'run', to: 'busy' }, TEXT.replaceAll('run', 'busy')],
  [{ kind: 'renameInput', name: 'op', to: 'code' }, TEXT.replaceAll(' op ', ' code ')],
  [{ kind: 'renameOutput', name: 'y', to: 'z' }, TEXT.replaceAll(' y', ' z')],
  [{ kind: 'setReset', state: 'run' }, TEXT.replace('reset idle', 'reset run')],
  [{ kind: 'setUncovered', to: 'free' }, TEXT.replace('reset idle', 'reset idle\nuncovered free')],
  [{ kind: 'setDefault', output: 'y', value: '-' }, TEXT.replace('y 4', 'y 4 default -')],
  [{ kind: 'addInput', name: 'x', width: 2 }, TEXT.replace('op 2', 'op 2\ninput x 2').replace('0-1', '0-1--')],
  [{ kind: 'setWidth', name: 'y', width: 5 }, TEXT.replace('y 4', 'y 5').replace('1-00', '01-00')],
  [
    { kind: 'setWidth', name: 'go', width: 2 },
    TEXT.replace('go    #', 'go 2    #').replace('go &', 'go[0] &').replace('0-1', '-0-1'),
  ],
  [{ kind: 'deleteOutput', name: 'y' }, TEXT.replace('output y 4\n', '').replace(/ \/ y=\S+/g, '')],
  [{ kind: 'deleteTransition', transition: 0 }, TEXT.replace(/idle -> run.*# off\n.*/, '# off')],
  [
    { kind: 'deleteState', name: 'idle' },
    TEXT.replace(/reset idle.*/s, 'reset run\n# rests\nstate run\n# leaving\n# off\n'),
  ],
  [
    { kind: 'addTransition', from: 'idle', to: null, condition: 'else' },
    TEXT.replace('@waits go', '@waits go\nidle -> - when else'),
  ],
  [
    { kind: 'changeTransition', transition: 1, from: null, condition: '', outputs: [{ output: 'y', value: 'keep' }] },
    TEXT.replace('run  -> idle  when 0-1', '*  -> idle / y=keep'),
  ],
  [
    { kind: 'setOutput', owner: { state: 'run' }, output: 'y', value: '0xa' },
    TEXT.replace('state run', 'state run / y=1010'),
  ],
  [{ kind: 'setOutput', owner: { transition: 0 }, output: 'y', value: null }, TEXT.replace(' / y=1-00', '')],
  [{ kind: 'setTags', owner: { state: 'idle' }, tags: [{ key: 'k', fields: [] }] }, TEXT.replace('@note "a b"', '@k')],
])('the edit %j changes only what it must', (edit, expected) => {
  expect(editMachine(TEXT, edit).text).toBe(expected);
  machineOf(expected);
});

test.each([
  [{ kind: 'renameState', name: 'run', to: 'idle' }, /already/],
  [{ kind: 'addOutput', name: 'go', width: 1 }, /already/],
  [{ kind: 'deleteInput', name: 'op' }, /line 11 tests 'op'/],
  [{ kind: 'setWidth', name: 'y', width: 2 }, /would not fit/],
  [{ kind: 'changeTransition', transition: 0, condition: 'go # no' }, /expected/],
  [{ kind: 'changeTransition', transition: 0, condition: 'go\n& go' }, /one line/],
  [{ kind: 'deleteTransition', transition: -1 }, /no such transition/],
])('the edit %j is refused', (edit, message) => {
  expect(() => editMachine(TEXT, edit)).toThrow(message);
});

test('an input that goes takes its column of the cubes', () => {
  const text = fsmText('input a; input b; state s; s -> s when -1');
  expect(editMachine(text, { kind: 'deleteInput', name: 'a' }).text).toBe(fsmText('input b; state s; s -> s when 1'));
});

test('renamings are told from the first text to the last', () => {
  const { text, renamed } = editMachine(TEXT, [
    { kind: 'renameState', name: 'run', to: 'other' },
    { kind: 'addTransition', from: 'idle', to: 'idle' },
    { kind: 'deleteTransition', transition: 0 },
    { kind: 'renameState', name: 'other', to: 'busy' },
    { kind: 'renameOutput', name: 'y', to: 'z' },
  ]);
  expect(renamed).toEqual([
    { kind: 'state', from: 'run', to: 'busy' },
    { kind: 'output', from: 'y', to: 'z' },
    { kind: 'transition', from: 'run -> idle when 0-1', to: transitionNames(machineOf(text))[1] },
  ]);
});
