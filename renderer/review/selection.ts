// What the user has selected, for the command that comments on it, and the way back from a comment to its place.
import { type RefObject, useEffect, useRef } from 'react';
import { create } from 'zustand';
import type { Run } from '../../electron/store/model.ts';
import type { Target } from '../../engine/review/model.ts';
import { generatedOf } from '../results/generated.ts';
import { type Focus, reveal, setFocus, workbench } from '../state/store.ts';

interface Selector {
  element: RefObject<Element | null>;
  read: RefObject<() => Target | undefined>;
}

const selectors = new Set<Selector>();
const useWanted = create<{ target?: Target }>(() => ({}));
/** The pane that the user was last in, other than the comments'. */
let lastPane: Element | undefined;

/** Gives the function that stops watching. */
export function watchPanes(): () => void {
  const note = ({ target }: Event): void => {
    const pane = target instanceof Element && target.closest('[data-pane]:not([data-pane="view:comments"])');
    if (pane) lastPane = pane;
  };
  const watching = new AbortController();
  for (const type of ['focusin', 'pointerdown'])
    addEventListener(type, note, { capture: true, signal: watching.signal });
  return () => watching.abort();
}

/** While the user is in the pane that holds `element`, a new comment goes on what `read` gives. */
export function useSelectedTarget(element: RefObject<Element | null>, read: () => Target | undefined): void {
  const latest = useRef(read);
  latest.current = read;
  useEffect(() => {
    const selector = { element, read: latest };
    selectors.add(selector);
    return () => void selectors.delete(selector);
  }, [element]);
}

/** A result's parts and wires are those of its datapath file, unless synthesis made them. */
export function targetOfFocus(focus: Focus, run: Run | undefined): Target {
  if (focus.kind === 'line') return focus;
  if (focus.kind !== 'state') return { ...focus, file: generatedOf(run) ? undefined : run?.inputs.settings.datapath };
  const { state, row } = focus;
  return row === undefined ? { kind: 'state', name: state } : { kind: 'transition', state, row };
}

export function focusOfTarget(target: Target): Focus {
  if (target.kind === 'state') return { kind: 'state', state: target.name };
  return target.kind === 'transition' ? { kind: 'state', state: target.state, row: target.row } : target;
}

export function selectedTarget(): Target | undefined {
  const own = [...selectors].find(({ element }) => lastPane?.contains(element.current));
  const { focus, shownRun } = workbench();
  return own ? own.read.current() : focus && targetOfFocus(focus, shownRun);
}

/** `show` is to select the target and bring it into sight. It is called once the file's pane has been opened. */
export function useGoToTarget(file: string, show: (target: Target) => void): void {
  const { target } = useWanted();
  useEffect(() => {
    if (target?.file !== file) return;
    useWanted.setState({ target: undefined });
    show(target);
  });
}

const STATE_VIEWS = ['schedule', 'graph', 'table'];

export function goToTarget(target: Target): void {
  if (target.kind === 'line') {
    reveal({ kind: 'file', name: target.file, as: 'text', at: { line: target.line, column: 1 } });
  } else if (target.file !== undefined) {
    useWanted.setState({ target });
    reveal({ kind: 'file', name: target.file, as: 'drawing' });
  } else {
    const inSight = STATE_VIEWS.find((id) => document.querySelector(`[data-pane="view:${id}"]`)?.checkVisibility());
    const isDrawn = target.kind === 'part' || target.kind === 'wire';
    setFocus(focusOfTarget(target));
    reveal({ kind: 'view', id: isDrawn ? 'schematic' : (inSight ?? STATE_VIEWS[0]) });
  }
}
