// Between machines and KISS2. A table is a machine with the input `x` and the output `y`, whose labels and codes are the
// tags `ilb`, `ob` and `code`. A machine is written with its expressions as cubes and its Moore outputs on each row.
import { error, fail, InputError, type SourceFile, startOf } from '../base/diagnostics.ts';
import { ANY_STATE, type Kiss2Table, readKiss2 } from '../front/kiss2/read.ts';
import { type Kiss2Text, writeKiss2 } from '../front/kiss2/write.ts';
import { NOWHERE, withinSteps } from './bdd.ts';
import { KEEP, type Port, type Reading, type StateMachine, type Tag, type Value } from './model.ts';
import { type Part, type Row, tableOf } from './table.ts';
import { printMachine } from './text/print.ts';
import { emptyMachine, portProblem } from './text/read.ts';
import { isFree, totalWidth } from './values.ts';

const tagged = (key: string, fields?: string[]): Tag[] => (fields ? [{ key, fields }] : []);

function readingOf(table: Kiss2Table, path: string): Reading {
  const { inputs, outputs, diagnostics } = table;
  const position = startOf(path);
  const problem = portProblem('input', 'x', inputs || 1, 0) ?? portProblem('output', 'y', outputs || 1, 0);
  if (problem) return { machine: emptyMachine(path), format: 'kiss2', diagnostics: [error(position, problem)] };
  const machine: StateMachine = {
    ...emptyMachine(path),
    inputs: inputs > 0 ? [{ name: 'x', width: inputs, position }] : [],
    outputs: outputs > 0 ? [{ name: 'y', width: outputs, position, default: '-'.repeat(outputs) }] : [],
    states: table.states.map(({ code, ...state }) => ({
      ...state,
      outputs: [],
      tags: tagged('code', code ? [code] : undefined),
    })),
    reset: table.reset,
    transitions: table.rows.map(({ input, output, ...row }) => ({
      ...row,
      condition: input,
      outputs: outputs > 0 ? [{ output: 'y', value: output }] : [],
      tags: [],
    })),
    uncovered: 'free',
    tags: [...tagged('ilb', table.inputLabels), ...tagged('ob', table.outputLabels)],
  };
  return { machine, format: 'kiss2', diagnostics };
}

export const readTable = (file: SourceFile): Reading => readingOf(readKiss2(file), file.path);

/** Each comment goes above the row that it stood above or beside. */
export function convertTable(file: SourceFile): string {
  const table = readKiss2(file);
  const { machine, diagnostics } = readingOf(table, file.path);
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new InputError(errors);
  const top: string[] = [];
  const above = Array.from({ length: table.rows.length + 1 }, (): string[] => []);
  let row = 0;
  for (const { line, text } of table.comments) {
    while (row < table.rows.length && table.rows[row].position.line < line) row++;
    (line < table.rows[0].position.line ? top : above[row]).push(text);
  }
  return printMachine(machine, { top, above });
}

/** Distinct words that KISS2 can hold. A name that it can hold already is kept. */
function plainWords(names: string[]): string[] {
  const plain = (name: string): string =>
    ANY_STATE.includes(name) ? `_${name}` : name.replace(/[\s\p{C}#\\]|^\./gu, '_');
  const taken = new Set(names.filter((name) => plain(name) === name));
  return names.map((name) => {
    let word = plain(name);
    if (word === name) return name;
    for (let count = 2; taken.has(word); count++) word = `${plain(name)}_${count}`;
    taken.add(word);
    return word;
  });
}

function labelsOf(machine: StateMachine, key: string, ports: Omit<Port, 'position'>[], usual: string): string[] {
  if (ports.length === 1 && ports[0].name === usual) {
    const given = machine.tags.find((tag) => tag.key === key)?.fields;
    return given?.length === ports[0].width && !given.includes('') ? plainWords(given) : [];
  }
  const bitNames = ({ name, width }: Omit<Port, 'position'>): string[] =>
    width === 1 ? [name] : Array.from({ length: width }, (_, at) => `${name}[${width - 1 - at}]`);
  return plainWords(ports.flatMap(bitNames));
}

/** For each output, whether it is ever `keep`. */
export function keptOutputs({ outputs, states, transitions }: StateMachine): boolean[] {
  const settings = [...states, ...transitions].flatMap((owner) => owner.outputs);
  const kept = new Set(settings.filter(({ value }) => value === KEEP).map(({ output }) => output));
  return outputs.map((output) => output.default === KEEP || kept.has(output.name));
}

/** A value's bits, and one more that says whether it is `keep`. */
export const withKeepBit = (value: Value, width: number): string =>
  value === KEEP ? `${'-'.repeat(width)}1` : value + (isFree(value) ? '-' : '0');

function rowsOf(machine: StateMachine, names: string[], kept: boolean[]): Kiss2Text['rows'] {
  const { bdd, states, rules } = tableOf(machine);
  const { outputs, transitions } = machine;
  const lines = (from: string, part: Part | Row): Kiss2Text['rows'] => {
    const output = part.values.map((value, at) => (kept[at] ? withKeepBit(value, outputs[at].width) : value)).join('');
    return bdd.cubes(part.region).map((cube) => [cube, from, part.next === null ? '*' : names[part.next], output]);
  };
  const hasMoore = machine.states.some((state) => state.outputs.length > 0);
  const byTransition = transitions.map((): Kiss2Text['rows'][] => []);
  for (const [state, { rows }] of states.entries())
    for (const row of rows) {
      const isShared =
        transitions[row.transition].from === null && !hasMoore && rules.conditionOf(row.transition).kind !== 'else';
      if (!isShared || state === 0) byTransition[row.transition].push(lines(isShared ? '*' : names[state], row));
    }
  const gaps = states.flatMap(({ gap }, state) =>
    gap.region === NOWHERE || (gap.next === null && gap.values.every(isFree)) ? [] : lines(names[state], gap),
  );
  return [...byTransition.flat(2), ...gaps];
}

/**
 * As KISS2, with expressions turned into cubes. An output that is ever `keep` gains a column that says when. A machine
 * with no state, or whose conditions take too many cubes, is refused with an `InputError`.
 */
export function printKiss2(machine: StateMachine): string {
  const { states, position } = machine;
  if (machine.reset === null) fail(position, 'a KISS2 table needs a state');
  const names = plainWords(states.map(({ name }) => name));
  const kept = keptOutputs(machine);
  const columns = machine.outputs.flatMap((output, at) =>
    kept[at] ? [output, { name: `${output.name}_keep`, width: 1 }] : [output],
  );
  const [inputs, outputs] = [totalWidth(machine.inputs), totalWidth(columns)];
  const rows =
    withinSteps(() => rowsOf(machine, names, kept)) ??
    fail(position, 'the conditions take too many cubes to be written as KISS2');
  // KISS2 knows a state only by its rows.
  const mentioned = new Set(rows.flatMap(([, from, to]) => [from, to]));
  for (const name of names) if (!mentioned.has(name)) rows.push(['-'.repeat(inputs), name, '*', '-'.repeat(outputs)]);
  const codes = states.flatMap(({ tags }, at) =>
    tags
      .filter(({ key, fields }) => key === 'code' && /^[01-]+$/.test(fields.join(' ')))
      .map(({ fields }): [string, string] => [names[at], fields[0]]),
  );
  return writeKiss2({
    inputs,
    outputs,
    inputLabels: labelsOf(machine, 'ilb', machine.inputs, 'x'),
    outputLabels: labelsOf(machine, 'ob', columns, 'y'),
    states: states.length,
    reset: names[states.findIndex(({ name }) => name === machine.reset)],
    rows,
    codes,
  });
}
