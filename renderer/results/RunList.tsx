// The project's runs, the latest first.
import { useVirtualizer } from '@tanstack/react-virtual';
import { ChevronDown, ChevronRight, CircleCheck, CircleX, Columns2, History, Trash2 } from 'lucide-react';
import { type ReactElement, useCallback, useMemo, useRef, useState } from 'react';
import type { RunSummary } from '../../electron/store/model.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { showRun } from '../state/runs.ts';
import { reporting, reveal, useWorkbench } from '../state/store.ts';
import { type Entry, entriesOf, timeText } from './history.ts';
import { deleteRun, restoreInputs } from './runActions.ts';
import { chooseSides, useChosenSides } from './sides.ts';
import './results.css';
import './runs.css';

const keyOf = (entry: Entry): string => (entry.kind === 'run' ? `run ${entry.run.id}` : `fold ${entry.id}`);

export function RunList(): ReactElement {
  const runs = useWorkbench(({ project }) => project?.runs);
  const shownId = useWorkbench(({ shownRun }) => shownRun?.id);
  const chosen = useChosenSides().filter((key) => typeof key === 'number');
  const [opened, setOpened] = useState<ReadonlySet<number>>(new Set());
  const entries = useMemo(() => entriesOf(runs ?? [], opened), [runs, opened]);
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: entries.length,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => (entries[index].kind === 'run' ? 44 : 24),
    getItemKey: useCallback((index: number) => keyOf(entries[index]), [entries]),
    overscan: 6,
  });
  if (!runs?.length) return <div className="empty">No runs yet. Each synthesis is kept here, with its inputs.</div>;

  const toggleFold = (id: number): void =>
    setOpened(new Set(opened.has(id) ? [...opened].filter((other) => other !== id) : [...opened, id]));
  const toggleChosen = (id: number): void => {
    const ids = chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen.slice(-1), id];
    chooseSides(ids.length === 2 ? ids.toSorted((a, b) => a - b) : ids);
  };
  return (
    <div className="results-view">
      <div className="runs-scroller" ref={scroller}>
        <ul aria-label="Runs" className="results-list" style={{ height: virtualizer.getTotalSize() }}>
          {virtualizer.getVirtualItems().map(({ key, index, start, size }) => {
            const entry = entries[index];
            const isShown = entry.kind === 'run' && entry.run.id === shownId;
            return (
              <li key={key} className="runs-entry" style={{ top: start, height: size }} aria-current={isShown}>
                {entry.kind === 'run' ? (
                  <RunEntry run={entry.run} isChosen={chosen.includes(entry.run.id)} toggleChosen={toggleChosen} />
                ) : (
                  <button
                    type="button"
                    className="runs-fold"
                    aria-expanded={entry.isOpen}
                    onClick={() => toggleFold(entry.id)}
                  >
                    {entry.isOpen ? <ChevronDown size={15} /> : <ChevronRight size={15} />}
                    {entry.count} failed automatic {entry.count === 1 ? 'run' : 'runs'}
                  </button>
                )}
              </li>
            );
          })}
        </ul>
      </div>
      {chosen.length > 0 && (
        <div className="toolbar runs-compare">
          <button type="button" className="button" onClick={() => reveal({ kind: 'view', id: 'compare' })}>
            <Columns2 size={15} /> Compare {chosen.join(' and ')}
          </button>
          <button type="button" className="button quiet" onClick={() => chooseSides([])}>
            Clear
          </button>
        </div>
      )}
    </div>
  );
}

interface EntryProps {
  run: RunSummary;
  isChosen: boolean;
  toggleChosen(id: number): void;
}

function RunEntry({ run, isChosen, toggleChosen }: EntryProps): ReactElement {
  const { id, status, started, automatic, headline } = run;
  const [isAsking, setAsking] = useState(false);
  const Status = status === 'succeeded' ? CircleCheck : CircleX;
  if (isAsking) {
    return (
      <div className="runs-question">
        <span>Delete run {id} for good?</span>
        <button type="button" className="button" onClick={() => reporting(deleteRun(id))}>
          Delete
        </button>
        <button type="button" className="button" ref={focusOnce} onClick={() => setAsking(false)}>
          Keep
        </button>
      </div>
    );
  }
  return (
    <>
      <button
        type="button"
        className="runs-show"
        title={`${headline}\nStarted ${automatic ? 'by an edit' : 'by you'}, ${new Date(started).toLocaleString()}`}
        onClick={() => showRun(id)}
      >
        <Status size={15} data-status={status} aria-label={status} />
        <span>
          <strong>Run {id}</strong> <time dateTime={started}>{timeText(started)}</time>
        </span>
        <span className="runs-headline">{headline}</span>
      </button>
      <div className="runs-actions">
        <IconButton icon={History} label="Restore its inputs" onClick={() => reporting(restoreInputs(id))} />
        <IconButton icon={Trash2} label={`Delete run ${id}`} onClick={() => setAsking(true)} />
        <input
          type="checkbox"
          title="Choose two runs to compare"
          aria-label={`Compare run ${id}`}
          checked={isChosen}
          onChange={() => toggleChosen(id)}
        />
      </div>
    </>
  );
}

const focusOnce = (button: HTMLButtonElement | null): void => button?.focus();
