// The controller as a graph.
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { runElk } from '../schematic/index.ts';
import { GraphCanvas } from './GraphCanvas.tsx';
import { GraphDrawing } from './GraphDrawing.tsx';
import { generatedOf } from './generated.ts';
import { type GraphShapes, graphOf, shapesOf } from './graph.ts';
import { LIST_KEYS, onFocusKey, useIsCompared, useLinks } from './links.ts';
import { type Move, type Row, rowsIn, rowText } from './rows.ts';
import { useRows } from './useRows.ts';

const KEYS: Record<string, Move> = { ...LIST_KEYS, ArrowRight: 'onward', ArrowLeft: 'back' };

/** A larger layout would keep the schematic waiting for minutes, since the two share a worker. */
const MOST_GENERATED_STATES = 1000;

const MOST_LAYOUTS = 6;
const layouts = new Map<string, Promise<GraphShapes>>();

/** Runs whose graphs are alike share a layout, and so does a view that is opened again. */
function layOut(graph: string): Promise<GraphShapes> {
  const layout = layouts.get(graph) ?? runElk(JSON.parse(graph)).then(shapesOf);
  layouts.set(graph, layout);
  const [oldest] = layouts.keys();
  if (layouts.size > MOST_LAYOUTS) layouts.delete(oldest);
  return layout;
}

function useShapes(rows: Row[]): { shapes?: GraphShapes; failure?: string } {
  // The sides of a comparison are tall and narrow.
  const direction = useIsCompared() ? 'DOWN' : 'RIGHT';
  const graph = useMemo(() => JSON.stringify(graphOf(rows, direction)), [rows, direction]);
  const [outcome, setOutcome] = useState<{ graph: string; shapes?: GraphShapes; failure?: string }>();
  useEffect(() => {
    let isWanted = true;
    layOut(graph).then(
      (shapes) => isWanted && setOutcome({ graph, shapes }),
      (failure) => isWanted && setOutcome({ graph, failure: String(failure?.message ?? failure) }),
    );
    return () => {
      isWanted = false;
    };
  }, [graph]);
  return outcome?.graph === graph ? outcome : {};
}

export function StateGraph({ run }: { run: Run }): ReactElement {
  const { length } = useRows(run).schedule.states;
  if (length <= MOST_GENERATED_STATES || !generatedOf(run)) return <LaidOut run={run} />;
  return (
    <div className="empty">With {length} states, the graph is too large to draw. The schedule lists them all.</div>
  );
}

function LaidOut({ run }: { run: Run }): ReactElement {
  const { schedule, rows } = useRows(run);
  const links = useLinks(run);
  const { shapes, failure } = useShapes(rows);
  if (failure) return <div className="empty">The graph could not be laid out: {failure}</div>;
  if (!shapes) return <div className="empty">Laying out {schedule.states.length} states…</div>;
  const chosen = rowsIn(rows, links.focus);
  const [reset] = shapes.states.values();
  return (
    <div className="results-view">
      <GraphCanvas
        aria-label="State graph"
        bounds={shapes.bounds}
        start={reset}
        subject={shapes}
        sought={{ reason: links.lit, boxes: [...links.lit.states].flatMap((name) => shapes.states.get(name) ?? []) }}
        onKeyDown={(event) => onFocusKey(event, KEYS, rows, links)}
      >
        <GraphDrawing rows={rows} shapes={shapes} links={links} />
      </GraphCanvas>
      <footer className="results-legend graph-caption" aria-live="polite">
        {chosen.length === 1 ? (
          <code title={rowText(chosen[0])}>{`${chosen[0].state.name}: ${rowText(chosen[0])}`}</code>
        ) : (
          <span>A double border marks a waiting state. Choose an edge to see its transfers.</span>
        )}
      </footer>
    </div>
  );
}
