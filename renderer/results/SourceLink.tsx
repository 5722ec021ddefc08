import type { ReactElement } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { lineKey } from '../state/highlight.ts';
import { isCurrent, reveal, useFile } from '../state/store.ts';

interface Props {
  run: Run;
  at: { file: string; line: number; column?: number };
  /** Whether to show the line's number alone. */
  short?: boolean;
}

export function SourceLink({ run, at, short }: Props): ReactElement {
  const file = useFile(at.file);
  const place = lineKey(at);
  const caveat = file ? ' (the file has changed since this run)' : ' (the file is not in the project)';
  return (
    <button
      type="button"
      className="results-link"
      aria-label={place}
      title={place + (isCurrent(run, file) ? '' : caveat)}
      disabled={!file}
      onClick={(event) => {
        event.stopPropagation();
        reveal({ kind: 'file', name: at.file, as: 'text', at: { line: at.line, column: at.column ?? 1 } });
      }}
    >
      {short ? `:${at.line}` : place}
    </button>
  );
}
