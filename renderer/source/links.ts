// What the lines of a file have to do with the states, parts and wires that the other views show.
import type { Position } from '../../engine/base/diagnostics.ts';
import type { Transfers } from '../../engine/flows/transfers.ts';
import type { Datapath } from '../../engine/front/dp/model.ts';
import { wireText } from '../../engine/front/dp/text.ts';
import { type Lit, lineKey } from '../state/highlight.ts';
import type { Focus } from '../state/store.ts';

/** The states that each line of the file runs in, in the schedule's order. */
export function statesByLine(schedule: Transfers | undefined, file: string): Map<number, string[]> {
  const states = new Map<number, Set<string>>();
  for (const { name, rows } of schedule?.states ?? []) {
    for (const { position } of rows.flatMap(({ transfers }) => transfers)) {
      if (position.file === file) states.set(position.line, (states.get(position.line) ?? new Set()).add(name));
    }
  }
  return new Map(Array.from(states, ([line, names]) => [line, [...names]]));
}

export function litSourceLines(lit: Lit, schedule: Transfers | undefined, file: string): number[] {
  return [...statesByLine(schedule, file).keys()].filter((line) => lit.lines.has(lineKey({ file, line })));
}

export function litDatapathLines(lit: Lit, focus: Focus | undefined, { parts, wires }: Datapath): number[] {
  const isLitPart = (name: string): boolean => lit.parts.has(name) || (focus?.kind === 'part' && focus.name === name);
  const isLitWire = (text: string): boolean => lit.wires.has(text) || (focus?.kind === 'wire' && focus.text === text);
  const found = [...parts.filter(({ name }) => isLitPart(name)), ...wires.filter((wire) => isLitWire(wireText(wire)))];
  return found.map(({ position }) => position.line);
}

/** Of a line with several sinks, it is the wire to the one at the cursor. */
export function focusInDatapath({ parts, wires }: Datapath, at: Pick<Position, 'line' | 'column'>): Focus | undefined {
  const part = parts.find(({ position }) => position.line === at.line);
  if (part) return { kind: 'part', name: part.name };
  const onLine = wires.filter(({ position }) => position.line === at.line);
  const wire = onLine.findLast(({ position }) => position.column <= at.column) ?? onLine.at(0);
  return wire && { kind: 'wire', text: wireText(wire) };
}
