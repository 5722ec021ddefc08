// A caller may raise `start` for a single cycle, two cycles after `done` or after reset. If the behaviour is still
// tidying up or getting ready then, the controller notes the pulse in its state and acts on it when it comes to wait.
import { START } from '../../../verify/ports.ts';
import type { Transfer } from '../plan/transfer.ts';
import { coneOf, controlsIn, type Network } from '../route/network.ts';
import { type Arm, raisesDone, type Step, stepsFrom } from './machine.ts';

/** In the cycle of `grace` no pulse can come yet; after it the controller is `listening`, until it has `heard` one. */
type Mode = 'plain' | 'grace' | 'listening' | 'heard';

function startTest(first: Step, { statuses }: Network): Transfer | undefined {
  const sensesStart = ({ status }: Transfer): boolean => {
    const node = statuses.get(status ?? '');
    const cone = node ? coneOf(node) : new Set<never>();
    const plain = controlsIn(cone).length === 0 && [...cone].every(({ kind }) => kind !== 'operator');
    return plain && [...cone].some((source) => source.kind === 'input' && source.port === START);
  };
  return stepsFrom(first)
    .flatMap(({ arms }) => arms.flatMap(({ when }) => when.map(({ test }) => test)))
    .find(sensesStart);
}

export function rememberStart(first: Step, network: Network): Step {
  const test = startTest(first, network);
  if (!test) return first;
  const startIn = ({ when }: Arm): boolean | undefined =>
    when.find((outcome) => outcome.test.status === test.status)?.value;
  const quietArms = ({ arms }: Step): Arm[] => arms.filter((arm) => startIn(arm) !== true && !raisesDone(arm));
  const awaitsLow = (step: Step): boolean =>
    step.arms.some((arm) => startIn(arm) === false && arm.next !== step) &&
    step.arms.every((arm) => startIn(arm) === false || (startIn(arm) && arm.next === step && !raisesDone(arm)));
  const untested = (arm: Arm): Arm => ({
    ...arm,
    when: arm.when.filter((outcome) => outcome.test.status !== test.status),
    transfers: arm.transfers.filter(({ status }) => status !== test.status),
  });
  // Such a behaviour may have a caller that holds `start` past `done`. Only once it has been low is it a new call.
  const mayBeHeld = stepsFrom(first).some(awaitsLow);
  const deafness = new Map<Step, boolean>();
  /** Whether a step that does not look at `start` can be reached while it stays low. */
  const canMiss = (from: Step): boolean => {
    const reached = new Set([from]);
    const isDeaf = (step: Step): boolean => awaitsLow(step) || step.arms.some((arm) => startIn(arm) === undefined);
    if (!deafness.has(from)) {
      for (const step of reached) if (!isDeaf(step)) for (const { next } of quietArms(step)) reached.add(next);
      deafness.set(from, [...reached].some(isDeaf));
    }
    return deafness.get(from) === true;
  };

  const copies: Record<Mode, Map<Step, Step>> = {
    plain: new Map(),
    grace: new Map(),
    listening: new Map(),
    heard: new Map(),
  };
  const pending: [Step, Mode, Step][] = [];
  const copyOf = (step: Step, wanted: Mode): Step => {
    const needless =
      wanted === 'listening'
        ? !canMiss(step)
        : wanted === 'grace' && !quietArms(step).some(({ next }) => canMiss(next));
    const mode = needless ? 'plain' : wanted;
    const copy = copies[mode].get(step) ?? { waits: step.waits, arms: [] };
    if (!copies[mode].has(step)) pending.push([step, mode, copy]);
    copies[mode].set(step, copy);
    return copy;
  };
  const going = (arm: Arm, onward: Mode): Arm => ({
    ...arm,
    next: copyOf(arm.next, raisesDone(arm) ? 'grace' : onward),
  });
  const sampling = (arm: Arm, ifHigh: Mode): Arm[] =>
    [true, false].map((value) =>
      going(
        { ...arm, when: [...arm.when, { test, value }], transfers: [...arm.transfers, test] },
        value ? ifHigh : 'listening',
      ),
    );
  const armsOf = (arm: Arm, mode: Mode): Arm[] => {
    const start = startIn(arm);
    if (mode === 'heard' && start === undefined) return [going(arm, 'heard')];
    if (mode === 'heard') return start ? [going(untested(arm), 'plain')] : [];
    if (mode === 'plain' || start === true) return [going(arm, 'plain')];
    if (start === false || (mode === 'grace' && !mayBeHeld)) return [going(arm, 'listening')];
    return sampling(arm, mode === 'grace' ? 'plain' : 'heard');
  };
  const start = copyOf(first, 'grace');
  for (const [step, mode, copy] of pending) {
    const hasBeenLow = mode === 'listening' || mode === 'heard';
    const arms = hasBeenLow && awaitsLow(step) ? step.arms.filter((arm) => !startIn(arm)).map(untested) : step.arms;
    copy.arms = arms.flatMap((arm) => armsOf(arm, mode));
  }
  return start;
}
