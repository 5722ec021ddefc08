// A datapath's schematic. React Flow gives the view and the minimap; what is in the view is the engine's drawing.
import { Background, MiniMap, type Node, ReactFlow, ReactFlowProvider, ViewportPortal } from '@xyflow/react';
import '@xyflow/react/dist/base.css';
import { type ReactElement, useImperativeHandle, useMemo, useRef, useState } from 'react';
import { boxOfPart, type Drawing, drawPlaced } from '../../engine/draw/drawing.ts';
import { GRID, minus, snapPoint } from '../../engine/draw/geometry.ts';
import type { Layout } from '../../engine/draw/layout.ts';
import { pathThrough } from '../../engine/draw/marks.ts';
import { freePlace, NOTHING, tidyLayout, without } from '../../engine/draw/place.ts';
import { drawingToSvg } from '../../engine/draw/svg.ts';
import { runElk } from './elk.ts';
import { Sheet } from './Sheet.tsx';
import type { SchematicProps } from './types.ts';
import { useDrawing, useSteady } from './use-drawing.ts';
import { type Sketch, useGestures } from './use-gestures.ts';
import { MINIMAP, useView, ZOOM } from './use-view.ts';

/** React Flow's nodes only tell the minimap where the parts are. */
const NODE_TYPES = { outline: () => null };
const outlinesOf = (drawing?: Drawing): Node[] =>
  (drawing?.parts ?? []).map(({ x, y, figure: { width, height } }, i) => ({
    id: `${i}`,
    type: 'outline',
    position: { x, y },
    width,
    height,
    data: {},
  }));

const TYPICAL_PART = { width: 100, height: 100 };

function SketchView({ sketch }: { sketch: Sketch }): ReactElement {
  if (sketch.kind === 'box') return <rect className="schematic-box" {...sketch.box} />;
  const { start, end, snapped } = sketch;
  const x = (start.at.x + end.x) / 2;
  return (
    <g className="schematic-sketch">
      <path d={pathThrough([start.at, { x, y: start.at.y }, { x, y: end.y }, end])} />
      <circle cx={end.x} cy={end.y} r={snapped ? 5 : 2} />
    </g>
  );
}

/** The stored layout, or the one that a drag has made until another is stored. */
function useDraft(stored: Layout): [Layout, (layout: Layout | undefined) => void] {
  const [draft, setDraft] = useState<Layout>();
  const [base, setBase] = useState(stored);
  if (base !== stored) {
    setBase(stored);
    setDraft(undefined);
  }
  return [useSteady(draft ?? stored), setDraft];
}

function Canvas(props: SchematicProps): ReactElement {
  const { datapath, file, selection, lit, dimmed, additions, faults, values, readOnly } = props;
  const frame = useRef<HTMLDivElement>(null);
  const [ready, setReady] = useState(false);
  const ghost = useSteady(props.ghost ?? NOTHING);
  const [layout, setDraft] = useDraft(useSteady(props.layout));
  const { drawing, placed, settled, failure } = useDrawing(datapath, layout, ghost, props.onPlaced);
  const view = useView(frame, ready ? drawing : undefined, ghost, settled);
  const { sketch, handlers } = useGestures({ ...props, drawing, placed, view, setDraft });
  const outlines = useMemo(() => outlinesOf(drawing), [drawing]);

  useImperativeHandle(props.ref, () => ({
    fit: view.fit,
    zoomBy: view.zoomBy,
    centreOn: view.centreOn,
    tidy: async () => {
      const tidied = await tidyLayout(datapath, placed, runElk, ghost);
      view.fit();
      if (JSON.stringify(tidied.parts) !== JSON.stringify(placed.parts)) view.fitNext();
      return tidied;
    },
    toSvg: () => drawingToSvg(drawPlaced(without(datapath, ghost), placed)),
    pointAtCentre: () => {
      const corner = snapPoint(minus(view.centre(), { x: TYPICAL_PART.width / 2, y: TYPICAL_PART.height / 2 }));
      return freePlace({ ...corner, ...TYPICAL_PART }, drawing?.parts.map(boxOfPart) ?? []);
    },
  }));

  return (
    <div
      ref={frame}
      className="schematic"
      role="application"
      aria-label={`Schematic of ${datapath.name}`}
      aria-busy={!drawing && !failure}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys move the selection
      tabIndex={0}
      data-lighting={(lit && lit.parts.length + lit.wires.length > 0) || undefined}
      data-editable={!readOnly || undefined}
      data-wiring={sketch?.kind === 'wire' ? sketch.start.side : undefined}
      {...handlers}
    >
      <ReactFlow
        nodes={outlines}
        nodeTypes={NODE_TYPES}
        nodesDraggable={false}
        nodesConnectable={false}
        nodesFocusable={false}
        elementsSelectable={false}
        disableKeyboardA11y
        deleteKeyCode={null}
        selectionKeyCode={null}
        multiSelectionKeyCode={null}
        panActivationKeyCode={null}
        zoomOnDoubleClick={false}
        minZoom={ZOOM.least}
        maxZoom={ZOOM.most}
        attributionPosition="bottom-left"
        onInit={() => setReady(true)}
        onMove={(event) => event && view.leave()}
      >
        {!readOnly && <Background gap={2 * GRID} size={1.4} color="var(--border)" />}
        <ViewportPortal>
          <svg className="schematic-sheet" aria-label="Parts and wires">
            {drawing && <Sheet {...{ drawing, file, selection, lit, dimmed, ghost, additions, faults, values }} />}
            {sketch && <SketchView sketch={sketch} />}
          </svg>
        </ViewportPortal>
        {outlines.length > 0 && (
          <MiniMap {...MINIMAP} pannable zoomable ariaLabel="Minimap" onPointerDown={view.leave} />
        )}
      </ReactFlow>
      {failure !== undefined && (
        <p className="schematic-notice" role="alert">
          The schematic could not be drawn: {failure}
        </p>
      )}
      {!drawing && failure === undefined && <p className="schematic-notice">Laying out…</p>}
    </div>
  );
}

export function Schematic(props: SchematicProps): ReactElement {
  return (
    <ReactFlowProvider>
      <Canvas {...props} />
    </ReactFlowProvider>
  );
}
