// Takes a controller as a state machine, and the datapath; gives the state table to build, or located errors.
// A table that comes out keeps every promise of `StateTable`, whatever the file said.
import { type Diagnostic, error, InputError, type Position, warning } from '../../../base/diagnostics.ts';
import { NOWHERE, type Region, withinSteps } from '../../../fsm/bdd.ts';
import { KEEP, type StateMachine, type Transition, type Value } from '../../../fsm/model.ts';
import { arrivalsIn, type Table, type Row as TableRow, tableOf } from '../../../fsm/table.ts';
import { byPort } from '../../../fsm/values.ts';
import type { Program } from '../../../ir/program.ts';
import { decide } from '../hardware/decisions.ts';
import { type Steering, steeringFor } from '../machine/machine.ts';
import type { OutputTiming } from '../measure.ts';
import type { Binding } from '../prepare/ports.ts';
import type { Row, State, StateTable, TransferNote } from '../state-table.ts';
import { behaviourDigest, type Controls, fieldsOf, outdatedText, rowDigest, transfersTagged } from './format.ts';
import { cautionsOf, initialOf, restingOf } from './power-up.ts';
import { conditionsOf, conjunctionsOf, controlsFrom, testedIn, valuesOf } from './rows.ts';
import { clashOf, isForDatapath, type RowTransfer, type RowTransfers, transfersIn } from './transfers.ts';
import type { Wiring } from './wiring.ts';

export interface EditedRow extends Row {
  /** Its index among the machine's transitions, and its place in the file. */
  transition: number;
  position: Position;
  /** Synthesis did not make it so. */
  isChanged: boolean;
}

export interface EditedState extends State {
  rows: EditedRow[];
  /** The fields of its `origin` tag; none for a state that the user added. */
  origin: string[];
  isReachable: boolean;
}

export interface Controller {
  table: Omit<StateTable, 'states'> & { states: EditedState[] };
  timing: OutputTiming;
  /** Which of the two has changed since it was synthesized. */
  outdated: ('behaviour' | 'datapath')[];
  warnings: Diagnostic[];
}

const MOST_ERRORS = 20;

export function readController(
  machine: StateMachine,
  behaviour: Program,
  binding: Binding,
  wiring: Wiring,
  sources: string[],
): Controller {
  const read = withinSteps(() => new Reader(tableOf(machine), behaviour, binding, wiring, sources).controller());
  if (read) return read;
  throw new InputError([error(machine.position, 'the conditions are too intricate; split them over more states')]);
}

class Reader {
  private readonly table: Table;
  private readonly machine: StateMachine;
  private readonly binding: Binding;
  private readonly wiring: Wiring;
  private readonly sources: string[];
  private readonly outdated: Controller['outdated'] = [];
  private readonly conditions: string[];
  private readonly wireNumbers: Map<string, number>;
  private readonly boundNames: Map<string, string>;
  /** The machine's states in the table's order, which has the reset state first. */
  private readonly order: number[];
  private readonly numbers: Map<number, number>;
  /** The outputs that the behaviour writes, but that no tag shows. */
  private readonly unshown: string[];
  private readonly diagnostics = new Map<string, Diagnostic>();

  constructor(table: Table, behaviour: Program, binding: Binding, wiring: Wiring, sources: string[]) {
    const { machine, rules } = table;
    this.table = table;
    this.machine = machine;
    this.binding = binding;
    this.wiring = wiring;
    this.sources = sources;
    if (fieldsOf(machine.tags, 'behaviour')?.[0] !== behaviourDigest(behaviour)) this.outdated.push('behaviour');
    if (!isForDatapath(machine, wiring)) this.outdated.push('datapath');
    this.conditions = conditionsOf(machine, wiring);
    this.wireNumbers = new Map(wiring.wires.map((text, at) => [text, at]));
    this.boundNames = new Map(wiring.datapath.parts.map(({ name }, at) => [name, binding.datapath.parts[at].name]));
    this.order = [rules.reset, ...[...machine.states.keys()].filter((state) => state !== rules.reset)];
    this.numbers = new Map(this.order.map((state, number) => [state, number]));
    const shown = new Set(machine.transitions.flatMap(({ tags }) => transfersTagged(tags).map(({ target }) => target)));
    const unwritten = fieldsOf(machine.tags, 'unwritten') ?? [];
    const isWritten = (port?: string): boolean =>
      this.outputs.some((name) => name === port && !unwritten.includes(name));
    this.unshown = wiring.datapath.parts
      .filter(({ kind, name }) => kind === 'out' && !shown.has(name) && isWritten(this.boundNames.get(name)))
      .map(({ name }) => name);
  }

  private get outputs(): string[] {
    return this.binding.ports.filter(({ direction }) => direction === 'out').map(({ name }) => name);
  }

  controller(): Controller {
    const { machine, wiring, binding } = this;
    const report = (diagnostic: Diagnostic): void => this.report(diagnostic);
    this.checkPorts();
    const reachable = arrivalsIn(this.table);
    const states = this.order.map((state) => this.state(state, reachable.has(state)));
    const [initial, resting] = [initialOf(machine, wiring, report), restingOf(machine, wiring, report)];
    this.stopAtErrors();
    const tested = testedIn(states.flatMap(({ rows }) => rows.map(({ when }) => when)));
    const steering = steeringFor(wiring.network, new Set(tested));
    for (const state of states) this.checkLoops(state, steering);
    this.stopAtErrors();
    const [early, steered] = [[...steering.early], [...steering.steered]];
    return {
      table: { states, ownPorts: binding.ownPorts, early, steered, resting, initial },
      timing: this.timing(),
      outdated: this.outdated,
      warnings: [...this.notice(), ...this.diagnostics.values(), ...cautionsOf(machine)],
    };
  }

  /** A transition from any state is read once for each. */
  private report(diagnostic: Diagnostic): void {
    this.diagnostics.set(`${diagnostic.position.line} ${diagnostic.message}`, diagnostic);
  }

  private stopAtErrors(): void {
    const errors = [...this.diagnostics.values()].filter(({ severity }) => severity === 'error');
    if (errors.length === 0) return;
    throw new InputError([
      ...errors.sort((a, b) => a.position.line - b.position.line).slice(0, MOST_ERRORS),
      ...this.notice(),
    ]);
  }

  private notice(): Diagnostic[] {
    const { outdated, machine } = this;
    return outdated.length > 0 ? [warning(machine.position, `this controller was ${outdatedText(outdated)}`)] : [];
  }

  /** The tags list the exceptions, so that an output which the behaviour has gained is compared. */
  private timing(): OutputTiming {
    const { machine, binding } = this;
    const unsteady = fieldsOf(machine.tags, 'unsteady') ?? [];
    return {
      valid: this.order.map((state) => {
        const invalid = fieldsOf(machine.states[state].tags, 'waits');
        return invalid && this.outputs.filter((name) => !invalid.includes(name));
      }),
      steady: binding.ports
        .filter(({ name, direction, width }) => direction === 'out' && width === 1 && !unsteady.includes(name))
        .map(({ name }) => name),
    };
  }

  /** A port that the datapath lacks is an error only where it is used. */
  private checkPorts(): void {
    const { inputs, outputs } = this.machine;
    for (const { name, width, position } of inputs)
      if (width !== 1) this.report(error(position, `${name} has ${width} bits, but a controller tests single bits`));
    for (const { name, position } of outputs)
      if (!this.wiring.points.has(name)) this.report(warning(position, `the datapath has no control ${name}`));
  }

  private state(index: number, isReachable: boolean): EditedState {
    const { name, tags, position } = this.machine.states[index];
    if (!isReachable) this.report(warning(position, `nothing leads from reset to state ${name}`));
    this.checkCover(index);
    const origin = fieldsOf(tags, 'origin') ?? [];
    const rows = this.table.states[index].rows.flatMap((row) => this.rows(index, row, origin));
    return { name, waits: fieldsOf(tags, 'waits') !== undefined, rows, origin, isReachable };
  }

  private checkCover(state: number): void {
    const { machine, table } = this;
    const { bdd } = table;
    const [{ rows, gap }, { name, position }] = [table.states[state], machine.states[state]];
    const example = (region: Region): string => {
      const values = byPort(bdd.example(region), machine.inputs);
      return machine.inputs.map((input, at) => `${input.name} = ${values[at]}`).join(', ') || 'any cycle';
    };
    if (gap.region !== NOWHERE)
      this.report(error(position, `no row of state ${name} applies for ${example(gap.region)}; add one`));
    let covered = NOWHERE;
    for (const { region, transition } of rows) {
      const earlier = bdd.meets(covered, region) && rows.find((other) => bdd.meets(other.region, region));
      covered = bdd.or(covered, region);
      if (!earlier) continue;
      const both = `this row and the one on line ${machine.transitions[earlier.transition].position.line}`;
      const message = `${both} both apply for ${example(bdd.and(earlier.region, region))}; narrow one of them`;
      this.report(error(machine.transitions[transition].position, message));
    }
  }

  private rows(state: number, row: TableRow, origin: string[]): EditedRow[] {
    const { machine, wiring } = this;
    const { transition, next } = row;
    const written = machine.transitions[transition];
    const { position, tags } = written;
    const conjunctions = conjunctionsOf(this.table, row, this.conditions);
    if (conjunctions.length === 0) this.report(warning(position, 'this row never applies'));
    if (next === null) this.report(error(position, 'a row of a controller must name its next state'));
    const tested = testedIn(conjunctions);
    for (const name of tested.filter((each) => !wiring.network.statuses.has(each))) {
      const known = [...wiring.network.statuses.keys()].join(', ') || 'nothing';
      this.report(error(position, `the datapath has no status ${name}; the controller can test ${known}`));
    }
    const values = valuesOf(machine, state, transition);
    const controls = controlsFrom(values, wiring);
    this.checkValues(values, controls, position);
    const found = transfersIn(wiring, { controls, tags, tested, shown: this.unshown }, isForDatapath(machine, wiring));
    this.checkTransfers(found, controls, written);
    const transfers = found.transfers.map((transfer) => this.noteOf(transfer, position));
    const nextOrigin = fieldsOf(machine.states[next ?? state].tags, 'origin')?.[0] ?? '';
    return conjunctions.map((when) => ({
      ...{ when, controls, transfers, transition, position },
      next: this.numbers.get(next ?? state) ?? 0,
      isChanged: !origin.includes(rowDigest({ when, controls }, nextOrigin, wiring.points), 1),
    }));
  }

  private checkValues(values: Map<string, Value>, controls: Controls, position: Position): void {
    const { wiring } = this;
    for (const [key, value] of values) {
      const [point, entry] = [wiring.points.get(key), controls.get(key)];
      const range = point && typeof entry === 'bigint' && wiring.rangeMissed(point, entry);
      if (!point && /[^0-]/.test(value))
        this.report(
          error(position, `the datapath has no control ${key} to set; if its part was renamed, rename this output too`),
        );
      if (range) this.report(error(position, `${key} cannot be ${entry}; it takes ${range}`));
      if (point?.enable && value === KEEP) this.report(error(position, `${key} is an enable: it is 0 or 1, not kept`));
    }
  }

  private checkTransfers({ transfers, stale }: RowTransfers, controls: Controls, written: Transition): void {
    const { position, tags } = written;
    for (const { text, open } of transfers) {
      for (const control of open) {
        const how = controls.has(control) ? 'kept from the cycle before' : "left as don't-care";
        this.report(error(position, `\`${text}\` passes through ${control}, which is ${how}; give it a value`));
      }
    }
    for (const tag of stale) {
      const clash = transfersTagged(tags).flatMap((other) => clashOf(tag, other) ?? []);
      const now = transfers.find((transfer) => transfer.tag.target === tag.target);
      const said =
        now?.text === tag.text
          ? `this row still does \`${tag.text}\`, but by other parts or wires than its tags name; update the tags`
          : `this row no longer does \`${tag.text}\`${now ? `; it does \`${now.text}\`` : ''}`;
      this.report(clash.length > 0 ? error(position, `${clash[0]}; move one of them`) : warning(position, said));
    }
  }

  private noteOf({ tag, text }: RowTransfer, row: Position): TransferNote {
    return {
      text,
      position: this.placeOf(tag.place) ?? row,
      wires: tag.wires.flatMap((wire) => this.wireNumbers.get(wire) ?? []),
      parts: tag.parts.map((part) => this.boundNames.get(part) ?? part),
    };
  }

  /** The lines of another version of the behaviour would mislead. */
  private placeOf(place: string): Position | undefined {
    const [, name, line, column] = /^(.+):(\d{1,9}):(\d{1,9})$/s.exec(place) ?? [];
    const file = this.sources.find((path) => path.split(/[\\/]/).pop() === name);
    if (file === undefined || this.outdated.includes('behaviour')) return undefined;
    return { file, line: Number(line), column: Number(column) };
  }

  private checkLoops({ rows }: EditedState, { early, steered }: Steering): void {
    const guarded = rows.map((row) => ({ row, when: new Map(row.when.map((each) => [each.condition, each.value])) }));
    const checkAlike = (group: typeof guarded): void => {
      const first = new Map<string, EditedRow>();
      for (const { row, when } of group) {
        for (const [control, entry] of [...row.controls].filter(([key]) => early.has(key))) {
          const other = first.get(control) ?? row;
          first.set(control, other);
          if (other.controls.get(control) === entry) continue;
          const status = other.when.find(({ condition, value }) => when.get(condition) === !value)?.condition;
          const values = `${control} is ${entry} here and ${other.controls.get(control)} on line ${other.position.line}`;
          const loop = `it steers a status, so it cannot depend on ${status}, which is steered: that would be a logic loop`;
          this.report(error(row.position, `${values}; ${loop}`));
        }
      }
    };
    decide(guarded, (condition) => !steered.has(condition), checkAlike);
  }
}
