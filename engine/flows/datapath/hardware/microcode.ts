// The microcoded controller: a ROM and its sequencer, the same as the hardwired controller in every cycle.
// The ROM is read at the micro-PC for the conditions to test; at the micro-PC plus the unsteered conditions for the early
// controls; and at the micro-PC plus all of them for the rest. So no control depends on a status that it steers.
import { type Position, present } from '../../../base/diagnostics.ts';
import { assign, concat, literal, operation, ref, resize, slice } from '../../../rtl/build.ts';
import type { CaseArm, Expression, Item, Memory, Signal } from '../../../rtl/design.ts';
import type { FreshName } from '../../../rtl/fresh-names.ts';
import type { ControlLogic } from './controller.ts';
import type { Control, Machine } from './machine.ts';
import { assemble, type Field, listing, storedWords } from './microprogram.ts';
import { net, RESET_NET } from './shapes.ts';
import type { Column } from './tables.ts';

const fieldIn = (word: Expression, { low, width }: Field): Expression => slice(word, low, width);

function controlItem({ signal, keeper, inReset }: Control, column: (name: string) => Expression): Item {
  const stored = column(signal.name);
  const value = keeper ? operation('select', column(keeper.column), ref(keeper.last), stored) : stored;
  if (inReset === undefined) return assign(signal.name, value);
  return assign(signal.name, operation('select', ref(RESET_NET), literal(inReset, signal.width), value));
}

export function microcoded(
  name: string,
  machine: Machine,
  columns: Column[],
  position: Position,
  fresh: FreshName,
): ControlLogic {
  const program = assemble(machine, columns, position);
  const register: Signal = { name: fresh('micro_pc'), width: program.next.width };
  const rom: Memory = {
    name: fresh('microcode'),
    width: program.width,
    depth: program.words.length,
    initial: storedWords(program),
    wordComments: program.words.map(({ label, row }) => [label, ...row.transfers].join('; ')),
    comment: 'microcode.txt lists the fields of a word.',
  };
  const signals: Signal[] = [];
  const items: Item[] = [];
  const declare = (wanted: string, width: number): Signal => signals[signals.push(net(fresh(wanted), width)) - 1];

  function define(wanted: string, value: Expression, comment?: string): Expression {
    const signal = declare(wanted, value.width);
    items.push({ ...assign(signal.name, value), comment });
    return ref(signal);
  }

  const read = (address: Expression): Expression => ({ kind: 'read', memory: rom.name, address, width: rom.width });
  const hasTests = program.tests.length > 0;
  const firstWord = define(hasTests ? 'first_word' : 'word', read(ref(register)), "The present state's first word.");

  function conditionBit(wanted: string, test: Field, early: boolean): Expression {
    const bit = declare(wanted, 1);
    const arms = [...machine.conditions.values()].flatMap(({ signal, steered }, i): CaseArm[] =>
      early && steered ? [] : [{ match: literal(i + 1, test.width), body: [assign(bit.name, ref(signal))] }],
    );
    const otherwise = [assign(bit.name, literal(0, 1))];
    items.push({ kind: 'combinational', body: [{ kind: 'case', subject: fieldIn(firstWord, test), arms, otherwise }] });
    return ref(bit);
  }

  function chosenWord(early: boolean, comment: string): Expression {
    if (![...machine.conditions.values()].some(({ steered }) => !(early && steered))) return firstWord;
    const prefix = early ? 'early_' : '';
    const bits = program.tests.map((test, i) => conditionBit(`${prefix}condition${i}`, test, early));
    const offset = resize(concat(bits.reverse()), register.width);
    const address = define(`${prefix}address`, operation('add', ref(register), offset), comment);
    return define(`${prefix}word`, read(address));
  }

  const earlyWord = machine.controls.some(({ early }) => early)
    ? chosenWord(true, 'The controls that steer a status never depend on such a status, so there is no loop.')
    : firstWord;
  const word = chosenWord(false, 'The word that the conditions choose.');
  const fields = new Map(program.controls.map((field) => [field.name, field]));
  const outputs = machine.controls.map((control) =>
    controlItem(control, (column) => fieldIn(control.early ? earlyWord : word, present(fields.get(column), column))),
  );
  return {
    contents: {
      comment: 'The microcoded controller.',
      constants: [],
      signals,
      memories: [rom],
      items: [...items, ...outputs],
    },
    register,
    first: literal(0, register.width),
    next: fieldIn(word, program.next),
    stateCodes: program.starts.map(BigInt),
    files: [{ path: 'microcode.txt', text: listing(name, machine, program) }],
  };
}
