// Takes the state table and the pruned datapath; gives the machine that both controllers and the tables are made from:
// its signals have their names, and its rows their narrowed values. A table that breaks its own promises is a fault.
import { present } from '../../../base/diagnostics.ts';
import { controlKey } from '../../../front/dp/parts.ts';
import type { Signal } from '../../../rtl/design.ts';
import type { FreshName } from '../../../rtl/fresh-names.ts';
import type { Row, State, StateTable, TransferNote } from '../state-table.ts';
import { type Decision, decide } from './decisions.ts';
import type { KeptControl } from './prune.ts';

export interface Machine {
  /** The statuses and own inputs that some row tests, by their names in the table. */
  conditions: Map<string, Condition>;
  controls: Control[];
  states: MachineState[];
}

export interface Condition {
  signal: Signal;
  steered: boolean;
}

export interface Control {
  point: KeptControl;
  signal: Signal;
  early: boolean;
  /** What it shows while `rst` is high, if that matters. */
  inReset?: bigint;
  /** If some row keeps its value: the flip-flop that holds it, and the tables' column that asks for it. */
  keeper?: { last: Signal; column: string };
}

export type Entry = bigint | 'keep';
/** An enable that is 0 is absent. */
export type Settings = Map<Control, Entry>;

export interface MachineState {
  name: string;
  waits: boolean;
  rows: MachineRow[];
  choice: Decision<MachineRow>;
  /** The early controls, decided with no steered status. */
  earlyChoice: Decision<Settings>;
}

export interface MachineRow {
  when: Map<string, boolean>;
  settings: Settings;
  /** Each with its source line. */
  transfers: string[];
  next: number;
}

/** An output of the controller, before the table has been looked at. */
export type ControlOutput = Pick<Control, 'point' | 'signal' | 'inReset'>;

function transferText({ text, position }: TransferNote): string {
  return `${text} (${position.file.split(/[\\/]/).pop()}:${position.line})`.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');
}

function narrowedValue({ point, signal }: Control, value: bigint): bigint {
  const code = point.codes ? present(point.codes.get(value), `input ${value} of ${point.part}`) : value;
  if (code !== BigInt.asUintN(signal.width, code)) throw new Error(`${value} does not fit ${signal.name}`);
  return code;
}

function machineRow({ when, controls, transfers, next }: Row, byKey: Map<string, Control>): MachineRow {
  const settings: Settings = new Map();
  for (const [key, entry] of controls) {
    const control = byKey.get(key);
    if (!control || (control.point.enable && entry === 0n)) continue;
    settings.set(control, entry === 'keep' ? entry : narrowedValue(control, entry));
  }
  return {
    when: new Map(when.map(({ condition, value }) => [condition, value])),
    settings,
    transfers: transfers.map(transferText),
    next,
  };
}

function earlySettings(rows: MachineRow[], state: string): Settings {
  const settings: Settings = new Map(rows.flatMap((row) => [...row.settings].filter(([control]) => control.early)));
  for (const [control, entry] of settings) {
    const absent = control.point.enable ? 0n : entry;
    if (rows.some((row) => (row.settings.get(control) ?? absent) !== entry)) {
      throw new Error(`in state ${state}, the early control ${control.signal.name} depends on a steered status`);
    }
  }
  return settings;
}

function machineState(state: State, name: string, byKey: Map<string, Control>, steered: Set<string>): MachineState {
  const rows = state.rows.map((row) => machineRow(row, byKey));
  const onlyRow = (possible: MachineRow[]): MachineRow => {
    if (possible.length !== 1) throw new Error(`in state ${name}, ${possible.length} rows apply at once`);
    return possible[0];
  };
  return {
    name,
    waits: state.waits,
    rows,
    choice: decide(rows, () => true, onlyRow),
    earlyChoice: decide(
      rows,
      (condition) => !steered.has(condition),
      (possible) => earlySettings(possible, name),
    ),
  };
}

/** `sensors` holds every signal that a row might test, by its name in the table. */
export function machineOf(
  table: StateTable,
  outputs: ControlOutput[],
  sensors: Map<string, Signal>,
  fresh: FreshName,
): Machine {
  const rows = table.states.flatMap((state) => state.rows);
  const tested = new Set(rows.flatMap(({ when }) => when.map(({ condition }) => condition)));
  const kept = new Set(
    rows.flatMap(({ controls }) => [...controls.keys()].filter((key) => controls.get(key) === 'keep')),
  );
  const [early, steered] = [new Set(table.early), new Set(table.steered)];
  const byKey = new Map<string, Control>();
  for (const { point, signal, inReset } of outputs) {
    const key = controlKey(point.part, point.role);
    const keeper = kept.has(key)
      ? {
          last: { ...signal, name: fresh(`${signal.name}_last`), initial: inReset ?? 0n },
          column: fresh(`${signal.name}_keep`),
        }
      : undefined;
    byKey.set(key, { point, signal, inReset, keeper, early: early.has(key) });
  }
  const conditionOf = (name: string): [string, Condition] => [
    name,
    { signal: present(sensors.get(name), `the condition ${name}`), steered: steered.has(name) },
  ];
  return {
    conditions: new Map([...tested].map(conditionOf)),
    controls: [...byKey.values()],
    // A state's name is also a word of the KISS2 table.
    states: table.states.map((state) =>
      machineState(state, fresh(state.name.replace(/[^\p{L}\p{N}_]/gu, '_')), byKey, steered),
    ),
  };
}
