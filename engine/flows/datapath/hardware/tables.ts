// The state table as KISS2, for logic synthesis, and as CSV, for people. Both keep the don't-cares.
import { toBinary } from '../../../base/bits.ts';
import { csvText } from '../../../base/csv.ts';
import { type Kiss2Text, writeKiss2 } from '../../../front/kiss2/write.ts';
import type { Control, Entry, Machine, MachineRow } from './machine.ts';

export interface Column {
  name: string;
  width: number;
  control: Control;
  /** Nothing for a don't-care. */
  valueFor(entry: Entry | undefined): bigint | undefined;
}

/** A column for each control, and after it one more if some row keeps its value. */
export function columnsOf(controls: Control[]): Column[] {
  return controls.flatMap((control): Column[] => {
    const { signal, keeper, point } = control;
    const absent = point.enable ? 0n : undefined;
    const { name, width } = signal;
    const own: Column = {
      name,
      width,
      control,
      valueFor: (entry) => (entry === 'keep' ? undefined : (entry ?? absent)),
    };
    const keeps: Column['valueFor'] = (entry) => (entry === undefined ? absent : BigInt(entry === 'keep'));
    return keeper ? [own, { name: keeper.column, width: 1, control, valueFor: keeps }] : [own];
  });
}

const valueIn = (column: Column, row: MachineRow): bigint | undefined =>
  column.valueFor(row.settings.get(column.control));

export function bitsIn(column: Column, row: MachineRow): string {
  const value = valueIn(column, row);
  return value === undefined ? '-'.repeat(column.width) : toBinary(value, column.width);
}

const conditionCells = ({ conditions }: Machine, { when }: MachineRow, dontCare: string): string[] =>
  [...conditions.keys()].map((name) => (when.has(name) ? `${Number(when.get(name))}` : dontCare));

const conditionNames = ({ conditions }: Machine): string[] => [...conditions.values()].map(({ signal }) => signal.name);

const bitNames = ({ name, width }: Column): string[] =>
  width === 1 ? [name] : Array.from({ length: width }, (_, i) => `${name}[${width - 1 - i}]`);

/** KISS2 cannot say that there are no inputs or no outputs, so such a machine gets one that does not matter. */
export function kiss2Table(machine: Machine, columns: Column[]): string {
  const { states } = machine;
  const [inputs, outputs] = [conditionNames(machine), columns.flatMap(bitNames)].map((names, side) =>
    names.length > 0 ? names.map((name) => name.replace(/[\s#]/g, '_')) : [side === 0 ? 'no_input' : 'no_output'],
  );
  const rows = states.flatMap(({ name, rows }) =>
    rows.map((row): Kiss2Text['rows'][number] => {
      const bits = columns.map((column) => bitsIn(column, row)).join('');
      return [conditionCells(machine, row, '-').join('') || '-', name, states[row.next].name, bits || '-'];
    }),
  );
  return writeKiss2({
    inputs: inputs.length,
    outputs: outputs.length,
    inputLabels: inputs,
    outputLabels: outputs,
    states: states.length,
    reset: states[0].name,
    rows,
  });
}

/** Values are decimal and a don't-care is `x`, since a spreadsheet drops leading zeros and reads `-` as a formula. */
export function csvTable(machine: Machine, columns: Column[]): string {
  const { states } = machine;
  const heading = ['state', ...conditionNames(machine), 'next state', ...columns.map(({ name }) => name), 'transfers'];
  const rows = states.flatMap(({ name, rows }) =>
    rows.map((row) => [
      name,
      ...conditionCells(machine, row, 'x'),
      states[row.next].name,
      ...columns.map((column) => `${valueIn(column, row) ?? 'x'}`),
      row.transfers.join('; '),
    ]),
  );
  return csvText([heading, ...rows]);
}
