// Edits a file's text, with its errors in place and its lines linked to the states that they run in.
import { setDiagnostics } from '@codemirror/lint';
import { EditorView } from '@codemirror/view';
import { type ReactNode, type RefObject, useEffect, useMemo, useRef, useState } from 'react';
import type { ProjectFile } from '../../electron/store/model.ts';
import { parseDatapath } from '../../engine/front/dp/parse.ts';
import { formatOf } from '../../engine/fsm/format.ts';
import { useAnnotations } from '../review/annotations.ts';
import { markComments } from '../review/gutter.ts';
import { useSelectedTarget } from '../review/selection.ts';
import { transfersOf, useLit } from '../state/highlight.ts';
import { fileNamed, isCurrent, type Reveal, useFile, useWorkbench } from '../state/store.ts';
import { changesBetween, offsetOf, textOf } from './difference.ts';
import { type Editor, focusAtCursor, openEditor } from './editing.ts';
import { litDatapathLines, litSourceLines, statesByLine } from './links.ts';
import { lightLines, nameStates } from './marks.ts';
import { liveMarks, runMarks } from './problems.ts';
import { isDatapath } from './setup.ts';

/** A half-typed word is not worth an error. */
const CHECK_AFTER_MS = 150;

/** An editor that is opened again must not go back to a place that was asked for long ago. */
const answered = new WeakSet<Reveal>();

function useProblems(editor: Editor | undefined, { name, text }: ProjectFile): void {
  const run = useWorkbench((state) => state.lastRun);
  // A datapath or a machine is checked as it changes; other files' marks follow the typing until the next run.
  const checked = isDatapath(name) || formatOf(name) ? text : undefined;
  useEffect(() => {
    if (!editor) return undefined;
    const { view } = editor;
    const marks = checked === undefined ? runMarks : liveMarks;
    const show = (): void => view.dispatch(setDiagnostics(view.state, marks(run, name, view.state.doc)));
    const timer = setTimeout(show, CHECK_AFTER_MS);
    return () => clearTimeout(timer);
  }, [editor, name, checked, run]);
}

function useStates(editor: Editor | undefined, name: string, current: boolean): void {
  const run = useWorkbench((state) => state.shownRun);
  useEffect(() => {
    if (!editor) return;
    const { doc } = editor.view.state;
    const byLine = statesByLine(transfersOf(run), name);
    const earlier = current || byLine.size === 0 ? doc : textOf(fileNamed(run?.inputs, name)?.text ?? '');
    editor.view.dispatch({ effects: nameStates(byLine, earlier, changesBetween(earlier, doc), doc) });
  }, [editor, name, run, current]);
}

function useLitLines(editor: Editor | undefined, { name, text }: ProjectFile, current: boolean): void {
  const lit = useLit();
  const focus = useWorkbench((state) => state.focus);
  const run = useWorkbench((state) => state.shownRun);
  const drawn = useWorkbench((state) => state.project?.settings.datapath === name);
  const lines = useMemo(() => {
    if (formatOf(name) && focus?.kind === 'line' && focus.file === name) return [focus.line];
    if (drawn && focus) return litDatapathLines(lit, focus, parseDatapath({ path: name, text }).datapath);
    return current && focus ? litSourceLines(lit, transfersOf(run), name) : [];
  }, [lit, focus, run, name, text, current, drawn]);
  const followed = useRef<typeof focus>(undefined);
  useEffect(() => {
    if (!editor) return;
    const { view, ownFocus } = editor;
    const effects = [lightLines(view.state.doc, lines)];
    if (lines.length > 0 && focus !== ownFocus && focus !== followed.current) {
      const first = offsetOf(view.state.doc, { line: Math.min(...lines), column: 1 });
      effects.push(EditorView.scrollIntoView(first, { yMargin: 80 }));
    }
    followed.current = focus;
    view.dispatch({ effects });
  }, [editor, lines, focus]);
}

function useReveal(editor: Editor | undefined, name: string): void {
  const reveal = useWorkbench((state) => state.reveal);
  useEffect(() => {
    if (!editor || reveal?.kind !== 'file' || reveal.name !== name || reveal.as === 'drawing') return;
    if (!reveal.at || answered.has(reveal)) return;
    answered.add(reveal);
    const { view } = editor;
    const anchor = offsetOf(view.state.doc, reveal.at);
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    // By then the shell has brought this pane to the front.
    requestAnimationFrame(() => view.focus());
  }, [editor, name, reveal]);
}

function useComments(editor: Editor | undefined, name: string, parent: RefObject<Element | null>): void {
  const annotations = useAnnotations();
  const { text } = useFile(name) ?? {};
  // In between, the markers move with the typing, of which the store has yet to hear.
  const settled = useWorkbench(({ unsaved }) => (unsaved === 0 ? text : undefined));
  useEffect(() => {
    if (settled !== undefined) editor?.view.dispatch({ effects: markComments(editor.view.state, name, annotations) });
  }, [editor, name, annotations, settled]);
  useSelectedTarget(parent, () => {
    if (!editor) return undefined;
    const { doc, selection } = editor.view.state;
    const focus = focusAtCursor(name, editor.view);
    if (focus?.kind === 'part' || focus?.kind === 'wire') return { ...focus, file: name };
    return { kind: 'line', file: name, line: doc.lineAt(selection.main.from).number };
  });
}

function FileEditor({ file }: { file: ProjectFile }): ReactNode {
  const { name } = file;
  const parent = useRef<HTMLDivElement>(null);
  const [editor, setEditor] = useState<Editor>();
  const current = useWorkbench((state) => isCurrent(state.shownRun, file));
  useEffect(() => {
    const opened = parent.current ? openEditor(name, parent.current) : undefined;
    setEditor(opened);
    return () => opened?.close();
  }, [name]);
  useProblems(editor, file);
  useStates(editor, name, current);
  useLitLines(editor, file, current);
  useReveal(editor, name);
  useComments(editor, name, parent);
  return <div ref={parent} className={current ? 'source' : 'source source-stale'} />;
}

export function SourceEditor({ file: name }: { file: string }): ReactNode {
  const file = useFile(name);
  return file ? <FileEditor key={name} file={file} /> : <div className="empty">{name} is not in the project.</div>;
}
