// Names for what can be pointed at.
import type { StateMachine } from '../fsm/model.ts';
import type { Target } from './model.ts';

/** What a transition from any state, or to none in particular, has at that end. */
export const ANY_STATE = '*';

export function targetKey(target: Target): string {
  const place = `${target.kind} ${JSON.stringify(target.file ?? null)}`;
  if (target.kind === 'line') return `${place} ${target.line}`;
  if (target.kind === 'transition') return `${place} ${target.row} ${target.state}`;
  return `${place} ${target.kind === 'wire' ? target.text : target.name}`;
}

/** The target of each of the machine's transitions, in their order. */
export function transitionTargets(
  { transitions }: StateMachine,
  file?: string,
): Extract<Target, { kind: 'transition' }>[] {
  const counts = new Map<string, number>();
  return transitions.map(({ from }) => {
    const state = from ?? ANY_STATE;
    const row = counts.get(state) ?? 0;
    counts.set(state, row + 1);
    return { kind: 'transition', file, state, row };
  });
}
