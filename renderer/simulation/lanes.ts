// What the rows of the waveform are, and which stretches of one can be seen. No stretch is narrower than a few pixels,
// so the work of drawing depends on the window and not on the length of the trace.
import type { Trace, TraceSignal } from '../../engine/flows/trace.ts';
import { type Changes, changeAt, extend, noChanges } from '../../engine/verify/changes.ts';
import { type Radix, shownValue } from './radix.ts';

export type Waves = Pick<Trace, 'cycles' | 'signals' | 'steps'>;
export type Group = TraceSignal['group'];

export type Lane = { key: string; name: string } & (
  | { kind: 'clock' }
  | { kind: 'heading'; group: Group; count: number; open: boolean }
  | { kind: 'state' | 'bit' | 'bus'; changes: Changes; text(value: string): string }
);

const TITLES: [Group, string][] = [
  ['port', 'Ports'],
  ['storage', 'Registers and memories'],
  ['status', 'Statuses'],
  ['control', 'Controls'],
  ['pin', 'Pins'],
];

function stateChanges({ steps }: Waves): Changes {
  const changes = noChanges();
  for (const [cycle, { state }] of steps.entries()) extend(changes, cycle, state);
  return changes;
}

export function lanesOf(trace: Waves, closed: Group[], radix: Radix): Lane[] {
  const laneOf = (signal: TraceSignal): Lane => ({
    key: `${signal.group} ${signal.name}`,
    name: signal.name,
    kind: signal.width === 1 ? 'bit' : 'bus',
    changes: signal.changes,
    text: (value) => shownValue(value, signal, radix),
  });
  const groups = TITLES.flatMap(([group, name]): Lane[] => {
    const members = trace.signals.filter((signal) => signal.group === group);
    const open = !closed.includes(group);
    const heading: Lane = { key: group, name, kind: 'heading', group, count: members.length, open };
    return members.length === 0 ? [] : [heading, ...(open ? members.map(laneOf) : [])];
  });
  return [
    { key: 'clock', name: 'clk', kind: 'clock' },
    { key: 'state', name: 'state', kind: 'state', changes: stateChanges(trace), text: (name) => name },
    ...groups,
  ];
}

/** The cycles from `from` up to but not including `to`. It has no value if it holds changes too close to tell apart. */
export interface Stretch {
  from: number;
  to: number;
  value?: string;
}

const LEAST_PIXELS = 3;

/** Those that cover the cycles from `first` up to `end`, at `scale` pixels a cycle. */
export function stretchesOf(changes: Changes, first: number, end: number, scale: number): Stretch[] {
  const least = Math.ceil(LEAST_PIXELS / scale);
  const stretches: Stretch[] = [];
  for (let from = first; from < end; ) {
    const index = changeAt(changes, from);
    const [began, value] = [changes.cycles[index], changes.values[index]];
    const next = changes.cycles.at(index + 1) ?? Number.POSITIVE_INFINITY;
    const isClear = next - began >= least;
    // Crowded changes end on a fixed grid, so that they do not flicker while the view scrolls.
    const to = Math.min(end, isClear ? next : (Math.floor(from / least) + 1) * least);
    const last = stretches.at(-1);
    if (!isClear && last && last.value === undefined) last.to = to;
    else stretches.push({ from, to, value: isClear ? value : undefined });
    from = to;
  }
  return stretches;
}

/** The cycles from one number on the ruler to the next: 1, 2, 5, 10 and so on. */
export function rulerStep(scale: number, leastPixels: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(1, leastPixels / scale)));
  return decade * ([1, 2, 5].find((factor) => factor * decade * scale >= leastPixels) ?? 10);
}
