// The rows and columns of a machine's table: each state with its Moore outputs, and below it its transitions.
import { append } from '../../engine/base/groups.ts';
import { ANY, shownBits, transfersIn } from '../../engine/draw/states/graph.ts';
import type { Output, StateMachine } from '../../engine/fsm/model.ts';
import { longest, textWidth } from '../results/RowTable.tsx';
import { conditionField, endField, type Field, nameField, OPEN_ENDS, outputFields } from './fields.ts';
import type { Selection } from './types.ts';

export interface Row {
  key: string;
  item: Selection;
  transfers: string[];
}

export interface Column {
  key: string;
  title: string;
  /** In pixels. */
  width: number;
  output?: Output;
}

export function rowsOf({ states, transitions }: StateMachine): Row[] {
  const leaving = new Map<string, Row[]>();
  for (const [transition, { from, tags }] of transitions.entries())
    append(leaving, from ?? ANY, { key: `t${transition}`, item: { transition }, transfers: transfersIn(tags) });
  const own = states.flatMap(({ name, tags }, index): Row[] => [
    { key: `s${index}`, item: { state: name }, transfers: transfersIn(tags) },
    ...(leaving.get(name) ?? []),
  ]);
  return [...own, ...(leaving.get(ANY) ?? [])];
}

const fitting = (texts: string[], least: number, most: number, spare = 18): number =>
  textWidth(Math.max(least, Math.min(most, longest(texts)))) + spare;

export function ownColumns({ states, transitions }: StateMachine, rows: Row[]): Column[] {
  const names = states.map(({ name }) => name);
  const open = (end: 'from' | 'to'): string[] =>
    transitions.some((each) => each[end] === null) ? [OPEN_ENDS[end]] : [];
  const conditions = transitions.map(({ condition }) => condition);
  const transfers = rows.flatMap((row) => row.transfers);
  return [
    { key: 'state', title: 'State', width: fitting([...names, ...open('from')], 4, 24, 56) },
    { key: 'condition', title: 'When', width: fitting(conditions, 8, 36) },
    { key: 'next', title: 'Next', width: fitting([...names, ...open('to')], 5, 24) },
    ...(transfers.length > 0 ? [{ key: 'transfers', title: 'Transfers', width: fitting(transfers, 10, 40) }] : []),
  ];
}

/** Wide enough for the values, and for the name too unless that is written upward. */
export function outputColumns(machine: StateMachine, outputs: Output[], isUpright: boolean): Column[] {
  const values = new Map(outputs.map(({ name, default: value }) => [name, [shownBits(value)]]));
  for (const item of [...machine.states, ...machine.transitions])
    for (const { output, value } of item.outputs) values.get(output)?.push(shownBits(value));
  return outputs.map((output) => {
    const texts = [...(values.get(output.name) ?? []), isUpright ? '' : output.name];
    return {
      key: `output ${output.name}`,
      title: output.name,
      output,
      width: fitting(texts, isUpright ? 1 : 3, 40, 14),
    };
  });
}

/** Gives a row's field in each column that has one. */
export function fieldsOf(machine: StateMachine, { item }: Row): (column: Column) => Field | undefined {
  const outputField = outputFields(machine, item);
  return ({ key, output }) => {
    if (output) return outputField(output);
    if ('state' in item) return key === 'state' ? nameField(item.state) : undefined;
    if (key === 'condition') return conditionField(machine, item.transition);
    return key === 'transfers' ? undefined : endField(machine, item.transition, key === 'state' ? 'from' : 'to');
  };
}
