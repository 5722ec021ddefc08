// Writes the controller and the registers: one clocked process, with an arm for each state that holds its transfers.
import { present } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import { RESULT_PORT } from '../../../ir/program.ts';
import { assign, concat, literal, operation, ref, resize, slice, when } from '../../../rtl/build.ts';
import { type CaseArm, type Expression, RESET, type Statement } from '../../../rtl/design.ts';
import { itemTargets } from '../../../rtl/walk.ts';
import { DONE, START } from '../../../verify/ports.ts';
import { type Tenant, tenantAt } from '../bind/registers.ts';
import type { Stage } from '../bind/stages.ts';
import type { Exit, Node } from '../graph/node.ts';
import { exitCycleOf } from '../schedule/region.ts';
import { allOf, bit, placeText, type Sheet } from './sheet.ts';

const onlyIf = (condition: Expression | undefined, body: Statement[]): Statement[] =>
  !condition || body.length === 0 || (condition.kind === 'constant' && condition.value === 1n)
    ? body
    : [when(condition, body)];

class StageWriter {
  private readonly sheet: Sheet;
  private readonly stage: Stage;
  private readonly entries: Map<number, Stage>;

  constructor(sheet: Sheet, stage: Stage, entries: Map<number, Stage>) {
    this.sheet = sheet;
    this.stage = stage;
    this.entries = entries;
  }

  arms(): CaseArm[] {
    const { sheet, stage } = this;
    const [outputs, holds] = [this.outputs(), this.holds()];
    const exits = new Map<number, Exit[]>();
    for (const exit of stage.exits) append(exits, stage.stateAt(exitCycleOf(stage.scheduled, exit)), exit);
    return Array.from({ length: stage.stateCount }, (_, step) => {
      const state = stage.firstState + step;
      const leaving = [...(exits.get(state) ?? [])];
      // Only a pipelined loop can stay after its last state.
      const last = step === stage.stateCount - 1 && !stage.repeat ? leaving.pop() : undefined;
      const otherwise = last ? this.leaving(last) : [...(holds.get(state) ?? []), ...this.onward(step)];
      const choice = leaving.reduceRight(
        (rest, exit) => [when(this.conditionOf(exit), this.leaving(exit), rest)],
        otherwise,
      );
      const body = [...(outputs.get(state) ?? []), ...choice];
      return { match: ref(sheet.stateCodes[state]), body: onlyIf(sheet.isIdle(state) ? bit(START) : undefined, body) };
    });
  }

  /** In the idle state, the whole arm waits for `start`. */
  private activeIn(cycle: number): Expression | undefined {
    return this.stage.repeat && this.sheet.activeIn(this.stage, cycle);
  }

  private conditionOf(exit: Exit): Expression {
    const cycle = exitCycleOf(this.stage.scheduled, exit);
    return allOf(this.activeIn(cycle), this.sheet.valueAt(this.stage, exit.condition, cycle));
  }

  private load(tenant: Tenant | undefined, node: Node, cycle: number): Statement[] {
    const { sheet, stage } = this;
    const register = present(tenant?.register, 'the register of a value');
    if (tenantAt(sheet.storage, stage, node, cycle)?.register === register) return [];
    const { name, width } = present(sheet.registers.get(register), 'a register');
    const comment = node.inputs.length > 0 && stage.lastsUntil(node) >= cycle ? placeText(node.position) : undefined;
    return [{ ...assign(name, resize(sheet.valueAt(stage, node, cycle), width)), comment }];
  }

  private outputs(): Map<number, Statement[]> {
    const { sheet, stage } = this;
    const byState = new Map<number, Statement[]>();
    for (const node of stage.nodes) {
      if (node.kind !== 'write') continue;
      const cycle = stage.cycleOf(node);
      const [value, guard] = node.inputs.map((input) => sheet.valueAt(stage, input, cycle));
      const [statement] = onlyIf(allOf(this.activeIn(cycle), guard), [assign(node.port, value)]);
      append(byState, stage.stateAt(cycle), statement);
    }
    return byState;
  }

  /** What is kept for later cycles of the stage, and so only if no exit is taken. */
  private holds(): Map<number, Statement[]> {
    const { sheet, stage } = this;
    const byState = new Map<number, Statement[]>();
    const add = (cycle: number, statements: Statement[]): void => {
      for (const statement of statements) append(byState, stage.stateAt(cycle), statement);
    };
    for (const node of stage.nodes) {
      let cycle = stage.lastsUntil(node);
      for (const tenant of sheet.storage.chains.get(node) ?? []) {
        add(cycle, this.load(tenant, node, cycle));
        cycle += stage.interval;
      }
    }
    for (const { node, next, cycle } of stage.updates()) {
      add(cycle, onlyIf(this.activeIn(cycle), this.load(sheet.storage.cells.get(node.cell), next, cycle)));
    }
    return byState;
  }

  private goTo(state: number): Statement {
    return assign(this.sheet.state.name, ref(this.sheet.stateCodes[state]));
  }

  private onward(step: number): Statement[] {
    const { sheet, stage } = this;
    const next = stage.stateCount > 1 ? [this.goTo(stage.stateAt(step + 1))] : [];
    const valid = sheet.validBits(stage);
    if (!valid || !stage.repeat || step < stage.stateCount - 1) return next;
    const another = allOf(this.activeIn(step), sheet.valueAt(stage, stage.repeat.condition, step));
    return [assign(valid.name, concat([slice(ref(valid), 0, valid.width - 1), another])), ...next];
  }

  private leaving(exit: Exit): Statement[] {
    const { sheet, stage } = this;
    const cycle = exitCycleOf(stage.scheduled, exit);
    const loads = [...exit.assignments].flatMap(([cell, node]): Statement[] => {
      const tenant = sheet.storage.cells.get(cell);
      // Only the result is live into no block.
      return tenant ? this.load(tenant, node, cycle) : [assign(RESULT_PORT, sheet.valueAt(stage, node, cycle))];
    });
    return [
      ...loads,
      ...emptied(sheet, stage),
      ...(exit.kind === 'return' ? [assign(DONE, literal(1, 1))] : []),
      this.goTo(present(this.entries.get(exit.target), 'the region after an exit').firstState),
    ];
  }
}

/** Outside its loop a pipeline stands ready for the first iteration. */
function emptied(sheet: Sheet, stage: Stage): Statement[] {
  const valid = sheet.validBits(stage);
  return valid ? [assign(valid.name, literal(1, valid.width))] : [];
}

export function writeMachine(sheet: Sheet, stages: Stage[]): void {
  const { program, module, state, stateCodes } = sheet;
  const entries = new Map(stages.map((stage) => [stage.scheduled.region.head, stage]));
  const arms = stages.flatMap((stage) => new StageWriter(sheet, stage, entries).arms());
  const outputs = program.ports.filter(({ direction }) => direction === 'out');
  for (const { name, initial } of outputs)
    present(
      module.ports.find((port) => port.name === name),
      name,
    ).initial = initial;
  const restart = assign(state.name, ref(stateCodes[0]));
  const reset = [
    restart,
    ...outputs.map(({ name, width, initial = 0n }) => assign(name, literal(initial, width))),
    ...stages.flatMap((stage) => emptied(sheet, stage)),
    ...keepUnloaded(sheet, arms),
  ];
  const running: Statement = { kind: 'case', subject: ref(state), arms, otherwise: [restart] };
  const pulse = program.style === 'function' ? [assign(DONE, literal(0, 1))] : [];
  module.items.push({ kind: 'clocked', body: [...pulse, when(bit(RESET), reset, [running])] });
}

/** A variable that no reachable state sets still needs a driver. */
function keepUnloaded({ registers }: Sheet, arms: CaseArm[]): Statement[] {
  const loaded = new Set(itemTargets({ kind: 'clocked', body: arms.flatMap(({ body }) => body) }));
  return [...registers.values()]
    .filter(({ name }) => !loaded.has(name))
    .map((signal) => assign(signal.name, ref(signal)));
}

/**
 * A caller may pulse `start` while a process is still tidying up. The pulse is then noted, and shown to the process once
 * it has come to rest: at its only wait, or at one wait twice in a row.
 */
export function rememberStart(sheet: Sheet, waitStates: number[]): void {
  const [last, heard] = [sheet.signal('start_last', 1), sheet.signal('start_heard', 1)];
  const rises = allOf(bit(START), operation('not', ref(last)));
  const owed = sheet.wire('start_owed', operation('or', rises, ref(heard)));
  const tests = waitStates.map((state) => operation('eq', ref(sheet.state), ref(sheet.stateCodes[state])));
  const waits = tests.reduce((any, test) => operation('or', any, test));
  const previous = waitStates.length > 1 ? sheet.signal('last_wait', sheet.state.width) : undefined;
  const rests = sheet.wire('at_rest', allOf(waits, previous && operation('eq', ref(previous), ref(sheet.state))));
  sheet.inputs.set(START, sheet.wire('start_seen', operation('select', owed, rests, bit(START))));
  const running = [
    assign(last.name, bit(START)),
    assign(heard.name, allOf(owed, operation('not', rests))),
    ...(previous ? [when(waits, [assign(previous.name, ref(sheet.state))])] : []),
  ];
  const reset = [last, heard, ...(previous ? [previous] : [])].map(({ name, width }) =>
    assign(name, literal(0, width)),
  );
  sheet.module.items.push({ kind: 'clocked', body: [when(bit(RESET), reset, running)] });
}
