import type { ComponentType, ReactElement } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { SourceLink } from './SourceLink.tsx';
import './results.css';

export function Errors({ run }: { run: Run }): ReactElement {
  const errors = run.diagnostics.filter(({ severity }) => severity === 'error');
  return (
    <ul className="results-list">
      {errors.length === 0 && <li>{run.headline}</li>}
      {errors.map(({ position, message }) => (
        <li key={JSON.stringify([position, message])}>
          <SourceLink run={run} at={position} /> {message}
        </li>
      ))}
    </ul>
  );
}

/** A failed run shows its errors in place of the view. */
export function needsResult(View: ComponentType<{ run: Run }>): ComponentType<{ run: Run }> {
  return ({ run }) =>
    run.result ? (
      <View run={run} />
    ) : (
      <div className="empty results-failed">
        <strong>Run {run.id} failed, so it has no result.</strong>
        <Errors run={run} />
      </div>
    );
}
