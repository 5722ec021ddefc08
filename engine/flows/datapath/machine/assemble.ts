// Joins the plans of the tasks into a machine, with a step for each cycle of each straight run of tasks.
import { present } from '../../../base/diagnostics.ts';
import type { BlockPlan, Verdict } from '../plan/block.ts';
import type { Exit, Workload } from '../plan/tasks.ts';
import type { Transfer } from '../plan/transfer.ts';
import { type Arm, bypassEmpty, type Outcome, type Step } from './machine.ts';

/** Puts the transfers of consecutive tasks into cycles; the verdict is the last task's, in terms of those cycles. */
export type Packer = (plans: BlockPlan[]) => { cycles: Transfer[][]; verdict?: Verdict };

const targetsOf = (exit: Exit): number[] => (exit.kind === 'branch' ? [exit.ifTrue, exit.ifFalse] : [exit.target]);

export function assemble({ tasks, first }: Workload, plans: BlockPlan[], packer: Packer): Step {
  const entered = new Set([first]);
  const arrivals = tasks.map((_, index) => Number(index === first));
  for (const index of entered) {
    for (const target of targetsOf(tasks[index].exit)) {
      arrivals[target]++;
      entered.add(target);
    }
  }
  const heads = new Map<number, Step>();
  const pauses = new Map<number, Step>();
  const headOf = (index: number): Step => {
    const step = heads.get(index) ?? { waits: false, arms: [] };
    heads.set(index, step);
    return step;
  };
  const pauseBefore = (index: number): Step => {
    const step = pauses.get(index) ?? { waits: true, arms: [{ when: [], transfers: [], next: headOf(index) }] };
    pauses.set(index, step);
    return step;
  };
  const start = headOf(first);
  for (const [index, head] of heads) {
    const run = [index];
    let { exit } = tasks[index];
    while (exit.kind === 'jump' && arrivals[exit.target] === 1) {
      run.push(exit.target);
      exit = tasks[exit.target].exit;
    }
    const { cycles, verdict } = packer(run.map((member) => plans[member]));
    const last = exit;
    const leave = (taken?: boolean): Step => {
      if (last.kind === 'branch') return headOf(taken ? last.ifTrue : last.ifFalse);
      return last.kind === 'wait' ? pauseBefore(last.target) : headOf(last.target);
    };
    head.arms = [{ when: [], transfers: [], next: stepsOf(cycles, verdict, leave) }];
  }
  return bypassEmpty(start);
}

/** Where the branch goes, once the outcomes settle it. */
function settled({ tests, inverted }: Verdict, outcomes: Outcome[]): boolean | undefined {
  const results = tests.map(({ transfer, inverted: flipped }) => {
    const outcome = outcomes.find(({ test }) => test === transfer);
    return outcome && outcome.value !== flipped;
  });
  if (results.includes(true)) return !inverted;
  return results.includes(undefined) ? undefined : inverted;
}

/** The cycles after a test are made once for each outcome. */
function stepsOf(cycles: Transfer[][], verdict: Verdict | undefined, leave: (taken?: boolean) => Step): Step {
  const first: Step = { waits: false, arms: [] };
  const pending = [{ step: first, index: 0, known: [] as Outcome[] }];
  for (const { step, index, known } of pending) {
    if (index === cycles.length) {
      step.arms = [{ when: [], transfers: [], next: leave(verdict && present(settled(verdict, known), 'a verdict')) }];
      continue;
    }
    const armsFor = (when: Outcome[], tests: Transfer[]): Arm[] => {
      const [test, ...rest] = tests;
      if (test && verdict && settled(verdict, [...known, ...when]) === undefined) {
        return [true, false].flatMap((value) => armsFor([...when, { test, value }], rest));
      }
      const next: Step = { waits: false, arms: [] };
      pending.push({ step: next, index: index + 1, known: [...known, ...when] });
      return [
        {
          when,
          transfers: [...when.map((outcome) => outcome.test), ...cycles[index].filter(({ status }) => !status)],
          next,
        },
      ];
    };
    step.arms = armsFor(
      [],
      cycles[index].filter(({ status }) => status),
    );
  }
  return first;
}
