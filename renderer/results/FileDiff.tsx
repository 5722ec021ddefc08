// One of several pairs of files, side by side with their differences marked.
import { MergeView } from '@codemirror/merge';
import { EditorState } from '@codemirror/state';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { textSetup } from '../source/setup.ts';
import type { FilePair } from './figures.ts';

function remarkOn({ before, after }: FilePair): string {
  if (before === undefined) return 'only on the right';
  if (after === undefined) return 'only on the left';
  return before === after ? 'the same' : 'differs';
}

export function FileDiff({ pairs }: { pairs: FilePair[] }): ReactElement {
  const [chosen, choose] = useState<string>();
  const pair = pairs.find(({ label }) => label === chosen) ?? pairs.at(0);
  if (!pair) return <div className="empty">Neither side has any such files.</div>;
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
      <Diff name={pair.label} before={pair.before ?? ''} after={pair.after ?? ''} />
    </div>
  );
}

function Diff({ name, before, after }: { name: string; before: string; after: string }): ReactElement {
  const parent = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const extensions = [textSetup(name), EditorState.readOnly.of(true)];
    const view = new MergeView({
      a: { doc: before, extensions },
      b: { doc: after, extensions },
      parent: parent.current ?? undefined,
      collapseUnchanged: before === after ? undefined : { margin: 3, minSize: 6 },
      diffConfig: { scanLimit: 5000, timeout: 300 },
    });
    return () => view.destroy();
  }, [name, before, after]);
  return <div ref={parent} className="source results-fill compare-diff" />;
}
