// The hardwired controller: a case over named states, with nested ifs. A control that does not matter is 0.
// The early controls have a process of their own that reads no steered status, so no tool can see a loop.
import { indexWidth } from '../../../base/bits.ts';
import { present } from '../../../base/diagnostics.ts';
import { assign, literal, operation, ref, when } from '../../../rtl/build.ts';
import type { CaseArm, Expression, Item, NamedConstant, Statement } from '../../../rtl/design.ts';
import type { FreshName } from '../../../rtl/fresh-names.ts';
import type { ControlLogic } from './controller.ts';
import type { Decision } from './decisions.ts';
import type { Control, Machine, MachineRow, MachineState, Settings } from './machine.ts';
import { RESET_NET } from './shapes.ts';

/** Assignments that always happen, then tests for the rest. */
interface Branch {
  /** By a text that is the same only for the same assignment. */
  always: Map<string, Statement>;
  tests: Statement[];
}

function branchOf(assignments: { target: string; value: Expression; comment?: string }[]): Branch {
  const always = new Map<string, Statement>();
  for (const { target, value, comment } of assignments) {
    const shown = value.kind === 'constant' ? value.value : value.kind === 'name' && value.name;
    always.set(JSON.stringify([target, `${shown}`, comment]), { ...assign(target, value), comment });
  }
  return { always, tests: [] };
}

function assignments(settings: Settings, early: boolean): ReturnType<typeof assign>[] {
  return [...settings]
    .filter(([control]) => control.early === early)
    .map(([{ signal, keeper }, entry]) =>
      assign(signal.name, entry === 'keep' ? ref(present(keeper, 'a keeper').last) : literal(entry, signal.width)),
    );
}

/** What both sides of a test do moves in front of it, and a test that then decides nothing goes. */
function nested<Leaf>(decision: Decision<Leaf>, machine: Machine, leafBranch: (leaf: Leaf) => Branch): Branch {
  if (decision.kind === 'leaf') return leafBranch(decision.leaf);
  const sides = [decision.ifTrue, decision.ifFalse].map((side) => nested(side, machine, leafBranch));
  const always = new Map([...sides[0].always].filter(([key]) => sides[1].always.has(key)));
  const [ifTrue, ifFalse] = sides.map((side) => [
    ...[...side.always].filter(([key]) => !always.has(key)).map(([, statement]) => statement),
    ...side.tests,
  ]);
  const condition = ref(present(machine.conditions.get(decision.condition), decision.condition).signal);
  if (ifTrue.length > 0) return { always, tests: [when(condition, ifTrue, ifFalse)] };
  return { always, tests: ifFalse.length > 0 ? [when(operation('not', condition), ifFalse)] : [] };
}

const defaults = (controls: Control[]): Statement[] =>
  controls.map(({ signal }) => assign(signal.name, literal(0, signal.width)));

function inReset(controls: Control[]): Statement[] {
  const forced = controls.flatMap(({ signal, inReset: value }) =>
    value === undefined ? [] : assign(signal.name, literal(value, signal.width)),
  );
  return forced.length > 0 ? [when(ref(RESET_NET), forced)] : [];
}

export function hardwired(machine: Machine, fresh: FreshName): ControlLogic {
  const width = indexWidth(machine.states.length);
  const [register, next] = ['state', 'next_state'].map((name) => ({ name: fresh(name), width }));
  const constants = machine.states.map(({ name }, i): NamedConstant => ({ name, width, value: BigInt(i) }));

  function byState(branchIn: (state: MachineState) => Branch): Statement[] {
    const arms = machine.states.flatMap((state, i): CaseArm[] => {
      const { always, tests } = branchIn(state);
      const body = [...always.values(), ...tests];
      return body.length > 0 ? [{ match: ref(constants[i]), body }] : [];
    });
    return arms.length > 0 ? [{ kind: 'case', subject: ref(register), arms, otherwise: [] }] : [];
  }

  const rowBranch = (row: MachineRow): Branch =>
    branchOf([
      { target: next.name, value: ref(constants[row.next]), comment: row.transfers.join('\n') || undefined },
      ...assignments(row.settings, false),
    ]);
  const [early, late] = [true, false].map((wanted) => machine.controls.filter((control) => control.early === wanted));
  const earlyCase = byState(({ earlyChoice }) =>
    nested(earlyChoice, machine, (leaf) => branchOf(assignments(leaf, true))),
  );
  const earlyProcess: Item = {
    kind: 'combinational',
    comment: 'The controls that steer a status. They never depend on such a status, so there is no loop.',
    body: [...defaults(early), ...earlyCase, ...inReset(early)],
  };
  const mainProcess: Item = {
    kind: 'combinational',
    comment: `The next state and the ${early.length > 0 ? 'other ' : ''}controls.`,
    body: [
      assign(next.name, ref(constants[0])),
      ...defaults(late),
      ...byState(({ choice }) => nested(choice, machine, rowBranch)),
      ...inReset(late),
    ],
  };
  const items = early.length > 0 ? [earlyProcess, mainProcess] : [mainProcess];
  return {
    contents: { comment: 'The hardwired controller.', constants, signals: [next], memories: [], items },
    register,
    first: ref(constants[0]),
    next: ref(next),
    stateCodes: constants.map(({ value }) => value),
    files: [],
  };
}
