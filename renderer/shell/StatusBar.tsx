import { Check, CircleAlert, CircleCheck, Info, Unplug, X } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { counted } from '../../engine/base/wording.ts';
import { dismiss, type Notice, reveal, useWorkbench } from '../state/store.ts';
import { isOutdated } from './files.ts';
import { IconButton } from './IconButton.tsx';
import { countOf } from './Problems.tsx';

const INFO_SHOWN_MS = 6000;

function Outcome(): ReactNode {
  const { lastRun, project } = useWorkbench();
  if (!lastRun || !project) return null;
  const [errors, warnings] = [countOf(lastRun, 'error'), countOf(lastRun, 'warning')];
  const Icon = lastRun.result ? CircleCheck : CircleAlert;
  return (
    <button
      type="button"
      className="shell-outcome"
      title="Show the problems"
      onClick={() => reveal({ kind: 'view', id: 'problems' })}
    >
      <Icon size={13} className={lastRun.result ? 'shell-good' : 'shell-error'} />
      {errors > 0 && <span className="shell-error">{counted(errors, 'error')}</span>}
      {warnings > 0 && <span className="shell-warning">{counted(warnings, 'warning')}</span>}
      <span className="shell-name">{lastRun.headline}</span>
      {isOutdated(lastRun, project) && <span>(before the last edit)</span>}
    </button>
  );
}

function Storage(): ReactNode {
  const { connected, unsaved, project } = useWorkbench();
  if (!connected) {
    return (
      <span className="shell-error">
        <Unplug size={13} /> Not connected{unsaved > 0 && `: ${counted(unsaved, 'edit')} waiting`}
      </span>
    );
  }
  if (!project) return null;
  return (
    <span title={project.path}>
      {unsaved === 0 && <Check size={13} />}
      {unsaved > 0 ? 'Saving…' : 'Saved'}
    </span>
  );
}

export function StatusBar(): ReactNode {
  const job = useWorkbench((state) => state.job);
  return (
    <footer className="shell-status">
      <Outcome />
      <div>
        {job && (
          <span>
            {job.progress?.stage ?? 'starting'}…
            <progress aria-label="Progress of the run" value={job.progress?.fraction} />
          </span>
        )}
        <Storage />
      </div>
    </footer>
  );
}

/** An error stays until it is dismissed. */
function Toast({ id, severity, text }: Notice): ReactNode {
  useEffect(() => {
    const timer = severity === 'info' ? setTimeout(() => dismiss(id), INFO_SHOWN_MS) : undefined;
    return () => clearTimeout(timer);
  }, [id, severity]);
  return (
    <div className="shell-toast" role={severity === 'error' ? 'alert' : 'status'}>
      {severity === 'error' ? (
        <CircleAlert size={15} className="shell-error" />
      ) : (
        <Info size={15} className="shell-note" />
      )}
      <p>{text}</p>
      <IconButton icon={X} label="Dismiss" onClick={() => dismiss(id)} />
    </div>
  );
}

export function Toasts(): ReactNode {
  const notices = useWorkbench((state) => state.notices);
  return (
    <div className="shell-toasts">
      {notices.map((notice) => (
        <Toast key={notice.id} {...notice} />
      ))}
    </div>
  );
}
