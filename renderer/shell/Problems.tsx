import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { type Diagnostic, formatPosition } from '../../engine/base/diagnostics.ts';
import { ExampleButton } from '../fsm/Findings.tsx';
import { isFinding, problemsOf } from '../fsm/problems.ts';
import { fileNamed, reveal, useWorkbench } from '../state/store.ts';

const ICONS = { error: CircleAlert, warning: TriangleAlert, note: Info };

export const countOf = (run: Pick<Run, 'diagnostics'> | undefined, wanted: Diagnostic['severity']): number =>
  run?.diagnostics.filter(({ severity }) => severity === wanted).length ?? 0;

function useProblems(): Diagnostic[] {
  const project = useWorkbench((state) => state.project);
  const run = useWorkbench((state) => state.lastRun);
  return useMemo(() => problemsOf(project, run), [project, run]);
}

export function ProblemCount(): ReactNode {
  const diagnostics = useProblems();
  const [errors, warnings] = [countOf({ diagnostics }, 'error'), countOf({ diagnostics }, 'warning')];
  if (errors + warnings === 0) return null;
  return <span className={`shell-count shell-${errors > 0 ? 'error' : 'warning'}`}>{errors + warnings}</span>;
}

function Problem({ severity, message, position }: Diagnostic): ReactNode {
  const isInProject = useWorkbench(({ project }) => fileNamed(project, position.file) !== undefined);
  // The host gives this place to a fault in the settings.
  const isSetting = !isInProject && position.file === 'settings';
  const Icon = ICONS[severity];
  return (
    <button
      type="button"
      className="shell-problem"
      disabled={!isInProject && !isSetting}
      onClick={() =>
        reveal(
          isSetting
            ? { kind: 'view', id: 'settings' }
            : { kind: 'file', name: position.file, as: 'text', at: position },
        )
      }
    >
      <Icon size={15} className={`shell-${severity}`} role="img" aria-label={severity} />
      <span>
        {message} <span className="shell-place">{isSetting ? 'Settings' : formatPosition(position)}</span>
      </span>
    </button>
  );
}

export function Problems(): ReactNode {
  const run = useWorkbench((state) => state.lastRun);
  const diagnostics = useProblems();
  if (diagnostics.length === 0) {
    if (!run) return <div className="empty">A run’s errors and warnings are listed here.</div>;
    return (
      <div className="empty">
        {run.result && <CircleCheck size={20} className="shell-good" />}
        {run.result ? 'The last run found no problems.' : run.headline}
      </div>
    );
  }
  const distinct = new Map(diagnostics.map((found) => [JSON.stringify(found), found]));
  return (
    <ul className="shell-list" aria-label="Problems">
      {[...distinct].map(([key, diagnostic]) => (
        <li key={key} className="fsm-problem">
          <Problem {...diagnostic} />
          {isFinding(diagnostic) && <ExampleButton finding={diagnostic} />}
        </li>
      ))}
    </ul>
  );
}
