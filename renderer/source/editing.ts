// Makes the editor of one of the project's files. The project holds the text and its history; the editor holds neither.
import { autocompletion } from '@codemirror/autocomplete';
import { indentWithTab } from '@codemirror/commands';
import { indentOnInput } from '@codemirror/language';
import { lintGutter, lintKeymap } from '@codemirror/lint';
import { EditorState, Transaction } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, keymap, type ViewUpdate } from '@codemirror/view';
import { parseDatapath } from '../../engine/front/dp/parse.ts';
import { commentGutter } from '../review/gutter.ts';
import { edit, redo, undo } from '../state/edits.ts';
import { type Focus, fileNamed, setFocus, useWorkbench, workbench } from '../state/store.ts';
import { changesBetween, textOf } from './difference.ts';
import { focusInDatapath } from './links.ts';
import { lineMarks } from './marks.ts';
import { isDatapath, textSetup } from './setup.ts';

export interface Editor {
  view: EditorView;
  /** The focus that the user last set from here, which the editor must not scroll after. */
  ownFocus?: Focus;
  close(): void;
}

export function focusAtCursor(name: string, { state }: Pick<ViewUpdate, 'state'>): Focus | undefined {
  const { head } = state.selection.main;
  const { number: line, from } = state.doc.lineAt(head);
  if (!isDatapath(name)) return { kind: 'line', file: name, line };
  const { datapath } = parseDatapath({ path: name, text: state.doc.toString() });
  return focusInDatapath(datapath, { line, column: head - from + 1 });
}

function report(editor: Editor, name: string, update: ViewUpdate): void {
  const { transactions, state } = update;
  if (transactions.some((one) => one.docChanged && !one.annotation(Transaction.remote)))
    edit(`Type in ${name}`, [{ kind: 'text', name, text: state.doc.toString() }], { joinKey: `type ${name}` });
  if (!transactions.some((one) => one.isUserEvent('select'))) return;
  const focus = focusAtCursor(name, update);
  if (JSON.stringify(focus) === JSON.stringify(workbench().focus)) return;
  editor.ownFocus = focus;
  setFocus(focus);
}

/** The browser's own undo, as in its context menu, would garble the text. */
const projectHistory = EditorView.domEventHandlers({
  beforeinput({ inputType }) {
    if (inputType === 'historyUndo') undo();
    if (inputType === 'historyRedo') redo();
    return inputType.startsWith('history');
  },
});

export function openEditor(name: string, parent: HTMLElement): Editor {
  const view = new EditorView({
    parent,
    doc: fileNamed(workbench().project, name)?.text,
    extensions: [
      lintGutter(),
      textSetup(name),
      commentGutter,
      lineMarks,
      highlightActiveLineGutter(),
      indentOnInput(),
      isDatapath(name) ? autocompletion({ icons: false }) : [],
      keymap.of([indentWithTab, ...lintKeymap]),
      projectHistory,
      EditorState.readOnly.of(workbench().isReadOnly === true),
      EditorView.updateListener.of((update) => report(editor, name, update)),
    ],
  });
  // Not through React, whose later render could bring a text from before the latest keystroke.
  const unsubscribe = useWorkbench.subscribe(({ project }, before) => {
    const text = fileNamed(project, name)?.text;
    if (text === undefined || text === fileNamed(before.project, name)?.text) return;
    const changes = changesBetween(view.state.doc, textOf(text));
    if (!changes.empty) view.dispatch({ changes, annotations: Transaction.remote.of(true) });
  });
  const editor: Editor = {
    view,
    close() {
      unsubscribe();
      view.destroy();
    },
  };
  return editor;
}
