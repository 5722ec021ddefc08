// One of several pairs of files, side by side with their differences marked.
import { MergeView } from '@codemirror/merge';
import { EditorState } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import type { FilePair } from './figures.ts';

function remarkOn({ before, after }: FilePair): string {
  if (before === undefined) return 'only on the right';
  if (after === undefined) return 'only on the left';
  return before === after ? 'the same' : 'differs';
}

export function FileDiff({ pairs }: { pairs: FilePair[] }): ReactElement {
  const [chosen, choose] = useState<string>();
  const pair = pairs.find(({ label }) => label === chosen) ?? pairs.at(0);
  if (!pair) return <div className="empty">Neither run has any such files.</div>;
  return (
    <div className="results-view">
      <div className="toolbar">
        <select
          className="field results-choice"
          aria-label="File to compare"
          value={pair.label}
          onChange={({ target }) => choose(target.value)}
        >
          {pairs.map((each) => (
            <option key={each.label} value={each.label}>{`${each.label} (${remarkOn(each)})`}</option>
          ))}
        </select>
      </div>
      <Diff before={pair.before ?? ''} after={pair.after ?? ''} />
    </div>
  );
}

function Diff({ before, after }: { before: string; after: string }): ReactElement {
  const parent = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const side = (doc: string, label: string) => ({
      doc,
      extensions: [
        lineNumbers(),
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ 'aria-label': label }),
      ],
    });
    const view = new MergeView({
      a: side(before, 'The left file'),
      b: side(after, 'The right file'),
      parent: parent.current ?? undefined,
      collapseUnchanged: before === after ? undefined : { margin: 3, minSize: 6 },
      diffConfig: { scanLimit: 5000, timeout: 300 },
    });
    return () => view.destroy();
  }, [before, after]);
  return <div ref={parent} className="results-fill compare-diff" />;
}
