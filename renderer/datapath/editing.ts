// The state of one open drawing, and the way from a gesture to an edit of the project.
import { type RefObject, useEffect, useMemo, useRef, useState } from 'react';
import type { Change } from '../../electron/store/model.ts';
import { InputError } from '../../engine/base/diagnostics.ts';
import { emptyLayout, type Layout, type Point } from '../../engine/draw/layout.ts';
import { type Choice, type Selection, wiringChoices } from '../../engine/front/dp/edit.ts';
import { wireText } from '../../engine/front/dp/text.ts';
import type { SchematicHandle } from '../schematic/index.ts';
import { type EditOptions, edit } from '../state/edits.ts';
import { fileNamed, isCurrent, notify, setFocus, useFile, useWorkbench, workbench } from '../state/store.ts';
import { type Design, designOf, parsedText } from './design.ts';
import { type Gesture, NOTHING, type Sheet } from './gestures.ts';

/** A wire that waits for the user to say how it is to be made. */
export interface Question {
  source: string;
  sink: string;
  choices: Choice[];
  /** In the window. */
  at: Point;
}

export interface Editing {
  file: string;
  text: string;
  layout: Layout;
  design: Design;
  schematic: RefObject<SchematicHandle | null>;
  canvas: RefObject<HTMLDivElement | null>;
  selection: Selection;
  select(selection: Selection): void;
  /** The file as it is at this moment, which a handler may not have seen drawn yet. */
  sheet(): Sheet;
  /** Makes one edit of it, or tells the user why not. Says whether it was made. */
  perform(gesture: Gesture, options?: EditOptions): boolean;
  connect(source: string, sink: string, at: Point): void;
  question?: Question;
  answer(choice?: Choice): void;
  /** Whether the inspector is to put the keyboard in the selected part's name. */
  naming: boolean;
  setNaming(naming: boolean): void;
  focusCanvas(): void;
  /** The width that the user last gave a part. */
  lastWidth?: number;
}

const NO_LAYOUT = emptyLayout();

/** Why the work cannot be done, if it cannot. */
export function refusalOf(work: () => unknown): string | undefined {
  try {
    work();
    return undefined;
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    return thrown.diagnostics[0].message;
  }
}

/** Says whether the work was done; if not, the user has been told why. */
export function telling(work: () => void): boolean {
  const refusal = refusalOf(work);
  if (refusal !== undefined) notify('error', `Nothing was changed: ${refusal}`);
  return refusal === undefined;
}

/** The focus is about the shown run, so another datapath's drawing leaves it alone. */
function sharesFocus(file: string): boolean {
  return (workbench().shownRun?.inputs.settings.datapath ?? file) === file;
}

function focusOn({ parts, wires }: Selection): void {
  const kind = workbench().focus?.kind;
  if (parts.length + wires.length === 1) {
    setFocus(parts.length === 1 ? { kind: 'part', name: parts[0] } : { kind: 'wire', text: wires[0] });
  } else if (kind === 'part' || kind === 'wire') setFocus(undefined);
}

function useDesign(name: string): Design {
  const file = useFile(name);
  const text = file?.text ?? '';
  const parsed = useMemo(() => parsedText(text, name), [text, name]);
  const said = useWorkbench(({ lastRun }) => (isCurrent(lastRun, file) ? lastRun?.diagnostics : undefined));
  return useMemo(
    () =>
      designOf(
        parsed,
        said?.filter(({ position }) => position.file === name),
      ),
    [parsed, said, name],
  );
}

/** What is gone from the text, as after an undo, is not selected. */
function useSelection(
  file: string,
  { datapath }: Design,
): [Selection, (change: (before: Selection) => Selection) => void] {
  const [wanted, setWanted] = useState(NOTHING);
  const latest = useRef(wanted);
  const selection = useMemo(() => {
    const there = new Set([...datapath.parts.map(({ name }) => name), ...datapath.wires.map(wireText)]);
    const kept = (items: string[]): string[] => [...new Set(items)].filter((item) => there.has(item));
    return { parts: kept(wanted.parts), wires: kept(wanted.wires) };
  }, [datapath, wanted]);
  const change = (next: (before: Selection) => Selection): void => {
    latest.current = next(latest.current);
    setWanted(latest.current);
    if (sharesFocus(file)) focusOn(latest.current);
  };
  // A part or a wire that is picked out in another view is selected here.
  const focus = useWorkbench((state) => state.focus);
  useEffect(() => {
    if (!sharesFocus(file) || (focus?.kind !== 'part' && focus?.kind !== 'wire')) return;
    latest.current = focus.kind === 'part' ? { parts: [focus.name], wires: [] } : { parts: [], wires: [focus.text] };
    setWanted(latest.current);
  }, [file, focus]);
  return [selection, change];
}

export function useEditing(name: string): Editing {
  const { text = '', layout = NO_LAYOUT } = useFile(name) ?? {};
  const design = useDesign(name);
  const [selection, changeSelection] = useSelection(name, design);
  const [question, setQuestion] = useState<Question>();
  const [naming, setNaming] = useState(false);
  const [lastWidth, setLastWidth] = useState<number>();
  const schematic = useRef<SchematicHandle>(null);
  const canvas = useRef<HTMLDivElement>(null);

  const sheet = (): Sheet => {
    const file = fileNamed(workbench().project, name);
    return { name, text: file?.text ?? '', layout: file?.layout ?? NO_LAYOUT };
  };

  const perform = (gesture: Gesture, options?: EditOptions): boolean =>
    fileNamed(workbench().project, name) !== undefined &&
    telling(() => {
      const before = sheet();
      const { label, text = before.text, layout = before.layout, select, notice, width } = gesture(before);
      const changes: Change[] = [];
      if (text !== before.text) changes.push({ kind: 'text', name, text });
      if (JSON.stringify(layout) !== JSON.stringify(before.layout)) changes.push({ kind: 'layout', name, layout });
      edit(label, changes, options);
      if (select) changeSelection(select);
      if (width !== undefined) setLastWidth(width);
      if (notice) notify('info', notice);
    });

  const take = (choice: Choice, { source, sink, at }: Question): void => {
    if (choice.kind === 'fitted') connect(choice.source, sink, at);
    else perform((now) => ({ label: `Wire ${source} to ${sink}`, text: choice.apply(now.text) }));
  };

  const connect = (source: string, sink: string, at: Point): void => {
    telling(() => {
      const choices = wiringChoices(parsedText(sheet().text).datapath, source, sink);
      const asked = { source, sink, choices, at };
      if (choices.length === 1) take(choices[0], asked);
      else setQuestion(asked);
    });
  };

  const answer = (choice?: Choice): void => {
    setQuestion(undefined);
    if (choice && question) take(choice, question);
  };

  return {
    file: name,
    text,
    layout,
    design,
    schematic,
    canvas,
    selection,
    select: (next) => changeSelection(() => next),
    sheet,
    perform,
    connect,
    question,
    answer,
    naming,
    setNaming,
    lastWidth,
    focusCanvas: () => canvas.current?.querySelector<HTMLElement>('[role=application]')?.focus({ preventScroll: true }),
  };
}
