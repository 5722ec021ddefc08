// Merges cycles across branches: an arm takes on its successor's work, and that one's successor's, for as long as the
// datapath can do it all in one cycle. That is how a condition is tested and acted on at once. No path gets longer.
import { canJoin } from '../plan/transfer.ts';
import {
  type Arm,
  isEmpty,
  isLoopFree,
  type Outcome,
  raisesDone,
  type Steering,
  type Step,
  stepsFrom,
} from './machine.ts';

/** Limits on a state's size, which keep the table and the microcode small. Waiting on ports is exempt. */
const MAX_TESTS = 4;
const MAX_ARMS = 12;
const MAX_POLLED = 8;

/** Whether an arm of `step`, which has taken in `taken` so far, may take in its successor. */
export type MergeRule = (step: Step, arm: Arm, taken: readonly Step[]) => boolean;

interface Grown extends Arm {
  taken: Step[];
}

const testsPorts = ({ arms }: Step): boolean =>
  arms.every(({ transfers }) =>
    transfers.every(({ status, reads, settings }) => status && reads.length === 0 && settings.size === 0),
  );

const contradict = (a: Arm, b: Arm): boolean =>
  a.when.some(({ test, value }) => b.when.some((other) => other.test.status === test.status && other.value !== value));

/** `arm` followed, in the same cycle, by `more`; null if their tests contradict, and nothing if they cannot share it. */
function joined(arm: Grown, more: Arm, successor: Step): Grown | null | undefined {
  if (!more.transfers.every((later) => arm.transfers.every((earlier) => canJoin(later, earlier)))) return undefined;
  // Tests of one status that can share a cycle read the same value.
  if (contradict(arm, more)) return null;
  const earlierOf = ({ test }: Outcome): Outcome | undefined =>
    arm.when.find((other) => other.test.status === test.status);
  return {
    when: [...arm.when, ...more.when.filter((outcome) => !earlierOf(outcome))],
    transfers: [...arm.transfers, ...more.transfers],
    next: more.next,
    taken: [...arm.taken, successor],
  };
}

class Merger {
  private readonly steering: Steering;
  private readonly rule: MergeRule;
  private readonly onTheirOwn = new Map<Step, Grown[]>();

  constructor(steering: Steering, rule: MergeRule) {
    this.steering = steering;
    this.rule = rule;
  }

  /** The step's arms with all that they can take in. With `sparing`, a test is taken in only if that saves a cycle. */
  grow(step: Step, sparing: boolean): Grown[] {
    const own = step.arms.map((arm) => ({ ...arm, taken: [step] }));
    return this.growEach(step, own, [], sparing);
  }

  private growEach(step: Step, arms: Grown[], siblings: Grown[], sparing: boolean): Grown[] {
    const done: Grown[] = [];
    for (const [i, arm] of arms.entries())
      done.push(...this.growOne(step, arm, [...siblings, ...done, ...arms.slice(i + 1)], sparing));
    return done;
  }

  private growOne(step: Step, arm: Grown, siblings: Grown[], sparing: boolean): Grown[] {
    const successor = arm.next;
    if (successor.waits || arm.taken.includes(successor)) return [arm];
    const opening = arm.when.length === 0 && arm.transfers.length === 0;
    // `done` is low in the cycle of `start`, however little there is to do.
    if (step.waits && !opening && successor.arms.some(raisesDone)) return [arm];
    const polling = step.waits && testsPorts(successor);
    if (!opening && !polling && !isEmpty(successor) && !this.rule(step, arm, arm.taken)) return [arm];
    const merged = successor.arms.map((more) => joined(arm, more, successor));
    if (merged.includes(undefined)) return [arm];
    const arms = merged.filter((candidate) => candidate != null);
    const tooLarge = polling
      ? arms.some(({ when }) => when.length > MAX_POLLED)
      : arms.some(({ when }) => when.length > MAX_TESTS) || siblings.length + arms.length > MAX_ARMS;
    if ((arms.length > 1 && !opening && tooLarge) || !isLoopFree([...siblings, ...arms], this.steering)) return [arm];
    const grown = this.growEach(step, arms, siblings, sparing);
    const isFork = arms.length > 1 && !opening && !polling;
    return sparing && isFork && !this.saves(successor, grown, arm) ? [arm] : grown;
  }

  /** Testing early gains nothing if each outcome then needs a cycle for what the fork's own cycle would have done. */
  private saves(fork: Step, grown: Grown[], before: Grown): boolean {
    const alone = this.onTheirOwn.get(fork) ?? this.grow(fork, false);
    this.onTheirOwn.set(fork, alone);
    const comesTo = ({ next, taken }: Grown, step: Step): boolean =>
      next === step || taken.includes(step, before.taken.length);
    return grown.some((arm) => alone.some((own) => !contradict(arm, own) && comesTo(arm, own.next)));
  }
}

/** Gives a new machine, and leaves the old one whole. */
export function mergeCycles(first: Step, steering: Steering, rule: MergeRule): Step {
  const merger = new Merger(steering, rule);
  const copies = new Map<Step, Step>();
  const copyOf = (step: Step): Step => {
    const copy = copies.get(step) ?? { waits: step.waits, arms: [] };
    copies.set(step, copy);
    return copy;
  };
  const start = copyOf(first);
  for (const [step, copy] of copies) {
    copy.arms = merger.grow(step, true).map(({ when, transfers, next }) => ({ when, transfers, next: copyOf(next) }));
  }
  return start;
}

/** Makes one of steps that do the same and go to the same places, as repeated tails often do. */
export function mergeTwins(first: Step): Step {
  const numbers = new Map(stepsFrom(first).map((step, index) => [step, index]));
  const kept = new Map<string, Step>();
  const replacements = new Map<Step, Step>();
  const redirect = (step: Step): void => {
    for (const arm of step.arms) arm.next = replacements.get(arm.next) ?? arm.next;
  };
  const armKey = ({ when, transfers, next }: Arm): string =>
    [
      when.map(({ test, value }) => `${test.status}=${value}`),
      transfers.map(({ key, notes }) => `${key}@${notes[0].position.line}`).sort(),
      numbers.get(next),
    ].join('/');
  for (const step of [...numbers.keys()].reverse()) {
    redirect(step);
    const key = `${step.waits} ${step.arms.map(armKey).join('|')}`;
    const twin = kept.get(key);
    if (twin) replacements.set(step, twin);
    else kept.set(key, step);
  }
  for (const step of numbers.keys()) redirect(step);
  return replacements.get(first) ?? first;
}
