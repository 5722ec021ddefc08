// The edits that know what a controller means: moving a transfer, and putting a state on an edge. Each takes the
// machine and the datapath, and gives edits for `editMachine`, or refuses with an `InputError`. Whether the result
// still does what the behaviour does is for the check to say.
import { fail, present } from '../../../base/diagnostics.ts';
import type { Datapath } from '../../../front/dp/model.ts';
import { withinSteps } from '../../../fsm/bdd.ts';
import type { Edit, Setting, StateMachine, Tag } from '../../../fsm/model.ts';
import { tableOf } from '../../../fsm/table.ts';
import { nameSupply } from '../../../rtl/fresh-names.ts';
import * as format from './format.ts';
import { conditionsOf, conjunctionsOf, controlsFrom, testedIn, valuesOf } from './rows.ts';
import { clashOf, isForDatapath, type RowTransfer, type RowTransfers, transfersIn } from './transfers.ts';
import { Wiring } from './wiring.ts';

export interface Move {
  /** An index into the machine's transitions, and one into that row's transfers. */
  transition: number;
  transfer: number;
  /** It also leaves the other rows of its state that have it. */
  fromEveryRow?: boolean;
  /** Every row of a state, one row, or a new state between the row and its next state. */
  to: { state: string } | { transition: number } | { newState: string };
}

export interface RowView extends RowTransfers {
  controls: format.Controls;
}

/** Without the behaviour, the controller's own ports are those of the machine that the datapath does not account for. */
export function wiringFor({ inputs, outputs }: StateMachine, datapath: Datapath): Wiring {
  const taken = new Set(
    datapath.parts
      .filter(({ kind }) => kind === 'status' || kind === 'field')
      .map(({ name }) => format.inputName(name)),
  );
  const ownPorts = [
    ...inputs.map(({ name }): format.OwnPort => ({ name, direction: 'in' })),
    ...outputs.flatMap(({ name }): format.OwnPort[] =>
      name.endsWith('.value') ? [{ name: name.slice(0, -'.value'.length), direction: 'out' }] : [],
    ),
  ];
  return new Wiring(
    datapath,
    ownPorts.filter(({ name }) => !taken.has(name)),
  );
}

const isSame = (one: RowTransfer, other: RowTransfer): boolean =>
  one.tag.target === other.tag.target && `${[...one.tag.needs].sort()}` === `${[...other.tag.needs].sort()}`;

export class ControllerEditor {
  private readonly machine: StateMachine;
  private readonly wiring: Wiring;
  /** The controls that keep an output steady from one write to the next. A function's outputs are pulses instead. */
  private readonly holding: Set<string>;
  private readonly resting: format.Controls = new Map();
  private readonly states: Map<string, number>;
  private readonly tested = new Map<number, string[]>();

  constructor(machine: StateMachine, wiring: Wiring) {
    this.machine = machine;
    this.wiring = wiring;
    this.states = new Map(machine.states.map(({ name }, at) => [name, at]));
    const isProcess = format.fieldsOf(machine.tags, 'controller')?.[1] === 'process';
    this.holding = isProcess ? wiring.outputControls() : new Set();
    for (const { key, fields } of machine.tags)
      if (key === 'resting' && !isProcess) this.resting.set(fields[0], format.numberIn(fields[1]) ?? 0n);
    withinSteps(() => {
      const [table, conditions] = [tableOf(machine), conditionsOf(machine, wiring)];
      for (const row of table.states.flatMap(({ rows }) => rows))
        this.tested.set(row.transition, testedIn(conjunctionsOf(table, row, conditions)));
    });
  }

  rowsOf(state: string | null): number[] {
    return this.machine.transitions.flatMap(({ from }, at) => (from === state ? [at] : []));
  }

  row(transition: number): RowView {
    const { machine, wiring } = this;
    const controls = controlsFrom(valuesOf(machine, this.stateOf(transition), transition), wiring);
    const facts = { controls, tags: machine.transitions[transition].tags, tested: this.tested.get(transition) ?? [] };
    return { controls, ...transfersIn(wiring, facts, isForDatapath(machine, wiring)) };
  }

  /** The rows of a transfer's state that have it, its own included. */
  rowsSharing(transition: number, transfer: RowTransfer): number[] {
    const rows = this.rowsOf(this.machine.transitions[transition].from);
    return rows.filter((row) => this.row(row).transfers.some((other) => isSame(transfer, other)));
  }

  freeStateName(): string {
    const fresh = nameSupply(this.machine.states.map(({ name }) => name));
    return fresh(`S${this.machine.states.length}`);
  }

  /** Makes a row's tags say what its control values do. */
  retag(transition: number): Edit[] {
    return [this.rewritten(transition, this.row(transition))];
  }

  /** The machine with tags that say what each row now does, to be shown in place of what the file says. */
  described(): StateMachine {
    const transitions = this.machine.transitions.map((transition, at) => {
      if (transition.from === null) return transition;
      const transfers = this.row(at).transfers.map((each) => ({ ...each, tag: { ...each.tag, text: each.text } }));
      return { ...transition, tags: tagsFor(transfers) };
    });
    return { ...this.machine, transitions };
  }

  /** The new state only keeps the outputs as they are. */
  insertState(transition: number, name: string): Edit[] {
    const { controls } = this.row(transition);
    return this.inserted(transition, name, { controls: this.idleAfter(controls), transfers: [] });
  }

  move({ transition, transfer, fromEveryRow, to }: Move): Edit[] {
    const { position, from } = this.machine.transitions[transition];
    const moved = present(this.row(transition).transfers.at(transfer), 'the transfer to move');
    if (moved.kind === 'test') fail(position, `\`${moved.text}\` goes with the row's condition, and cannot be moved`);
    if (moved.open.length > 0) fail(position, `give ${moved.open[0]} a value before \`${moved.text}\` is moved`);
    const sources = fromEveryRow && !('newState' in to) ? this.rowsSharing(transition, moved) : [transition];
    const leaving = sources.map((row) => this.rewritten(row, this.without(this.row(row), moved)));
    if ('newState' in to) {
      const controls = new Map([...this.idleAfter(this.row(transition).controls), ...moved.tag.needs]);
      return [...leaving, ...this.inserted(transition, to.newState, { controls, transfers: [moved] })];
    }
    const targets = 'state' in to ? this.rowsOf(to.state) : [to.transition];
    if (targets.length === 0) fail(position, 'that state has no row of its own to take the transfer');
    if (targets.some((row) => sources.includes(row))) fail(position, `\`${moved.text}\` is in state ${from} already`);
    return [...leaving, ...targets.map((row) => this.rewritten(row, this.joined(row, moved)))];
  }

  private stateOf(transition: number): number {
    const { from, position } = this.machine.transitions[transition];
    if (from === null) fail(position, 'this row belongs to every state; give it one state to work on its transfers');
    return present(this.states.get(from), `the state ${from}`);
  }

  private idleAfter(controls: format.Controls): format.Controls {
    return new Map([...this.resting, ...[...controls].filter(([control]) => this.holding.has(control))]);
  }

  private without({ controls: before, transfers: all }: RowView, moved: RowTransfer): Contents {
    const transfers = all.filter((other) => !isSame(other, moved));
    const controls = new Map(before);
    for (const control of moved.tag.needs.keys()) {
      if (transfers.some(({ tag }) => tag.needs.has(control))) continue;
      const resting = this.resting.get(control);
      if (resting !== undefined) controls.set(control, resting);
      else if (!this.holding.has(control)) controls.delete(control);
      // The output goes on showing what it did. Any other transfer may have shared the value with such an output.
      else if (moved.kind === 'show') controls.set(control, 'keep');
    }
    return { controls, transfers };
  }

  private joined(transition: number, moved: RowTransfer): Contents {
    const { controls, transfers } = this.row(transition);
    const { position, from } = this.machine.transitions[transition];
    // Copies from the two arms of a branch become one where the arms meet.
    if (transfers.some((other) => isSame(other, moved))) return { controls, transfers };
    for (const other of transfers) {
      const twice = other.tag.target === moved.tag.target && `\`${other.text}\` already uses ${other.tag.target}`;
      const clash = twice || clashOf({ ...moved.tag, text: moved.text }, { ...other.tag, text: other.text });
      if (clash) fail(position, `\`${moved.text}\` cannot go to ${from}: ${clash}`);
    }
    return { controls: new Map([...controls, ...moved.tag.needs]), transfers: [...transfers, moved] };
  }

  private rewritten(transition: number, { controls, transfers }: Contents): Edit {
    const { machine } = this;
    const { outputs, tags } = machine.transitions[transition];
    const foreign = outputs.filter(({ output }) => !this.wiring.points.has(output));
    return {
      kind: 'changeTransition',
      transition,
      outputs: [...this.settingsFor(controls, machine.states[this.stateOf(transition)].outputs), ...foreign],
      tags: [...tagsFor(transfers), ...tags.filter((tag) => !format.isTransferTag(tag))],
    };
  }

  private inserted(transition: number, name: string, { controls, transfers }: Contents): Edit[] {
    const { to } = this.machine.transitions[transition];
    return [
      { kind: 'addState', name },
      { kind: 'changeTransition', transition, to: name },
      { kind: 'addTransition', from: name, to, outputs: this.settingsFor(controls, []), tags: tagsFor(transfers) },
    ];
  }

  /** What a transition must say for its row to have these values, over those of its state and the defaults. */
  private settingsFor(controls: format.Controls, ofState: Setting[]): Setting[] {
    const outputs = new Map(this.machine.outputs.map((output) => [output.name, output]));
    return [...new Set([...controls.keys(), ...outputs.keys()])].flatMap((name) => {
      const [output, point, entry] = [outputs.get(name), this.wiring.points.get(name), controls.get(name)];
      if (!output || !point) return [];
      const { width } = output;
      const value = entry === undefined ? format.idleValue(point.enable, width) : format.valueOfEntry(entry, width);
      const inherited = ofState.find((setting) => setting.output === name)?.value ?? output.default;
      return value === inherited ? [] : { output: name, value };
    });
  }
}

type Contents = Pick<RowView, 'controls' | 'transfers'>;

const tagsFor = (transfers: RowTransfer[]): Tag[] =>
  transfers.flatMap(({ tag, kind }) => format.transferTags(tag, kind === 'test'));
