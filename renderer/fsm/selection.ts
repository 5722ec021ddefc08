// Selections and decorations as plain data: finding one, moving one, and naming one for a review.
import type { Point } from '../../engine/draw/layout.ts';
import { ANY } from '../../engine/draw/states/graph.ts';
import type { Finding, StateMachine } from '../../engine/fsm/model.ts';
import type { Target } from '../../engine/review/model.ts';
import { targetKey, transitionTargets } from '../../engine/review/targets.ts';
import type { Decoration, Decorations, Lighting, Selection } from './types.ts';

export const stateOf = (selection?: Selection): string | undefined =>
  selection && 'state' in selection ? selection.state : undefined;

export const transitionOf = (selection?: Selection): number | undefined =>
  selection && 'transition' in selection ? selection.transition : undefined;

export const isSame = (a?: Selection, b?: Selection): boolean =>
  stateOf(a) === stateOf(b) && transitionOf(a) === transitionOf(b);

export function itemOf({ states, transitions }: StateMachine, selection?: Selection): Item | undefined {
  if (!selection) return undefined;
  return 'state' in selection ? states.find(({ name }) => name === selection.state) : transitions[selection.transition];
}
type Item = StateMachine['states' | 'transitions'][number];

/** The selected state, or the node that the selected transition leaves. */
export function homeOf({ transitions }: StateMachine, selection?: Selection): string | undefined {
  if (!selection) return undefined;
  return 'state' in selection ? selection.state : (transitions[selection.transition]?.from ?? ANY);
}

export const leaving = ({ transitions }: StateMachine, node: string): number[] =>
  transitions.flatMap(({ from }, index) => ((from ?? ANY) === node ? [index] : []));

export function selectionAt({ states, transitions }: StateMachine, line: number): Selection | undefined {
  const transition = transitions.findIndex(({ position }) => position.line === line);
  if (transition >= 0) return { transition };
  const state = states.find(({ position }) => position.line === line);
  return state && { state: state.name };
}

export function subjectOf({ states, transitions }: Finding): Selection | undefined {
  const transition = transitions.at(-1);
  if (transition !== undefined) return { transition };
  return states.length > 0 ? { state: states[0] } : undefined;
}

export function isAbout({ states, transitions }: Finding, selection: Selection): boolean {
  return 'state' in selection ? states.includes(selection.state) : transitions.includes(selection.transition);
}

export function targetOf(machine: StateMachine, file: string | undefined, selection: Selection): Target {
  if ('state' in selection) return { kind: 'state', file, name: selection.state };
  return transitionTargets(machine, file)[selection.transition];
}

export function selectionOfTarget(machine: StateMachine, target: Target): Selection | undefined {
  if (target.kind === 'state') return { state: target.name };
  const transition = transitionTargets(machine, target.file).map(targetKey).indexOf(targetKey(target));
  return transition < 0 ? undefined : { transition };
}

export function decorationsOf(findings: Finding[], { state, transitions: taken = [] }: Lighting = {}): Decorations {
  const [states, transitions] = [new Map<string, Decoration>(), new Map<number, Decoration>()];
  function mark<Key>(marks: Map<Key, Decoration>, key: Key, { severity, message }: Finding): void {
    const before = marks.get(key);
    const isWorse = !before || (severity === 'error' && before.severity !== 'error');
    if (isWorse) marks.set(key, { severity: severity === 'error' ? 'error' : 'warning', note: message });
  }
  for (const finding of findings) {
    for (const name of finding.states) mark(states, name, finding);
    for (const index of finding.transitions) mark(transitions, index, finding);
  }
  if (state !== undefined) states.set(state, { ...states.get(state), isLit: true });
  for (const index of taken) transitions.set(index, { ...transitions.get(index), isLit: true });
  return { states, transitions };
}

/** The nearest in a direction, where a step aside counts for more than a step ahead. */
export function nearestToward(centres: [string, Point][], from: Point, way: Point): string | undefined {
  let best: { name?: string; price: number } = { price: Infinity };
  for (const [name, { x, y }] of centres) {
    const ahead = (x - from.x) * way.x + (y - from.y) * way.y;
    const price = ahead + 2 * Math.abs((x - from.x) * way.y - (y - from.y) * way.x);
    if (ahead > 0 && price < best.price) best = { name, price };
  }
  return best.name;
}
