// Across the state editor, for a controller: whether it is in use, and what the latest check made of it.
import { CircleAlert, CircleCheck, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Run } from '../../electron/store/model.ts';
import type { Diagnostic } from '../../engine/base/diagnostics.ts';
import { counted } from '../../engine/base/wording.ts';
import { differenceIn } from '../../engine/flows/datapath/edited/difference.ts';
import type { DatapathReport } from '../../engine/flows/datapath/report.ts';
import type { PanelProps } from '../fsm/extensions.ts';
import { selectionAt } from '../fsm/selection.ts';
import { exportResult } from '../shell/actions.ts';
import { isOutdated } from '../shell/files.ts';
import { startRun } from '../state/runs.ts';
import { reveal, useWorkbench } from '../state/store.ts';
import { chooseController, inUse, startAgain } from './actions.ts';
import { DifferenceView } from './DifferenceView.tsx';
import './controller.css';

const MOST_SHOWN = 3;
const ICONS = { good: CircleCheck, warning: CircleAlert, error: CircleX };

interface Verdict {
  tone?: keyof typeof ICONS;
  text: string;
}

function verdictOf({ result, diagnostics }: Run): Verdict {
  if (!result) {
    const what = differenceIn(diagnostics) ? 'It differs from the behaviour' : 'It cannot be built';
    return { tone: 'error', text: `${what}, so there is no RTL for it.` };
  }
  const { verification, edited } = result.report as DatapathReport;
  if (verification.status !== 'passed') return { tone: 'warning', text: `Not checked: ${verification.reason}.` };
  const changed = `${counted(edited?.changed.length ?? 0, 'row')} changed`;
  return { tone: 'good', text: `Passed: it agrees with the behaviour in every sample run; ${changed}.` };
}

function Act({ onClick, title, children }: { onClick(): unknown; title?: string; children: string }): ReactNode {
  return (
    <button type="button" className="button" title={title} onClick={() => void onClick()}>
      {children}
    </button>
  );
}

function Remarks({ remarks, file, machine, select }: PanelProps & { remarks: Diagnostic[] }): ReactNode {
  const show = ({ position }: Diagnostic): void => {
    const selection = position.file === file ? selectionAt(machine, position.line) : undefined;
    if (selection) select(selection);
    else reveal({ kind: 'file', name: position.file, as: 'text', at: position });
  };
  return (
    <ul className="controller-remarks">
      {remarks.slice(0, MOST_SHOWN).map((remark) => (
        <li key={`${remark.position.line} ${remark.message}`} data-tone={remark.severity}>
          <button type="button" className="shell-link" onClick={() => show(remark)}>
            {remark.position.file}:{remark.position.line}
          </button>{' '}
          {remark.message}
        </li>
      ))}
      {remarks.length > MOST_SHOWN && (
        <li>
          <button type="button" className="shell-link" onClick={() => reveal({ kind: 'view', id: 'problems' })}>
            {remarks.length - MOST_SHOWN} more in Problems
          </button>
        </li>
      )}
    </ul>
  );
}

export function Banner(props: PanelProps): ReactNode {
  const { project, lastRun, shownRun, job } = useWorkbench();
  const { file } = props;
  if (!project) return null;
  if (inUse(project.settings) !== file) {
    const { flow, sources, datapath } = project.settings;
    const isMachine = flow === 'fsm';
    return (
      <section className="controller-banner" aria-label="Controller check">
        <header>
          <span>
            This controller is kept, but runs do not use it.
            {isMachine && ` Make its behaviour the source, in place of ${sources[0]}.`}
          </span>
          {datapath && !isMachine && <Act onClick={() => chooseController(file)}>Use this controller</Act>}
        </header>
      </section>
    );
  }
  const run = lastRun && !isOutdated(lastRun, project) ? lastRun : undefined;
  const { tone, text }: Verdict = run ? verdictOf(run) : { text: job ? 'Checking…' : 'Not checked since it changed.' };
  const Icon = tone && ICONS[tone];
  const difference = run && differenceIn(run.diagnostics);
  // The difference is shown in full, in place of its error and the notes on that.
  const remarks = (run?.diagnostics ?? []).filter(({ severity, position }) =>
    severity === 'warning' ? position.file === file : severity === 'error' && !difference,
  );
  return (
    <section className="controller-banner" aria-label="Controller check">
      <header data-tone={tone}>
        {Icon && <Icon size={15} />}
        <span role="status" title={text}>
          {text}
        </span>
        {!run && !job && <Act onClick={startRun}>Check now</Act>}
        {run?.result && run.id === shownRun?.id && <Act onClick={exportResult}>Export RTL…</Act>}
        <Act onClick={() => chooseController()} title="Runs synthesize the controller again. This file is kept.">
          Back to synthesis
        </Act>
        <Act onClick={startAgain} title="Synthesize, and edit that controller in a new file. This file is kept.">
          Start again
        </Act>
      </header>
      {difference && <DifferenceView key={run.id} file={file} difference={difference} />}
      {remarks.length > 0 && <Remarks {...props} remarks={remarks} />}
    </section>
  );
}
