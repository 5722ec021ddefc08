// Two runs or snapshots of any flow, or one and the present, side by side.
import { ArrowLeftRight } from 'lucide-react';
import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import type { Project } from '../../electron/store/model.ts';
import { compareDesigns, machinePairs } from '../../engine/review/compare.ts';
import type { DesignFile, ItemChange } from '../../engine/review/model.ts';
import { Annotated, changesOn } from '../review/annotations.ts';
import { Changes, Legend } from '../review/Changes.tsx';
import { focusOfTarget, useSelectedTarget } from '../review/selection.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { type Focus, useWorkbench } from '../state/store.ts';
import { ComparedDrawing } from './ComparedDrawing.tsx';
import { ComparedMachine } from './ComparedMachine.tsx';
import { FileDiff } from './FileDiff.tsx';
import {
  changeText,
  type Difference,
  figureDifferences,
  inputPairs,
  numberText,
  outputPairs,
  settingDifferences,
} from './figures.ts';
import { OwnFocus } from './links.ts';
import { Errors } from './needsResult.tsx';
import { chooseSides, loadPair, PRESENT, type Side, type SideKey, sidesOf, useChosenSides } from './sides.ts';
import { RESULT_VIEWS } from './views.ts';
import './compare.css';

type Pair = [Side, Side];

const SCHEMATIC = 'Schematic';
const GRAPH = 'State graph';
/** The present is fetched again once the typing pauses. */
const PAUSE_MS = 300;

export function CompareView(): ReactElement {
  const project = useWorkbench((state) => state.project);
  if (project && (project.runs.length >= 2 || project.snapshots.length > 0))
    return <Chosen key={project.path} project={project} />;
  return (
    <div className="empty">
      <strong>Comparing takes two runs, or a snapshot</strong>
      Change the datapath, the source or a setting, and synthesize again. Every run is kept with its inputs.
    </div>
  );
}

function Chosen({ project }: { project: Project }): ReactElement {
  const shownId = useWorkbench(({ shownRun }) => shownRun?.id);
  const keys = useChosenSides();
  const [{ pair, failure }, setOutcome] = useState<{ pair?: Pair; failure?: string }>({});
  const present = pair?.some(({ key }) => key === PRESENT) && [
    project.files.map(({ name, text, layout }) => [name, text, layout]),
    project.settings,
  ];
  const asked = JSON.stringify([shownId, keys, project.runs.length, project.snapshots]);
  const edited = JSON.stringify(present);
  const lastAsked = useRef('');
  useEffect(() => {
    let isWanted = true;
    const load = (): unknown =>
      loadPair(keys).then(
        (loaded) => isWanted && setOutcome({ pair: loaded }),
        ({ message }: Error) => isWanted && setOutcome({ failure: message }),
      );
    const timer = setTimeout(load, asked === lastAsked.current ? PAUSE_MS : 0);
    lastAsked.current = asked;
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [asked, edited]);
  if (!pair) return <div className="empty">{failure ?? 'Fetching the two…'}</div>;

  const [left, right] = pair.map(({ key }) => key);
  const choice = (label: string, own: SideKey, other: SideKey, keysWith: (key: SideKey) => SideKey[]): ReactElement => {
    const offered = sidesOf(project).filter(({ key, isNoise }) => key !== other && (key === own || !isNoise));
    return (
      <select
        className="field results-choice"
        aria-label={label}
        value={own}
        onChange={({ target }) => chooseSides(keysWith(offered[target.selectedIndex].key))}
      >
        {offered.map(({ key, text }) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    );
  };
  return (
    <div className="results-view">
      <div className="toolbar compare-runs">
        {choice('Left side', left, right, (key) => [key, right])}
        <IconButton icon={ArrowLeftRight} label="Swap the sides" onClick={() => chooseSides([right, left])} />
        {choice('Right side', right, left, (key) => [left, key])}
      </div>
      <Comparison pair={pair} />
    </div>
  );
}

/** `without` names the aspects that are left out. */
export function Comparison({ pair, without }: { pair: Pair; without?: string[] }): ReactElement {
  const [{ aspect, picked }, show] = useState<{ aspect: string; picked?: ItemChange }>({ aspect: 'Changes' });
  const comparison = useMemo(() => compareDesigns(...pair), [pair]);
  const frame = useRef<HTMLDivElement>(null);
  // What is chosen here is not of the present project, so it takes no comment.
  useSelectedTarget(frame, () => undefined);
  const viewTitles = pair.flatMap(({ flow }) => RESULT_VIEWS[flow] ?? []).map(({ title }) => title);
  const machines = useMemo(() => machinePairs(pair), [pair]);
  const hasSchematic = viewTitles.includes(SCHEMATIC) || pair.some(({ inputs }) => inputs.settings.datapath);
  const drawings = [
    hasSchematic ? SCHEMATIC : [],
    viewTitles.includes(GRAPH) ? GRAPH : [],
    machines.map(({ label }) => label),
  ].flat();
  const aspects = [...new Set(['Changes', ...drawings, 'Inputs', 'Outputs', ...viewTitles])].filter(
    (name) => !without?.includes(name),
  );
  const shown = aspects.includes(aspect) ? aspect : aspects[0];
  const pick = (item: ItemChange): void => {
    const { file } = item.after ?? item.before ?? {};
    const isDrawn = file === undefined || pair.some(({ inputs }) => inputs.settings.datapath === file);
    const machine = machines.find(({ files }) => files.some((each) => each && each.name === file));
    const drawing = item.kind === 'part' || item.kind === 'wire' ? SCHEMATIC : GRAPH;
    show({ aspect: machine?.label ?? (isDrawn ? drawing : 'Inputs'), picked: item });
  };
  const body = (): ReactElement => {
    if (shown === 'Inputs') return <FileDiff pairs={inputPairs(pair)} />;
    if (shown === 'Outputs') return <FileDiff pairs={outputPairs(pair)} />;
    const machine = machines.find(({ label }) => label === shown)?.files;
    if (shown !== 'Changes') return <Sides title={shown} items={comparison.items} {...{ pair, picked, machine }} />;
    return (
      <div className="compare-overview">
        <div className="results-page">
          <Figures pair={pair} />
        </div>
        <Changes comparison={comparison} onPick={pick} />
        {comparison.files.length > 0 && <FileDiff pairs={comparison.files} />}
      </div>
    );
  };
  return (
    <>
      <div className="toolbar compare-aspects">
        {aspects.map((name) => (
          <button
            key={name}
            type="button"
            className="button quiet"
            aria-pressed={name === shown}
            onClick={() => show({ aspect: name })}
          >
            {name}
          </button>
        ))}
      </div>
      <div key={shown} ref={frame} className="results-fill">
        {body()}
      </div>
      <footer className="results-legend">
        <Legend items={comparison.items} />
      </footer>
    </>
  );
}

interface SidesProps {
  title: string;
  items: ItemChange[];
  picked?: ItemChange;
  /** The two versions of a state machine's file, to be drawn in place of a result's view. */
  machine?: (DesignFile | undefined)[];
}

function Sides({ pair, ...props }: { pair: Pair } & SidesProps): ReactElement {
  return (
    <div className="compare-sides">
      {pair.map((side, at) => (
        <SideView key={side.key} side={side} which={at === 0 ? 'before' : 'after'} {...props} />
      ))}
    </div>
  );
}

function SideView({
  side,
  which,
  title,
  items,
  picked,
  machine,
}: { side: Side; which: 'before' | 'after' } & SidesProps): ReactElement {
  const [focus, set] = useState<Focus | undefined>(picked?.[which] && focusOfTarget(picked[which]));
  const own = useMemo(() => ({ focus, set }), [focus]);
  const annotations = useMemo(() => ({ changes: changesOn(items, which) }), [items, which]);
  const View = RESULT_VIEWS[side.flow]?.find((view) => view.title === title)?.View;
  const view = (): ReactElement => {
    const file = machine?.[which === 'before' ? 0 : 1];
    if (file) return <ComparedMachine file={file} picked={picked?.[which]} />;
    if (machine) return <div className="empty">It has no such file.</div>;
    if (title === SCHEMATIC && !(View && side.result) && side.inputs.settings.datapath)
      return <ComparedDrawing run={side} />;
    if (View && side.result) return <View run={side} />;
    return (
      <div className="empty results-failed">
        {side.result ? 'Its flow has no such view.' : <NoResult side={side} />}
      </div>
    );
  };
  return (
    <section aria-label={side.label}>
      <Annotated value={annotations}>
        <OwnFocus value={own}>{view()}</OwnFocus>
      </Annotated>
    </section>
  );
}

function NoResult({ side }: { side: Side }): ReactElement {
  if (typeof side.key !== 'number') return <strong>{side.label} has no result.</strong>;
  return (
    <>
      <strong>{side.label} failed.</strong>
      <Errors run={side} />
    </>
  );
}

function Figures({ pair }: { pair: Pair }): ReactElement {
  const settings = settingDifferences(pair);
  const changed = inputPairs(pair).filter(({ before, after }) => before !== after);
  const head = (title: string): ReactElement => (
    <tr className="compare-head">
      <th>{title}</th>
      {pair.map(({ key, label }) => (
        <th key={key} title={label}>
          {label}
        </th>
      ))}
      <th>{title === 'Figure' && 'Change'}</th>
    </tr>
  );
  return (
    <>
      {pair
        .filter(({ result }) => !result)
        .map((run) => (
          <div key={run.key} className="compare-note results-failed">
            <NoResult side={run} />
          </div>
        ))}
      <table className="compare-figures">
        <tbody>
          {head('Figure')}
          {figureDifferences(pair).map((figure) => differenceRow(figure, '–'))}
        </tbody>
        <tbody>
          {settings.length > 0 && head('Setting')}
          {settings.map((setting) => differenceRow(setting, 'not set'))}
        </tbody>
      </table>
      <p className="compare-note results-muted">
        {settings.length === 0 && 'The settings are the same. '}
        {changed.length === 0
          ? 'The input files are the same.'
          : `Input files that differ: ${changed.map(({ label }) => label).join(', ')}.`}
      </p>
    </>
  );
}

function differenceRow(difference: Difference, absent: string): ReactElement {
  const { label, before, after, isCost } = difference;
  const text = (value: Difference['before']): string =>
    typeof value === 'number' ? numberText(value) : String(value ?? absent);
  const change = changeText(difference);
  const verdict = Number(after) < Number(before) ? 'better' : 'worse';
  return (
    <tr key={label}>
      <th scope="row">{label}</th>
      <td>{text(before)}</td>
      <td>{text(after)}</td>
      <td data-verdict={isCost && change ? verdict : undefined}>{change}</td>
    </tr>
  );
}
