import {
  CircleCheck,
  CirclePlus,
  Cpu,
  Download,
  FileText,
  type LucideIcon,
  Network,
  Spline,
  StepForward,
} from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import { counted } from '../../engine/base/wording.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { below, Menu } from '../shell/Menu.tsx';
import { buildRtl, commandsOf, showText } from './actions.ts';
import { changeMachine } from './changing.ts';
import { errorsFirst } from './Findings.tsx';
import { MANY_OUTPUTS } from './MachineTable.tsx';
import { isSame, subjectOf } from './selection.ts';
import { analysisNow, type Mode, selectIn, sessionOf, setSession, useAnalysis, useSession } from './sessions.ts';
import { startStepping } from './stepping.ts';

export const MODES: [Mode, string][] = [
  ['graph', 'Graph'],
  ['both', 'Both'],
  ['table', 'Table'],
];

/** Errors come first, and after the last comes the first again. */
export function selectNextFinding(file: string): void {
  const subjects = errorsFirst(analysisNow(file).findings).flatMap((finding) => subjectOf(finding) ?? []);
  const distinct = [...new Map(subjects.map((subject) => [JSON.stringify(subject), subject])).values()];
  const at = distinct.findIndex((subject) => isSame(subject, sessionOf(file).selection));
  selectIn(file, distinct.at((at + 1) % distinct.length));
}

function FindingCount({ file }: { file: string }): ReactNode {
  const { diagnostics, findings } = useAnalysis(file);
  const all = [...diagnostics, ...findings];
  const errors = all.filter(({ severity }) => severity === 'error').length;
  if (all.length === 0)
    return <CircleCheck size={15} className="fsm-sound" role="img" aria-label="The checks find nothing" />;
  return (
    <button
      type="button"
      className="button quiet"
      title="Go to the next finding (F8)"
      onClick={() => selectNextFinding(file)}
    >
      {errors > 0 && <span className="dp-error">{counted(errors, 'error')}</span>}
      {all.length > errors && <span className="dp-warning">{counted(all.length - errors, 'warning')}</span>}
    </button>
  );
}

function Search({ file, onDone }: { file: string; onDone(): void }): ReactNode {
  const { states } = useAnalysis(file).machine;
  const list = useId();
  const find = (text: string): void => {
    const wanted = text.trim().toLowerCase();
    const found =
      states.find(({ name }) => name === text) ?? states.find(({ name }) => name.toLowerCase().includes(wanted));
    if (wanted && found) selectIn(file, { state: found.name });
  };
  return (
    <div className="dp-search">
      <input
        className="field"
        aria-label="Find a state"
        placeholder="Find a state"
        list={list}
        spellCheck={false}
        onChange={({ target }) => find(target.value)}
        onBlur={({ target }) => Object.assign(target, { value: '' })}
        onKeyDown={({ key }) => key === 'Enter' && onDone()}
      />
      <datalist id={list}>
        {states.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </div>
  );
}

function Tool({
  icon: Icon,
  title,
  onClick,
  children,
}: {
  icon: LucideIcon;
  title: string;
  onClick(): void;
  children: string;
}): ReactNode {
  return (
    <button type="button" className="button quiet" title={title} aria-label={children} onClick={onClick}>
      <Icon size={15} />
      <span className="fsm-caption">{children}</span>
    </button>
  );
}

interface Props {
  file: string;
  /** Whether the `fsm` flow is the way to its hardware. */
  isPlain: boolean;
  onDone(): void;
}

export function Toolbar({ file, isPlain, onDone }: Props): ReactNode {
  const { machine, format } = useAnalysis(file);
  const { mode, filter } = useSession(file);
  const [menu, setMenu] = useState<{ x: number; y: number }>();
  const commands = commandsOf(file);
  return (
    <div className="toolbar fsm-toolbar" role="toolbar" aria-label="Machine">
      <div className="fsm-modes">
        {MODES.map(([each, title]) => (
          <button
            key={each}
            type="button"
            className="button"
            aria-pressed={each === mode}
            onClick={() => setSession(file, { mode: each })}
          >
            {title}
          </button>
        ))}
      </div>
      <Tool icon={CirclePlus} title="Add a state (N)" onClick={commands.state.run}>
        State
      </Tool>
      <Tool icon={Spline} title="Add a transition from the selected state (T)" onClick={commands.transition.run}>
        Transition
      </Tool>
      <IconButton
        icon={Network}
        label="Lay out afresh"
        title="Lay out all but the pinned states afresh (L)"
        disabled={commands.layout.disabled}
        onClick={commands.layout.run}
      />
      <Search file={file} onDone={onDone} />
      {mode !== 'graph' && machine.outputs.length > MANY_OUTPUTS && (
        <div className="dp-search">
          <input
            className="field"
            aria-label="Filter the outputs"
            placeholder="Filter the outputs"
            value={filter}
            onChange={({ target }) => setSession(file, { filter: target.value })}
          />
        </div>
      )}
      <span className="dp-spacer" />
      {format === 'kiss2' && (
        <button
          type="button"
          className="button"
          title="The first edit does this too"
          onClick={() => changeMachine(file, `Convert ${file}`, [])}
        >
          Convert to .fsm
        </button>
      )}
      <FindingCount file={file} />
      <Tool icon={StepForward} title="Step the machine with inputs" onClick={() => startStepping(file)}>
        Step
      </Tool>
      {isPlain && (
        <Tool icon={Cpu} title="Build this machine, and show its HDL" onClick={() => buildRtl(file)}>
          RTL
        </Tool>
      )}
      <IconButton
        icon={Download}
        label="Export"
        aria-haspopup="menu"
        onClick={({ currentTarget }) => setMenu(below(currentTarget))}
      />
      <Tool icon={FileText} title="Show as text" onClick={() => showText(file)}>
        Text
      </Tool>
      {menu && (
        <Menu
          label="Export"
          at={menu}
          items={[{ ...commands.svg, startsGroup: false }, commands.kiss2]}
          onClose={() => setMenu(undefined)}
        />
      )}
    </div>
  );
}
