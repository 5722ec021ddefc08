// Two runs of any flow, side by side.
import { ArrowLeftRight } from 'lucide-react';
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import type { Run, RunSummary } from '../../electron/store/model.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { type Focus, useWorkbench, workbench } from '../state/store.ts';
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
import { counterpartOf, isNoise, timeText } from './history.ts';
import { OwnFocus } from './links.ts';
import { Errors } from './needsResult.tsx';
import { chooseRuns, loadRun, useChosenRuns } from './runActions.ts';
import { RESULT_VIEWS } from './views.ts';
import './compare.css';

type Pair = [Run, Run];

/** A single chosen run is set against the shown one. */
async function loadPair(anchor: number, first?: number, second?: number): Promise<Pair | undefined> {
  const after = await loadRun(second ?? anchor);
  const isOther = first !== undefined && first !== after.id;
  const id = isOther ? first : await counterpartOf(after, workbench().project?.runs ?? [], loadRun);
  return id === undefined ? undefined : [await loadRun(id), after];
}

export function CompareView(): ReactElement {
  const path = useWorkbench(({ project }) => project?.path);
  const runs = useWorkbench(({ project }) => project?.runs);
  if (runs && runs.length >= 2) return <Comparison key={path} runs={runs} />;
  return (
    <div className="empty">
      <strong>Comparing takes two runs</strong>
      Change the datapath, the source or a setting, and synthesize again. Every run is kept with its inputs.
    </div>
  );
}

function Comparison({ runs }: { runs: RunSummary[] }): ReactElement {
  const shownId = useWorkbench(({ shownRun }) => shownRun?.id);
  const anchor = (runs.find(({ id }) => id === shownId) ?? runs[0]).id;
  const [first, second] = useChosenRuns();
  const [{ pair, failure }, setOutcome] = useState<{ pair?: Pair; failure?: string }>({});
  const [aspect, setAspect] = useState('Figures');
  useEffect(() => {
    let isWanted = true;
    loadPair(anchor, first, second).then(
      (loaded) => isWanted && setOutcome({ pair: loaded }),
      ({ message }: Error) => isWanted && setOutcome({ failure: message }),
    );
    return () => {
      isWanted = false;
    };
  }, [anchor, first, second, runs.length]);
  if (!pair) return <div className="empty">{failure ?? 'Fetching the runs…'}</div>;

  const [left, right] = pair;
  const viewTitles = pair.flatMap(({ flow }) => RESULT_VIEWS[flow] ?? []).map(({ title }) => title);
  const aspects = [...new Set(['Figures', 'Inputs', 'Outputs', ...viewTitles])];
  const shown = aspects.includes(aspect) ? aspect : aspects[0];
  const choice = (label: string, run: Run, other: Run, ids: (id: number) => number[]): ReactElement => (
    <select
      className="field results-choice"
      aria-label={label}
      value={run.id}
      onChange={({ target }) => chooseRuns(ids(Number(target.value)))}
    >
      {runs
        .filter((each) => each.id !== other.id && (each.id === run.id || !isNoise(each)))
        .map(({ id, started, headline }) => (
          <option key={id} value={id}>{`Run ${id}, ${timeText(started)}: ${headline}`}</option>
        ))}
    </select>
  );
  return (
    <div className="results-view">
      <div className="toolbar compare-runs">
        {choice('Left run', left, right, (id) => [id, right.id])}
        <IconButton icon={ArrowLeftRight} label="Swap the runs" onClick={() => chooseRuns([right.id, left.id])} />
        {choice('Right run', right, left, (id) => [left.id, id])}
      </div>
      <div className="toolbar compare-aspects">
        {aspects.map((name) => (
          <button
            key={name}
            type="button"
            className="button quiet"
            aria-pressed={name === shown}
            onClick={() => setAspect(name)}
          >
            {name}
          </button>
        ))}
      </div>
      <div className="results-fill">
        <Aspect key={shown} name={shown} pair={pair} />
      </div>
    </div>
  );
}

function Aspect({ name, pair }: { name: string; pair: Pair }): ReactElement {
  if (name === 'Figures') return <Figures pair={pair} />;
  if (name === 'Inputs') return <FileDiff pairs={inputPairs(pair)} />;
  if (name === 'Outputs') return <FileDiff pairs={outputPairs(pair)} />;
  return (
    <div className="compare-sides">
      {pair.map((run) => (
        <Side key={run.id} run={run} title={name} />
      ))}
    </div>
  );
}

function Side({ run, title }: { run: Run; title: string }): ReactElement {
  const [focus, set] = useState<Focus>();
  const own = useMemo(() => ({ focus, set }), [focus]);
  const View = RESULT_VIEWS[run.flow]?.find((view) => view.title === title)?.View;
  return (
    <section aria-label={`Run ${run.id}`}>
      <OwnFocus value={own}>
        {View ? <View run={run} /> : <div className="empty">This run's flow has no such view.</div>}
      </OwnFocus>
    </section>
  );
}

function Figures({ pair }: { pair: Pair }): ReactElement {
  const settings = settingDifferences(pair);
  const changed = inputPairs(pair).filter(({ before, after }) => before !== after);
  const head = (title: string): ReactElement => (
    <tr className="compare-head">
      <th>{title}</th>
      {pair.map(({ id }) => (
        <th key={id}>Run {id}</th>
      ))}
      <th>{title === 'Figure' && 'Change'}</th>
    </tr>
  );
  return (
    <div className="results-page">
      {pair
        .filter(({ result }) => !result)
        .map((run) => (
          <div key={run.id} className="compare-note results-failed">
            <strong>Run {run.id} failed.</strong>
            <Errors run={run} />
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
    </div>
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
