// Takes a datapath and its state table; says which parts, wires and control values the table uses.
// The transfers name what they use. Should the table also test a status or select an input that no transfer names,
// whatever feeds it counts as used, so that pruning never changes a value that the table asks for.
import { present } from '../../../base/diagnostics.ts';
import type { Datapath, Part, Wire } from '../../../front/dp/model.ts';
import { controlKey } from '../../../front/dp/parts.ts';
import type { StateTable } from '../state-table.ts';

export interface Usage {
  parts: Set<string>;
  wires: Set<Wire>;
  /** By `controlKey`, the values that some row gives. */
  values: Map<string, Set<bigint>>;
}

export const isChooser = (part: Part): part is Part & { kind: 'mux' | 'bus'; width: number } =>
  part.kind === 'mux' || part.kind === 'bus';

/** The wires into each part; for a multiplexer or a bus, in the order of its select values. */
export function wiresInto({ parts, wires }: Datapath): Map<string, Wire[]> {
  const into = new Map<string, Wire[]>(parts.map(({ name }) => [name, []]));
  for (const wire of wires) into.get(wire.sink.part)?.push(wire);
  const inputNumber = ({ sink }: Wire): number => Number(sink.pin.slice(1));
  for (const { kind, name } of parts)
    if (kind === 'mux') into.get(name)?.sort((a, b) => inputNumber(a) - inputNumber(b));
  return into;
}

export const sourceParts = ({ source }: Wire): string[] =>
  source.flatMap((piece) => (piece.kind === 'pin' ? [piece.pin.part] : []));

function valuesGiven({ states, resting }: StateTable): Usage['values'] {
  const values: Usage['values'] = new Map();
  states.forEach(({ rows }, state) => {
    for (const [key, entry] of rows.flatMap(({ controls }) => [...controls])) {
      // Only in the reset state can `keep` bring in a value that no row gave.
      if (entry === 'keep' && state > 0) continue;
      values.set(key, (values.get(key) ?? new Set<bigint>()).add(entry === 'keep' ? (resting.get(key) ?? 0n) : entry));
    }
  });
  return values;
}

export function usageOf(datapath: Datapath, into: Map<string, Wire[]>, table: StateTable): Usage {
  const rows = table.states.flatMap((state) => state.rows);
  const notes = rows.flatMap((row) => row.transfers);
  const wires = new Set(notes.flatMap((note) => note.wires.map((i) => present(datapath.wires[i], `wire ${i}`))));
  const parts = new Set(notes.flatMap((note) => note.parts));
  for (const wire of wires) {
    parts.add(wire.sink.part);
    // Of a concatenation, a transfer may need only some pieces.
    if (wire.source.length === 1) for (const part of sourceParts(wire)) parts.add(part);
  }
  const values = valuesGiven(table);
  const byName = new Map(datapath.parts.map((part) => [part.name, part]));
  const inputs = (name: string): Wire[] => present(into.get(name), `the part ${name}`);
  const selected = (name: string): Wire[] =>
    [...(values.get(controlKey(name, 'select')) ?? [])].flatMap((value) => inputs(name)[Number(value)] ?? []);
  const tested = new Set(rows.flatMap((row) => row.when.map(({ condition }) => condition)));
  const statuses = datapath.parts.filter(({ kind, name }) => kind === 'status' && tested.has(name));
  const pending = [...statuses.flatMap(({ name }) => inputs(name)), ...[...parts].flatMap(selected)];
  for (const wire of pending) {
    if (wires.has(wire)) continue;
    wires.add(wire);
    parts.add(wire.sink.part);
    for (const name of sourceParts(wire).filter((source) => !parts.has(source))) {
      parts.add(name);
      const chooses = isChooser(present(byName.get(name), name)) && values.has(controlKey(name, 'select'));
      pending.push(...(chooses ? selected(name) : inputs(name)));
    }
  }
  return { parts, wires, values };
}
