// The simulation: its controls, the inputs and outputs of each call, what the present cycle does, and the waveform.
import { ArrowRightToLine, Pause, Play, SkipBack, Square, StepBack, StepForward } from 'lucide-react';
import { type ReactElement, useEffect } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { COMMANDS } from '../../engine/base/commands.ts';
import type { Trace } from '../../engine/flows/trace.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { transfersOf } from '../state/highlight.ts';
import { canRun, startRun } from '../state/runs.ts';
import { useWorkbench } from '../state/store.ts';
import { type Form, firstProblem, loadForm, setBench, useBench } from './bench.ts';
import { CallList, NOUNS } from './CallList.tsx';
import { RADIXES, type Radix } from './radix.ts';
import { goTo, play, simulate, step, stop, toEndOfCall, toFirst } from './stepping.ts';
import { Waveform } from './Waveform.tsx';
import './simulation.css';

const [BACK_KEYS, FORWARD_KEYS] = [COMMANDS['simulation.back'].keys, COMMANDS['simulation.forward'].keys];

export function RadixChoice(): ReactElement {
  const radix = useBench((state) => state.radix);
  return (
    <select
      className="field"
      aria-label="Radix"
      value={radix}
      onChange={({ target }) => setBench({ radix: target.value as Radix })}
    >
      {Object.entries(RADIXES).map(([value, title]) => (
        <option key={value} value={value}>
          {title}
        </option>
      ))}
    </select>
  );
}

function Controls({ form }: { form: Form }): ReactElement {
  const simulation = useWorkbench((state) => state.simulation);
  const { calls, job, playing } = useBench();
  const isWrong = firstProblem(form, calls) !== undefined;
  const [cycle, last] = simulation ? [simulation.cycle, simulation.trace.cycles - 1] : [0, 0];
  return (
    <div className="toolbar">
      <button type="button" className="button primary" disabled={isWrong} onClick={simulate}>
        Simulate
      </button>
      <IconButton label="Stop" icon={Square} disabled={!simulation && !job} onClick={stop} />
      <span className="simulation-divider" />
      <IconButton label="First cycle" icon={SkipBack} disabled={isWrong || !simulation} onClick={toFirst} />
      <IconButton
        label="Step back"
        title={`Step back (${BACK_KEYS})`}
        icon={StepBack}
        disabled={isWrong || !simulation}
        onClick={() => step(-1)}
      />
      <IconButton
        label="Step forward"
        title={`Step forward (${FORWARD_KEYS})`}
        icon={StepForward}
        disabled={isWrong}
        onClick={() => step(1)}
      />
      <IconButton
        label={`End of the ${NOUNS[form.protocol]}`}
        icon={ArrowRightToLine}
        disabled={isWrong}
        onClick={toEndOfCall}
      />
      {playing ? (
        <IconButton label="Pause" icon={Pause} onClick={() => setBench({ playing: false })} />
      ) : (
        <IconButton label="Play" icon={Play} disabled={isWrong} onClick={play} />
      )}
      <input
        type="range"
        className="simulation-slider"
        aria-label="Cycle"
        max={last}
        value={cycle}
        disabled={!simulation}
        onChange={({ target }) => goTo(target.valueAsNumber)}
      />
      <span className="simulation-count" style={{ minWidth: `${9 + 2 * `${last}`.length}ch` }}>
        {simulation && `Cycle ${cycle} of ${last}`}
      </span>
      <RadixChoice />
    </div>
  );
}

function PresentCycle({ run, at }: { run: Run; at: Trace['steps'][number] }): ReactElement {
  const state = transfersOf(run)?.states.find(({ name }) => name === at.state);
  const row = at.row === undefined ? undefined : state?.rows.at(at.row);
  const conditions = Object.entries(row?.when ?? {}).map(([name, value]) => `${name} = ${Number(value)}`);
  const transfers = row?.transfers.map(({ text }) => text).join(';  ');
  return (
    <div className="simulation-present" role="status" aria-label="This cycle">
      <strong>{at.state}</strong>
      {row && (
        <span className="simulation-muted">
          → {row.next}
          {conditions.length > 0 && ` as ${conditions.join(', ')}`}
        </span>
      )}
      <span className="simulation-transfers" title={transfers}>
        {transfers || (row && <span className="simulation-muted">{state?.waits ? 'waiting' : 'no transfers'}</span>)}
      </span>
    </div>
  );
}

function Traced({ run }: { run: Run }): ReactElement {
  const simulation = useWorkbench((state) => state.simulation);
  const { calls, traced, job, refusal } = useBench();
  if (!simulation) {
    const advice = `Set the inputs and choose Simulate, or press ${FORWARD_KEYS} to step. The datapath then shows each cycle's values.`;
    return <div className="empty">{job ? 'Simulating…' : (refusal ?? advice)}</div>;
  }
  const { trace, cycle } = simulation;
  const staleness = calls === traced || job ? [] : ['The inputs have changed. Simulate again to see their effect.'];
  const notes = [...(refusal ? [refusal] : staleness), ...trace.notes];
  return (
    <>
      {notes.length > 0 && <div className="simulation-notes simulation-doubt">{notes.join(' ')}</div>}
      <PresentCycle run={run} at={trace.steps[cycle]} />
      <Waveform trace={trace} cycle={cycle} />
    </>
  );
}

function NoResult(): ReactElement {
  const ready = useWorkbench(({ project, job }) => canRun(project) && !job);
  const failed = useWorkbench(({ lastRun }) => lastRun?.status === 'failed');
  return (
    <div className="empty">
      {failed
        ? 'There is no hardware to simulate, since the synthesis failed.'
        : 'Once the design is synthesized, you can step through its hardware here.'}
      <button type="button" className="button" disabled={!ready} onClick={() => startRun()}>
        Synthesize
      </button>
    </div>
  );
}

export function SimulationView(): ReactElement {
  const run = useWorkbench((state) => state.shownRun);
  const connected = useWorkbench((state) => state.connected);
  const form = useBench((state) => state.form);
  const refusal = useBench((state) => state.refusal);
  useEffect(() => {
    if (run && connected) void loadForm(run);
  }, [run, connected]);
  if (!run) return <NoResult />;
  if (!form)
    return (
      <div className="empty">{refusal ? `This result cannot be simulated: ${refusal}` : 'Reading the design…'}</div>
    );
  return (
    <div className="simulation">
      <Controls form={form} />
      <CallList form={form} />
      <Traced run={run} />
    </div>
  );
}
