// Edits to the inputs and outputs of a draft. Cubes and values follow, so that each keeps its meaning.
import { ConditionReader, cubeOf, isCube } from '../condition.ts';
import { KEEP, type Output, type Port, type Setting, type Value } from '../model.ts';
import { isFree, readValue, totalWidth } from '../values.ts';
import { type Draft, endOf, refuseEdit } from './draft.ts';
import { conditionText, defaultText, inputLine, outputLine } from './print.ts';
import { type Line, portProblem } from './read.ts';
import { attempt, Slip, type Token, writtenPort } from './tokens.ts';

type Side = 'input' | 'output';

export function orRefuse<T>(work: () => T): T {
  const result = attempt(work);
  return result instanceof Slip ? refuseEdit(result.message) : result;
}

export function named<T extends { name: string }>(things: T[], name: string, kind: string): T {
  return things.find((thing) => thing.name === name) ?? refuseEdit(`there is no ${kind} '${name}'`);
}

export function checkNewName(things: { name: string }[], name: string, kind: string): void {
  if (name === '') refuseEdit('a name cannot be empty');
  if (things.some((thing) => thing.name === name)) refuseEdit(`there is a ${kind} '${name}' already`);
}

const valueFor = (width: number, text: string): Value =>
  orRefuse(() => readValue({ text: text.trim(), start: 0 }, width));

export function checkedSetting({ machine }: Draft, { output, value }: Setting): Setting {
  return { output, value: valueFor(named(machine.outputs, output, 'output').width, value) };
}

const portsOf = ({ machine }: Draft, side: Side): Port[] => (side === 'input' ? machine.inputs : machine.outputs);

function checkPort(draft: Draft, side: Side, { name, width }: Omit<Port, 'position'>, replaced?: Port): void {
  const others = (ports: Port[]): Port[] => ports.filter((port) => port !== replaced);
  checkNewName(others([...draft.machine.inputs, ...draft.machine.outputs]), name, 'port');
  const problem = portProblem(side, name, width, totalWidth(others(portsOf(draft, side))));
  if (problem) refuseEdit(problem);
}

export function addInput(draft: Draft, name: string, width: number): void {
  checkPort(draft, 'input', { name, width });
  draft.insertAmong(['input', 'fsm'], [inputLine({ name, width })]);
  changeCubes(draft, (cube) => cube + '-'.repeat(width));
}

export function addOutput(draft: Draft, name: string, width: number, fallback = '0'): void {
  checkPort(draft, 'output', { name, width });
  const line = outputLine({ name, width, default: valueFor(width, fallback) });
  const last = draft.all('input', 'output').at(-1);
  if (last) draft.insertAfter(last.line, [line]);
  else draft.insertAmong(['output', 'fsm'], [line]);
}

function changeCubes(draft: Draft, change: (cube: string, line: Line) => string): void {
  const width = totalWidth(draft.machine.inputs);
  for (const { to, condition, line } of draft.all('transition')) {
    if (!isCube(condition) || cubeOf(condition).length !== width) continue;
    const [{ start }, { end }, cube] = [condition[0], condition[condition.length - 1], change(cubeOf(condition), line)];
    if (cube) draft.replace(line, { start, end }, cube);
    else draft.replace(line, { start: to.end, end }, conditionText(''));
  }
}

/** The tokens of conditions that name an input. */
function mentionsOf(draft: Draft, name: string): [Line, Token][] {
  const reader = new ConditionReader(draft.machine.inputs);
  return draft.all('transition').flatMap(({ condition, line }) => {
    const isSound = !(attempt(() => reader.read(condition)) instanceof Slip);
    const tokens = isSound ? reader.mentions : condition.filter(({ kind }) => kind !== 'mark');
    return tokens.filter(({ text }) => text === name).map((token): [Line, Token] => [line, token]);
  });
}

function settingsOf(draft: Draft, name: string): { line: Line; output: Token; value: Token }[] {
  return draft
    .all('state', 'transition')
    .flatMap(({ settings, line }) =>
      settings.filter(({ output }) => output.text === name).map((each) => ({ ...each, line })),
    );
}

export function renamePort(draft: Draft, side: Side, name: string, to: string): void {
  const port = named(portsOf(draft, side), name, side);
  checkPort(draft, side, { name: to, width: port.width }, port);
  const line = draft.lineOf(port);
  const uses =
    side === 'input'
      ? mentionsOf(draft, name)
      : settingsOf(draft, name).map(({ line, output }) => [line, output] as const);
  for (const [where, token] of [[line, line.tokens[1]] as const, ...uses]) draft.replace(where, token, writtenPort(to));
}

/** An input grows and shrinks at its high end. */
function resizeColumns(draft: Draft, input: Port, width: number): void {
  const { inputs } = draft.machine;
  const first = totalWidth(inputs.slice(0, inputs.indexOf(input)));
  const cut = Math.max(0, input.width - width);
  changeCubes(draft, (cube, line) => {
    if (!isFree(cube.slice(first, first + cut))) refuseTested(input, line);
    return cube.slice(0, first) + '-'.repeat(Math.max(0, width - input.width)) + cube.slice(first + cut);
  });
}

const refuseTested = ({ name }: Port, { number }: Line): never =>
  refuseEdit(`the transition on line ${number} tests '${name}'; change its condition first`);

export function deleteInput(draft: Draft, name: string): void {
  const input = named(draft.machine.inputs, name, 'input');
  for (const [line] of mentionsOf(draft, name)) refuseTested(input, line);
  resizeColumns(draft, input, 0);
  draft.remove(draft.lineOf(input));
}

/** Takes one output's value off a line, and the `/` with the last. */
export function removeSetting(draft: Draft, line: Line, name: string): void {
  const { statement, tokens } = line;
  if (!statement || !('settings' in statement) || !statement.slash) return;
  const before = (token: Token): number => tokens[tokens.indexOf(token) - 1].end;
  const going = statement.settings.filter(({ output }) => output.text === name);
  if (going.length === statement.settings.length)
    draft.replace(line, { start: before(statement.slash), end: endOf(line) }, '');
  else for (const { output, value } of going) draft.replace(line, { start: before(output), end: value.end }, '');
}

export function deleteOutput(draft: Draft, name: string): void {
  draft.remove(draft.lineOf(named(draft.machine.outputs, name, 'output')));
  for (const line of new Set(settingsOf(draft, name).map(({ line }) => line))) removeSetting(draft, line, name);
}

function redeclare(draft: Draft, port: Port, text: string): void {
  const line = draft.lineOf(port);
  draft.replace(line, { start: line.tokens[1].end, end: endOf(line) }, text);
}

export function setDefault(draft: Draft, name: string, value: Value): void {
  const output = named(draft.machine.outputs, name, 'output');
  redeclare(draft, output, ` ${output.width}${defaultText(valueFor(output.width, value))}`);
}

export function setWidth(draft: Draft, name: string, width: number): void {
  const output = draft.machine.outputs.find((each) => each.name === name);
  const port = output ?? named(draft.machine.inputs, name, 'port');
  checkPort(draft, output ? 'output' : 'input', { name, width }, port);
  if (output) resizeOutput(draft, output, width);
  else resizeInput(draft, port, width);
}

function refitted(value: Value, width: number, line: Line): Value {
  if (value === KEEP) return value;
  if (isFree(value)) return '-';
  if (value.slice(0, -width).includes('1')) refuseEdit(`the value ${value} on line ${line.number} would not fit`);
  return value.slice(-width).padStart(width, '0');
}

/** A number that still means the same is left as it was written. */
function refit(draft: Draft, line: Line, token: Token, from: number, to: number): void {
  const old = attempt(() => readValue(token, from));
  if (old instanceof Slip) return;
  const value = refitted(old, to, line);
  if (attempt(() => readValue(token, to)) !== value) draft.replace(line, token, value);
}

function resizeOutput(draft: Draft, output: Output, width: number): void {
  redeclare(draft, output, ` ${width}${defaultText(refitted(output.default, width, draft.lineOf(output)))}`);
  for (const { line, value } of settingsOf(draft, output.name)) refit(draft, line, value, output.width, width);
}

function resizeInput(draft: Draft, input: Port, width: number): void {
  redeclare(draft, input, ` ${width}`);
  resizeColumns(draft, input, width);
  for (const [line, token] of mentionsOf(draft, input.name)) {
    const at = line.tokens.indexOf(token);
    const [mark, first] = [line.tokens.at(at + 1)?.text, line.tokens.at(at + 2)];
    if (mark === '[') {
      if (Number(first?.text) >= width) refuseTested(input, line);
    } else if (first && (mark === '==' || mark === '!=') && input.width > 1)
      refit(draft, line, first, input.width, width);
    else if (input.width === 1 && width > 1) draft.replace(line, { start: token.end, end: token.end }, '[0]');
  }
}
