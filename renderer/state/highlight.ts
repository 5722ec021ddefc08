// What goes with the thing that the user has picked out: the link between states, wires and source lines.
import { useMemo } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { TRANSFERS_FILE, type Transfer, type Transfers } from '../../engine/flows/transfers.ts';
import { type Focus, useWorkbench } from './store.ts';

export interface Lit {
  states: Set<string>;
  /** By `rowKey`. */
  rows: Set<string>;
  parts: Set<string>;
  /** As `SOURCE -> SINK`. */
  wires: Set<string>;
  /** By `lineKey`. */
  lines: Set<string>;
}

export const rowKey = (state: string, row: number): string => `${state}/${row}`;
export const lineKey = ({ file, line }: { file: string; line: number }): string => `${file}:${line}`;

export const outputOf = ({ result }: Run, path: string): string | undefined =>
  result?.files.find((file) => file.path === path)?.text;

/** Gives a reader of one JSON file, which parses it once for each run that has it. */
export function parsedOutput<T>(path: string): (run?: Run) => T | undefined {
  const parsed = new WeakMap<Run, T | undefined>();
  return (run) => {
    if (run && !parsed.has(run)) {
      const text = outputOf(run, path);
      parsed.set(run, text === undefined ? undefined : JSON.parse(text));
    }
    return run && parsed.get(run);
  };
}

/** The run's schedule, if its flow gives one. */
export const transfersOf = parsedOutput<Transfers>(TRANSFERS_FILE);

function goesWith(focus: Focus, state: string, row: number, transfer?: Transfer): boolean {
  switch (focus.kind) {
    case 'state':
      return focus.state === state && (focus.row ?? row) === row;
    case 'part':
      return transfer?.parts.includes(focus.name) === true;
    case 'wire':
      return transfer?.wires.includes(focus.text) === true;
    case 'line':
      return transfer !== undefined && lineKey(transfer.position) === lineKey(focus);
  }
}

export function litBy(focus: Focus | undefined, schedule: Transfers | undefined): Lit {
  const lit: Lit = { states: new Set(), rows: new Set(), parts: new Set(), wires: new Set(), lines: new Set() };
  if (!focus || !schedule) return lit;
  // A part or a wire asks where it is used, so it lights no other part or wire.
  const lightsPath = focus.kind === 'state' || focus.kind === 'line';
  for (const { name, rows } of schedule.states) {
    for (const [row, { transfers }] of rows.entries()) {
      const matching = transfers.filter((transfer) => goesWith(focus, name, row, transfer));
      if (matching.length === 0 && !goesWith(focus, name, row)) continue;
      lit.states.add(name);
      lit.rows.add(rowKey(name, row));
      for (const { position, parts, wires } of matching) {
        lit.lines.add(lineKey(position));
        for (const part of lightsPath ? parts : []) lit.parts.add(part);
        for (const wire of lightsPath ? wires : []) lit.wires.add(wire);
      }
    }
  }
  return lit;
}

export function useLit(): Lit {
  const focus = useWorkbench((state) => state.focus);
  const run = useWorkbench((state) => state.shownRun);
  return useMemo(() => litBy(focus, transfersOf(run)), [focus, run]);
}
