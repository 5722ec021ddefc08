// What can be done to the selection, from the keyboard, the context menu and the inspector alike.
import { useEffect } from 'react';
import { COMMANDS } from '../../engine/base/commands.ts';
import { boundsOf } from '../../engine/draw/geometry.ts';
import type { Point } from '../../engine/draw/layout.ts';
import type { Pasted, Selection } from '../../engine/front/dp/edit.ts';
import { sourceText, wireText } from '../../engine/front/dp/text.ts';
import { commentOnSelection } from '../review/actions.tsx';
import type { MenuItem } from '../shell/Menu.tsx';
import { notify, reveal } from '../state/store.ts';
import type { Editing } from './editing.ts';
import * as gestures from './gestures.ts';
import { roomFor } from './room.ts';

/** For where the page may not read the system's clipboard. */
let lastCopied = '';
/** Where the parts on the clipboard were cut from, until they are pasted. */
let lastCut: { file: string; corner?: Point } | undefined;

export const isTyping = (target: EventTarget | null): boolean =>
  target instanceof Element && target.matches('input:not([type=checkbox]), textarea, select');

export function showText({ file }: Editing, at?: { line: number; column: number }): void {
  reveal({ kind: 'file', name: file, as: 'text', at });
}

/** The sources of the selected wires, as the layout names them. */
export function selectedSources({ design, selection }: Editing): string[] {
  const chosen = new Set(selection.wires);
  return design.datapath.wires.filter((wire) => chosen.has(wireText(wire))).map(({ source }) => sourceText(source));
}

export function selectedPosition({
  design: { datapath },
  selection,
}: Editing): { line: number; column: number } | undefined {
  const part = datapath.parts.find(({ name }) => name === selection.parts[0]);
  return (part ?? datapath.wires.find((wire) => wireText(wire) === selection.wires[0]))?.position;
}

function cornerOfSelection({ selection: { parts }, layout }: Editing): Point | undefined {
  const places = Object.entries(layout.parts).flatMap(([name, place]) => (parts.includes(name) ? [place] : []));
  return places.length > 0 ? boundsOf(places) : undefined;
}

function pasteText(editing: Editing, text: string, near?: Point, verb?: string): void {
  const wasCut = !near && lastCut?.file === editing.file && text.replaceAll('\r', '') === lastCopied;
  const home = wasCut ? lastCut?.corner : undefined;
  const wanted = near ?? home ?? editing.schematic.current?.pointAtCentre() ?? { x: 0, y: 0 };
  const origin = (pasted: Pasted): Point => roomFor(pasted, editing.sheet().layout, wanted, home !== undefined);
  if (editing.perform(gestures.paste(text, origin, verb))) lastCut = undefined;
}

function takeCopy(editing: Editing, cut: boolean): string {
  lastCopied = gestures.copied(editing.sheet(), editing.selection.parts);
  lastCut = cut ? { file: editing.file, corner: cornerOfSelection(editing) } : undefined;
  if (cut) editing.perform(gestures.remove(editing.selection, 'Cut'));
  editing.focusCanvas();
  return lastCopied;
}

function duplicate(editing: Editing): void {
  pasteText(
    editing,
    gestures.copied(editing.sheet(), editing.selection.parts),
    cornerOfSelection(editing),
    'Duplicate as',
  );
}

type CommandName =
  'rename' | 'labels' | 'unpin' | 'text' | 'comment' | 'cut' | 'copy' | 'paste' | 'duplicate' | 'delete' | 'all';

/** `at` is where in the drawing a paste is to go. */
export function commandsOf(editing: Editing, at?: Point): Record<CommandName, MenuItem> {
  const { selection, layout, design, perform } = editing;
  const { parts, wires } = selection;
  const hasParts = parts.length > 0;
  const count = parts.length + wires.length;
  const sources = selectedSources(editing);
  const labelled = sources.length > 0 && sources.every((source) => layout.labelled.includes(source));
  const copy = (cut: boolean) => (): void => {
    navigator.clipboard.writeText(takeCopy(editing, cut)).catch(() => notify('info', 'Copied for this window only'));
  };
  const paste = async (): Promise<void> =>
    pasteText(editing, await navigator.clipboard.readText().catch(() => lastCopied), at);
  const everything = (): Selection => ({
    parts: design.datapath.parts.map(({ name }) => name),
    wires: design.datapath.wires.map(wireText),
  });
  const remove = (): void => {
    perform(gestures.remove(selection));
    editing.focusCanvas();
  };
  return {
    rename: { title: 'Rename', keys: 'F2', disabled: !hasParts || count > 1, run: () => editing.setNaming(true) },
    labels: {
      title: labelled ? 'Show as wires' : 'Show as labels',
      disabled: wires.length === 0,
      run: () => perform(gestures.showAsLabels(sources, !labelled)),
    },
    unpin: {
      title: 'Unpin',
      disabled: !parts.some((name) => layout.pinned.includes(name)),
      run: () => perform(gestures.unpin(parts)),
    },
    text: { title: 'Show in the text', run: () => showText(editing, selectedPosition(editing)) },
    comment: { title: 'Comment', keys: COMMANDS['comment.add'].keys, disabled: count !== 1, run: commentOnSelection },
    cut: { title: 'Cut', keys: 'CmdOrCtrl+X', disabled: !hasParts, startsGroup: true, run: copy(true) },
    copy: { title: 'Copy', keys: 'CmdOrCtrl+C', disabled: !hasParts, run: copy(false) },
    paste: { title: 'Paste', keys: 'CmdOrCtrl+V', run: paste },
    duplicate: { title: 'Duplicate', keys: 'CmdOrCtrl+D', disabled: !hasParts, run: () => duplicate(editing) },
    delete: { title: 'Delete', keys: 'Delete', disabled: count === 0, run: remove },
    all: {
      title: 'Select all',
      keys: 'CmdOrCtrl+A',
      startsGroup: true,
      run: () => editing.select(everything()),
    },
  };
}

/** The clipboard's events need no permission, and come from native menus too. They go to the document, not the canvas. */
export function useClipboard(editing: Editing): void {
  useEffect(() => {
    const handle = (event: ClipboardEvent): void => {
      const { activeElement } = document;
      const isMine = editing.canvas.current?.closest('.dp-editor')?.contains(activeElement) && !isTyping(activeElement);
      if (!isMine || !event.clipboardData) return;
      if (event.type === 'paste') pasteText(editing, event.clipboardData.getData('text/plain'));
      else if (editing.selection.parts.length === 0) return;
      else event.clipboardData.setData('text/plain', takeCopy(editing, event.type === 'cut'));
      event.preventDefault();
    };
    const types = ['copy', 'cut', 'paste'] as const;
    for (const type of types) document.addEventListener(type, handle);
    return () => {
      for (const type of types) document.removeEventListener(type, handle);
    };
  });
}
