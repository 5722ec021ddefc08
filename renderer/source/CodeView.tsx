// Shows a text that cannot be changed, such as generated HDL.
import { EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { type ReactNode, useEffect, useRef } from 'react';
import { changesBetween, textOf } from './difference.ts';
import { textSetup } from './setup.ts';

export function CodeView({ name, text }: { name: string; text: string }): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const shown = useRef<{ name: string; view: EditorView }>(undefined);
  useEffect(() => {
    if (shown.current?.name === name) {
      // The next run's version of the same file keeps the reader's place.
      const { view } = shown.current;
      view.dispatch({ changes: changesBetween(view.state.doc, textOf(text)) });
    } else if (parent.current) {
      shown.current?.view.destroy();
      const extensions = [textSetup(name), EditorState.readOnly.of(true)];
      shown.current = { name, view: new EditorView({ parent: parent.current, doc: text, extensions }) };
    }
  }, [name, text]);
  useEffect(
    () => () => {
      shown.current?.view.destroy();
      shown.current = undefined;
    },
    [],
  );
  return <div ref={parent} className="source" />;
}
