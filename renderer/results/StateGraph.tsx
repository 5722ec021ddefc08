// The controller as a graph. React Flow gives only the panning and zooming; the drawing is one SVG within it.
import {
  ReactFlow,
  ReactFlowProvider,
  useReactFlow,
  useViewportStore,
  type Viewport,
  ViewportPortal,
} from '@xyflow/react';
import { Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { runElk } from '../schematic/index.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { GraphDrawing } from './GraphDrawing.tsx';
import { generatedOf } from './generated.ts';
import { type Box, type GraphShapes, graphOf, shapesOf } from './graph.ts';
import { LIST_KEYS, type Links, onFocusKey, useIsCompared, useLinks } from './links.ts';
import { type Move, type Row, rowsIn, rowText } from './rows.ts';
import { useRows } from './useRows.ts';
import '@xyflow/react/dist/base.css';
import './graph.css';

const KEYS: Record<string, Move> = { ...LIST_KEYS, ArrowRight: 'onward', ArrowLeft: 'back' };
const READABLE_ZOOM = 0.8;
const LARGEST_FIT = 1.3;
const LEAST_ZOOM = 0.005;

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
  return (
    <div className="results-view">
      <ReactFlowProvider>
        <Canvas rows={rows} shapes={shapes} links={links} />
      </ReactFlowProvider>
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

function Canvas({ rows, shapes, links }: { rows: Row[]; shapes: GraphShapes; links: Links }): ReactElement {
  const { getViewport, setViewport, zoomIn, zoomOut } = useReactFlow();
  const width = useViewportStore((state) => state.width);
  const height = useViewportStore((state) => state.height);
  const [isStarted, setStarted] = useState(false);
  const isReady = isStarted && width > 0;
  /** Where the user has put the view. React Flow forgets it whenever the pane is hidden. */
  const chosenView = useRef<Viewport>(undefined);
  const { bounds, states } = shapes;
  const fitting = Math.max(LEAST_ZOOM, Math.min(LARGEST_FIT, (width - 16) / bounds.width, height / bounds.height));
  /** As near the middle as leaves no empty space on a side where the graph could fill it. */
  const centreOn = (box: Box, zoom: number): void => {
    const offset = (room: number, extent: number, middle: number): number => {
      const spare = room - extent * zoom;
      return spare > 0 ? spare / 2 : Math.max(spare, Math.min(0, room / 2 - middle * zoom));
    };
    const x = offset(width, bounds.width, box.x + box.width / 2);
    void setViewport({ zoom, x, y: offset(height, bounds.height, box.y + box.height / 2) });
  };
  const byUser = (action: () => unknown) => (): void => {
    chosenView.current = getViewport();
    action();
  };

  // The view follows the pane's size until the user moves it. A large graph starts at its reset state.
  useEffect(() => {
    if (!isReady) return;
    const [reset] = states.values();
    if (chosenView.current) void setViewport(chosenView.current);
    else centreOn(reset, Math.max(fitting, READABLE_ZOOM));
  }, [isReady, shapes, width, height]);

  useEffect(() => {
    const { x, y, zoom } = getViewport();
    const boxes = [...links.lit.states].flatMap((name) => states.get(name) ?? []);
    const isInSight = (box: Box): boolean =>
      x + box.x * zoom >= 0 &&
      y + box.y * zoom >= 0 &&
      x + (box.x + box.width) * zoom <= width &&
      y + (box.y + box.height) * zoom <= height;
    if (isReady && boxes.length > 0 && !boxes.some(isInSight)) centreOn(boxes[0], Math.max(zoom, READABLE_ZOOM));
  }, [isReady, shapes, links.lit]);

  return (
    <section
      className="graph-canvas"
      aria-label="State graph"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys move through the states
      tabIndex={0}
      onKeyDown={(event) => onFocusKey(event, KEYS, rows, links)}
      onPointerDownCapture={({ currentTarget }) => currentTarget.focus({ preventScroll: true })}
    >
      <ReactFlow
        minZoom={LEAST_ZOOM}
        maxZoom={3}
        zoomOnDoubleClick={false}
        deleteKeyCode={null}
        selectionKeyCode={null}
        panActivationKeyCode={null}
        onInit={() => setStarted(true)}
        onMove={(event, viewport) => {
          if (event || (chosenView.current && isReady)) chosenView.current = viewport;
        }}
      >
        <ViewportPortal>{isStarted && <GraphDrawing rows={rows} shapes={shapes} links={links} />}</ViewportPortal>
      </ReactFlow>
      <div className="graph-zoom">
        <IconButton icon={ZoomIn} label="Zoom in on the graph" onClick={byUser(zoomIn)} />
        <IconButton icon={ZoomOut} label="Zoom out of the graph" onClick={byUser(zoomOut)} />
        <IconButton icon={Maximize} label="Fit the graph" onClick={byUser(() => centreOn(bounds, fitting))} />
      </div>
    </section>
  );
}
