// A flow's result view, and what stands in its place while there is nothing to show.
import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { optionsAfter } from '../../engine/flows/choice.ts';
import { ResultBar } from '../controller/ResultBar.tsx';
import { RESULT_VIEWS } from '../results/views.ts';
import { edit } from '../state/edits.ts';
import { startRun } from '../state/runs.ts';
import { reveal, useWorkbench } from '../state/store.ts';
import { importFiles } from './actions.ts';
import { isOutdated, type KindName, type Role, roleOf, using } from './files.ts';
import { askNewFile } from './NewFile.tsx';

function Step({ onClick, children }: { onClick(): void; children: ReactNode }): ReactNode {
  return (
    <button type="button" className="button" onClick={onClick}>
      {children}
    </button>
  );
}

const NewFileStep = ({ kind, children }: { kind: KindName; children: ReactNode }): ReactNode => (
  <Step onClick={() => askNewFile(kind)}>{children}</Step>
);

/** Offers a file that the project has but does not use. */
function UseStep({ as }: { as: Role }): ReactNode {
  const project = useWorkbench((state) => state.project);
  const name = project?.files.find((file) => roleOf(file.name) === as)?.name;
  if (!project || !name) return null;
  return <Step onClick={() => edit(`Use ${name}`, [using(project.settings, name, as, true)])}>Use {name}</Step>;
}

function Advice({ title, text, children }: { title: string; text?: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty shell-advice">
      <strong>{title}</strong>
      {text && <p>{text}</p>}
      <div>{children}</div>
    </div>
  );
}

export function NoEditor(): ReactNode {
  const hasFiles = useWorkbench(({ project }) => Boolean(project?.files.length));
  return (
    <Advice
      title={hasFiles ? 'No file is open' : 'This project is empty'}
      text={
        hasFiles
          ? 'Choose one under Files, or add another.'
          : 'Write in C or VHDL what the hardware should do. Draw its datapath too, or leave that to Kumiko.'
      }
    >
      <NewFileStep kind="datapath">New datapath</NewFileStep>
      <NewFileStep kind="c">New C file</NewFileStep>
      <NewFileStep kind="vhdl">New VHDL file</NewFileStep>
      <NewFileStep kind="machine">New state machine</NewFileStep>
      <Step onClick={importFiles}>Import files…</Step>
    </Advice>
  );
}

function NoResult(): ReactNode {
  const { project, lastRun, job } = useWorkbench();
  if (!project?.settings.sources.length) {
    return (
      <Advice title="There is no behaviour yet" text="A run needs a source in C or VHDL that says what to compute.">
        <UseStep as="source" />
        <NewFileStep kind="c">Write it in C</NewFileStep>
        <NewFileStep kind="vhdl">Write it in VHDL</NewFileStep>
      </Advice>
    );
  }
  if (lastRun?.status === 'failed') {
    const lacksDatapath = !project.settings.datapath && lastRun.headline.includes('needs a datapath');
    const settings = { flow: 'hls', options: optionsAfter(project.settings, 'hls') };
    const generate = (): void => edit('Change the flow', [{ kind: 'settings', settings }]);
    return (
      <Advice title="No result yet" text={lastRun.headline}>
        {lacksDatapath && <UseStep as="datapath" />}
        {lacksDatapath && <NewFileStep kind="datapath">Draw a datapath</NewFileStep>}
        {lacksDatapath && <Step onClick={generate}>Let Kumiko build it</Step>}
        <Step onClick={() => reveal({ kind: 'view', id: 'problems' })}>Show the problems</Step>
      </Advice>
    );
  }
  if (job) return <Advice title="Synthesizing…" />;
  return (
    <Advice title="No result yet" text="The result of a run shows here.">
      <Step onClick={() => void startRun()}>Synthesize now</Step>
    </Advice>
  );
}

function OutdatedBanner(): ReactNode {
  const { project, shownRun, lastRun, job } = useWorkbench();
  if (!project || !shownRun || !isOutdated(shownRun, project)) return null;
  const hasFailed = lastRun?.status === 'failed' && !isOutdated(lastRun, project);
  // An automatic run is about to replace the result, and a banner would flicker at each key.
  if (project.settings.autoRun && job && lastRun === shownRun) return null;
  return (
    <div className="shell-banner">
      <History size={13} />
      <span>This is run {shownRun.id}. The project has changed since.</span>
      <button
        type="button"
        className="shell-link"
        onClick={() => (hasFailed ? reveal({ kind: 'view', id: 'problems' }) : void startRun())}
      >
        {hasFailed ? 'See why the last run failed' : 'Run again'}
      </button>
    </div>
  );
}

export function ResultPane({ id }: { id: string }): ReactNode {
  const run = useWorkbench((state) => state.shownRun);
  const View = run && RESULT_VIEWS[run.flow]?.find((view) => view.id === id)?.View;
  if (!run || !View) return <NoResult />;
  return (
    <div className="shell-column">
      <div className="shell-fill">
        <View run={run} />
      </div>
      <ResultBar run={run} view={id} />
      <OutdatedBanner />
    </div>
  );
}
