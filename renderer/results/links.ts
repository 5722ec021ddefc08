// Ties a result view to the window's focus, or, within a comparison, to a focus of its own.
import { createContext, type KeyboardEvent, useCallback, useContext, useMemo, useRef } from 'react';
import type { Run } from '../../electron/store/model.ts';
import type { Selection } from '../schematic/types.ts';
import { type Lit, litBy, transfersOf } from '../state/highlight.ts';
import { type Focus, setFocus, useWorkbench } from '../state/store.ts';
import { isSameFocus, type Move, moved, type Row } from './rows.ts';

/** State names mean different things in different runs, so each side of a comparison keeps its own. */
export const OwnFocus = createContext<{ focus?: Focus; set(focus?: Focus): void } | undefined>(undefined);

export const useIsCompared = (): boolean => useContext(OwnFocus) !== undefined;

export interface Links {
  focus?: Focus;
  lit: Lit;
  set(focus?: Focus): void;
  /** Clears the focus if it is there already. It stays the same function. */
  toggle(focus: Focus): void;
}

export function useFocus(): Focus | undefined {
  const own = useContext(OwnFocus);
  return useWorkbench((state) => (own ?? state).focus);
}

export const selectionOf = (focus?: Focus): Selection => ({
  parts: focus?.kind === 'part' ? [focus.name] : [],
  wires: focus?.kind === 'wire' ? [focus.text] : [],
});

export function useLinks(run: Run): Links {
  const own = useContext(OwnFocus);
  const focus = useFocus();
  const set = own?.set ?? setFocus;
  const latest = useRef(focus);
  latest.current = focus;
  const toggle = useCallback((to: Focus) => set(isSameFocus(latest.current, to) ? undefined : to), [set]);
  const lit = useMemo(() => litBy(focus, transfersOf(run)), [focus, run]);
  return { focus, lit, set, toggle };
}

export const LIST_KEYS: Record<string, Move> = { ArrowUp: 'up', ArrowDown: 'down', Home: 'first', End: 'last' };

export function onFocusKey(event: KeyboardEvent, keys: Record<string, Move>, rows: Row[], { focus, set }: Links): void {
  const move = keys[event.key];
  if (event.ctrlKey || event.metaKey || event.altKey || (!move && event.key !== 'Escape')) return;
  event.preventDefault();
  set(move && moved(rows, focus, move));
}

/** For a data attribute that is either there or not. */
export const flag = (on: boolean): '' | undefined => (on ? '' : undefined);
