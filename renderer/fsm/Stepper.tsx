// Steps a machine in the Simulation pane: the inputs of the present cycle, what it does with them, and the waveform.
import { SkipBack, Square, StepBack, StepForward } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { COMMANDS } from '../../engine/base/commands.ts';
import { shownBits } from '../../engine/draw/states/graph.ts';
import type { Port } from '../../engine/fsm/model.ts';
import { attempt, Slip } from '../../engine/fsm/text/tokens.ts';
import { readBits } from '../../engine/fsm/values.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { RadixChoice, SimulationView } from '../simulation/SimulationView.tsx';
import { Waveform } from '../simulation/Waveform.tsx';
import { useFile, useWorkbench } from '../state/store.ts';
import { type Analysis, useAnalysis } from './sessions.ts';
import {
  goToCycle,
  resetStepper,
  setInput,
  startStepping,
  stepBy,
  stopStepping,
  useCycles,
  useStepper,
} from './stepping.ts';
import { type Cycle, wavesOf } from './walk.ts';
import './editor.css';

const [BACK_KEYS, FORWARD_KEYS] = [COMMANDS['simulation.back'].keys, COMMANDS['simulation.forward'].keys];

/** What is typed counts as soon as it is a value, so that the next step needs no Enter. */
function InputValue({ name, width, bits, cycle }: Port & { bits: string; cycle: number }): ReactNode {
  const [draft, setDraft] = useState<{ text: string; cycle: number; problem?: string }>();
  if (width === 1) {
    return (
      <button
        type="button"
        className="button fsm-bit"
        aria-label={name}
        aria-pressed={bits === '1'}
        onClick={() => setInput(name, bits === '1' ? '0' : '1')}
      >
        {name} <strong>{bits}</strong>
      </button>
    );
  }
  const type = (text: string): void => {
    const read = attempt(() => readBits({ text: text.trim(), start: 0 }, width));
    const problem = read instanceof Slip ? read.message : read.includes('-') ? 'each bit is 0 or 1' : undefined;
    if (typeof read === 'string' && !problem) setInput(name, read);
    setDraft({ text, cycle, problem });
  };
  const typed = draft?.cycle === cycle ? draft : undefined;
  return (
    <label className="fsm-input">
      {name}
      <input
        className="field"
        aria-label={name}
        aria-invalid={typed?.problem !== undefined}
        size={Math.max(4, shownBits(bits).length)}
        spellCheck={false}
        value={typed?.text ?? shownBits(bits)}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => type(target.value)}
        onBlur={() => setDraft(undefined)}
      />
      {typed?.problem && <small role="status">{typed.problem}</small>}
    </label>
  );
}

function doubtsOf({ machine, diagnostics, findings }: Analysis, cycles: Cycle[], at: number): string[] {
  const clashIn = ({ transitions: holding }: Cycle): boolean =>
    findings.some(({ kind, transitions }) => kind === 'overlap' && transitions.every((one) => holding.includes(one)));
  const clash = cycles.slice(0, at + 1).findIndex(clashIn);
  return [
    diagnostics.some(({ severity }) => severity === 'error') &&
      'The text has errors; this is what could be read of it.',
    cycles[0].state !== machine.reset && `This starts in ${cycles[0].state}, not at reset.`,
    clash >= 0 && `Transitions that disagree both hold in cycle ${clash}; the earlier is taken.`,
  ].filter((text) => text !== false);
}

function Stepper({ file }: { file: string }): ReactNode {
  const analysis = useAnalysis(file);
  const { machine } = analysis;
  const cycles = useCycles(file, machine);
  const at = useStepper((state) => state.cycle);
  const waves = useMemo(() => wavesOf(machine, cycles), [machine, cycles]);
  const now = cycles.at(at);
  const taken = now?.transition === null ? undefined : machine.transitions[now?.transition ?? -1];
  const outputs = machine.outputs.map(({ name }, index) => `${name}=${shownBits(now?.outputs[index] ?? '')}`).join(' ');
  const doubts = now ? doubtsOf(analysis, cycles, at) : [];
  return (
    <section className="simulation" aria-label={`Stepper of ${file}`}>
      <div className="toolbar fsm-stepper">
        <IconButton label="Stop stepping" icon={Square} onClick={stopStepping} />
        <IconButton label="Reset" title="Reset, and forget the inputs" icon={SkipBack} onClick={resetStepper} />
        <IconButton
          label="Step back"
          title={`Step back (${BACK_KEYS})`}
          icon={StepBack}
          disabled={at === 0}
          onClick={() => stepBy(-1)}
        />
        <IconButton
          label="Step forward"
          title={`Step forward (${FORWARD_KEYS})`}
          icon={StepForward}
          onClick={() => stepBy(1)}
        />
        <span className="simulation-divider" />
        <fieldset className="fsm-inputs" aria-label="Inputs">
          {now &&
            machine.inputs.map((port, index) => (
              <InputValue key={port.name} {...port} bits={now.inputs[index]} cycle={at} />
            ))}
        </fieldset>
        <span className="simulation-count">Cycle {at}</span>
        <RadixChoice />
      </div>
      {doubts.length > 0 && <div className="simulation-notes simulation-doubt">{doubts.join(' ')}</div>}
      {now ? (
        <>
          <div className="simulation-present" role="status" aria-label="This cycle">
            <strong>{now.state}</strong>
            <span className="simulation-muted">
              {taken
                ? `→ ${now.next}${taken.condition && ` when ${taken.condition}`}`
                : 'stays, as no transition holds'}
            </span>
            <span className="simulation-transfers" title={outputs}>
              {outputs}
            </span>
          </div>
          <Waveform trace={waves} cycle={at} moveCursor={goToCycle} />
        </>
      ) : (
        <div className="empty">{file} has no state yet.</div>
      )}
    </section>
  );
}

/** The stepper while a machine is in it, and otherwise the simulation of the shown run. */
export function SimulationPane(): ReactNode {
  const file = useFile(useStepper((state) => state.file))?.name;
  const source = useWorkbench(({ project }) =>
    project?.settings.flow === 'fsm' ? project.settings.sources[0] : undefined,
  );
  if (file !== undefined) return <Stepper file={file} />;
  if (source === undefined) return <SimulationView />;
  return (
    <div className="empty">
      Give the machine its inputs a cycle at a time, and see its state and outputs.
      <button type="button" className="button" onClick={() => startStepping(source)}>
        Step {source} ({FORWARD_KEYS})
      </button>
    </div>
  );
}
