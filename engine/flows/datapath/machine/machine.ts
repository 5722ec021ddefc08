// The controller while it is being worked on: a Mealy machine whose rows carry transfers.

import { DONE } from '../../../verify/ports.ts';
import { agree, type Transfer } from '../plan/transfer.ts';
import { coneOf, controlsIn, type Network } from '../route/network.ts';

export interface Step {
  /** The behaviour waits here, so nothing moves into or out of an earlier cycle. */
  waits: boolean;
  /** For any outcome of the tests, exactly one applies. */
  arms: Arm[];
}

export interface Arm {
  /** The tests are among the transfers too. */
  when: Outcome[];
  transfers: Transfer[];
  next: Step;
}

export interface Outcome {
  test: Transfer;
  value: boolean;
}

/** Every step that can be reached, the first step first, and each before its successors except round loops. */
export function stepsFrom(first: Step): Step[] {
  const postorder: Step[] = [];
  const seen = new Set([first]);
  const stack = [{ step: first, left: first.arms.map(({ next }) => next) }];
  while (stack.length > 0) {
    const { step, left } = stack[stack.length - 1];
    const next = left.pop();
    if (!next) {
      postorder.push(step);
      stack.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ step: next, left: next.arms.map((arm) => arm.next) });
    }
  }
  return postorder.reverse();
}

export const isEmpty = ({ arms }: Step): boolean => arms.length === 1 && arms[0].transfers.length === 0;

export const raisesDone = ({ transfers }: Arm): boolean =>
  transfers.some(({ shows }) => shows.some(({ port, value }) => port === DONE && value === 1n));

/** Skips steps that do nothing. Gives the first step, which may itself be skipped. */
export function bypassEmpty(first: Step): Step {
  const landing = (start: Step): Step => {
    const passed = new Set<Step>();
    let step = start;
    while (!step.waits && isEmpty(step) && !passed.has(step)) {
      passed.add(step);
      step = step.arms[0].next;
    }
    return step;
  };
  for (const step of stepsFrom(first).reverse()) for (const arm of step.arms) arm.next = landing(arm.next);
  return landing(first);
}

/** The arms that lead to each step, with the steps that they belong to. */
export function arrivalsAt(steps: Step[]): Map<Step, { from: Step; arm: Arm }[]> {
  const arrivals = new Map(steps.map((step): [Step, { from: Step; arm: Arm }[]] => [step, []]));
  for (const from of steps) for (const arm of from.arms) arrivals.get(arm.next)?.push({ from, arm });
  return arrivals;
}

/**
 * A control point that steers a tested status must not depend on any status that is steered, or the controller and the
 * datapath would form a logic loop.
 */
export interface Steering {
  early: ReadonlySet<string>;
  steered: ReadonlySet<string>;
}

export function steeringOf(network: Network, first: Step): Steering {
  const tested = new Set(
    stepsFrom(first).flatMap(({ arms }) => arms.flatMap(({ when }) => when.map(({ test }) => test.status))),
  );
  return steeringFor(network, tested);
}

export function steeringFor(network: Network, tested: ReadonlySet<string | undefined>): Steering {
  const cones = [...network.statuses]
    .filter(([name]) => tested.has(name))
    .map(([name, node]) => ({ name, controls: controlsIn(coneOf(node)) }));
  return {
    early: new Set(cones.flatMap(({ controls }) => controls)),
    steered: new Set(cones.filter(({ controls }) => controls.length > 0).map(({ name }) => name)),
  };
}

/** The groups of arms that the early control points cannot tell apart. */
export function earlyGroups<T extends Pick<Arm, 'when'>>(arms: readonly T[], { steered }: Steering): T[][] {
  const distinct = (a: T, b: T): boolean =>
    a.when.some(
      ({ test, value }) =>
        !steered.has(test.status ?? '') &&
        b.when.some((other) => other.test.status === test.status && other.value !== value),
    );
  const left = new Set(arms);
  const groups: T[][] = [];
  for (const seed of left) {
    const group = [seed];
    left.delete(seed);
    for (const member of group) for (const arm of left) if (!distinct(member, arm) && left.delete(arm)) group.push(arm);
    groups.push(group);
  }
  return groups;
}

/** The early settings that a group of arms shares; nothing if they disagree. */
export function earlySettings(group: readonly Arm[], { early }: Steering): Map<string, bigint> | undefined {
  const shared = new Map<string, bigint>();
  for (const { settings } of group.flatMap(({ transfers }) => transfers)) {
    if (!agree(settings, shared)) return undefined;
    for (const [control, value] of settings) if (early.has(control)) shared.set(control, value);
  }
  return shared;
}

export function isLoopFree(arms: readonly Arm[], steering: Steering): boolean {
  return arms.length === 1 || earlyGroups(arms, steering).every((group) => earlySettings(group, steering));
}
