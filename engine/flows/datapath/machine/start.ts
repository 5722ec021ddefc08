// A caller may raise `start` for a single cycle, two cycles after `done` or after reset. If the behaviour is still
// tidying up or getting ready then, the controller notes the pulse in its state and acts on it when it comes to wait.
import { DONE, START } from '../../../verify/ports.ts';
import type { Transfer } from '../plan/transfer.ts';
import { coneOf, controlsIn, type Network } from '../route/network.ts';
import { type Arm, type Step, stepsFrom } from './machine.ts';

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

const raisesDone = ({ transfers }: Arm): boolean =>
  transfers.some(({ shows }) => shows.some(({ port, value }) => port === DONE && value === 1n));

export function rememberStart(first: Step, network: Network): Step {
  const test = startTest(first, network);
  if (!test) return first;
  const startIn = ({ when }: Arm): boolean | undefined =>
    when.find((outcome) => outcome.test.status === test.status)?.value;
  const quietArms = ({ arms }: Step): Arm[] => arms.filter((arm) => startIn(arm) !== true && !raisesDone(arm));
  const deafness = new Map<Step, boolean>();
  /** Whether a step that does not look at `start` can be reached while it stays low. */
  const canMiss = (from: Step): boolean => {
    const reached = new Set([from]);
    const isDeaf = ({ arms }: Step): boolean => arms.some((arm) => startIn(arm) === undefined);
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
  const armsOf = (arm: Arm, mode: Mode): Arm[] => {
    const going = (onward: Mode, changes: Partial<Arm> = {}): Arm => ({
      ...arm,
      ...changes,
      next: copyOf(arm.next, raisesDone(arm) ? 'grace' : onward),
    });
    const start = startIn(arm);
    if (mode === 'heard' && start === undefined) return [going('heard')];
    if (mode === 'heard') {
      const when = arm.when.filter((outcome) => outcome.test.status !== test.status);
      return start
        ? [going('plain', { when, transfers: arm.transfers.filter(({ status }) => status !== test.status) })]
        : [];
    }
    if (mode === 'plain' || start === true) return [going('plain')];
    if (mode === 'grace' || start === false) return [going('listening')];
    return [true, false].map((value) =>
      going(value ? 'heard' : 'listening', {
        when: [...arm.when, { test, value }],
        transfers: [...arm.transfers, test],
      }),
    );
  };
  const start = copyOf(first, 'grace');
  for (const [step, mode, copy] of pending) copy.arms = step.arms.flatMap((arm) => armsOf(arm, mode));
  return start;
}
