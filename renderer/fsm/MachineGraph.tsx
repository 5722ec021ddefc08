// A machine as a graph. It keeps only the gesture that is under way, and needs neither a host nor ELK.
import {
  type KeyboardEvent,
  type MouseEvent,
  type PointerEvent,
  type ReactNode,
  type RefObject,
  useMemo,
  useRef,
  useState,
} from 'react';
import { type Box, GRID, grow, minus, overlap, plus, snapPoint } from '../../engine/draw/geometry.ts';
import type { Layout, Point } from '../../engine/draw/layout.ts';
import { angleOf, arrowOf, borderOf, loop, straight } from '../../engine/draw/states/curves.ts';
import { ANY, drawStates, type StateDrawing, stateGraphOf } from '../../engine/draw/states/index.ts';
import { centreOf } from '../../engine/draw/states/place.ts';
import { GraphCanvas, type GraphView } from '../results/GraphCanvas.tsx';
import { Shapes, ZoomedSheet } from './Shapes.tsx';
import { homeOf, leaving, nearestToward, stateOf, transitionOf } from './selection.ts';
import type { MachineViewProps, Selection } from './types.ts';
import { useSought } from './use-sought.ts';
import './graph.css';

/** Places are the centres of states. The node of transitions from any state is named `ANY`. */
export interface GraphEditing {
  move(node: string, to: Point): void;
  /** To a state, or to a place where there is none. */
  connect(from: string, to: string | Point): void;
  add(at: Point): void;
  /** After a double click on what is now selected. */
  open(): void;
  /** `at` is in the window, and `place` in the drawing. */
  menu(at: Point, place: Point): void;
}

export interface MachineGraphProps extends MachineViewProps {
  layout: Layout;
  /** Without it, the graph is read-only. */
  editing?: GraphEditing;
  /** The view is fitted afresh when this changes. */
  subject?: unknown;
}

interface Drag {
  kind: 'move' | 'connect';
  node: string;
  to: Point;
}

/** A machine that would be smaller than this when whole starts at its reset state. */
const LEAST_WHOLE = 0.3;
/** In pixels: how far the pointer must go before a click becomes a drag. */
const SLACK = { move: 4, connect: 12 };
const WAYS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

const dot = (point: Point): Box => ({ ...point, width: 0, height: 0 });

function stateAt({ states }: StateDrawing, point: Point): string | undefined {
  return [...states.values()].find((box) => overlap(grow(box, GRID), dot(point)))?.name;
}

function selectionUnder({ target }: MouseEvent): Selection | undefined {
  const found = target instanceof Element && target.closest<SVGElement>('[data-state], [data-transition]');
  if (!found) return undefined;
  const { state, transition } = found.dataset;
  return state === undefined ? { transition: Number(transition) } : { state };
}

const isOnControl = ({ target }: MouseEvent): boolean =>
  target instanceof Element && target.closest('button, a, [role=button]') !== null;

function Rubber({ drawing, drag }: { drawing: StateDrawing; drag: Drag }): ReactNode {
  const from = drawing.states.get(drag.node);
  if (!from) return null;
  const under = stateAt(drawing, drag.to);
  const to = under ? drawing.states.get(under) : undefined;
  const angle = angleOf(centreOf(from), to ? centreOf(to) : drag.to);
  const tip = to ? borderOf(to, angle + Math.PI) : drag.to;
  const { path, head } = arrowOf(to === from ? loop(from, -Math.PI / 2) : straight(borderOf(from, angle), tip));
  return (
    <g className="fsm-edge fsm-rubber">
      <path className="fsm-line" d={path} />
      <path className="fsm-head" d={head} />
    </g>
  );
}

/** Gives the drag that is under way, and the function that starts one. */
function useDrag(
  view: RefObject<GraphView | null>,
  drop: (drag: Drag) => void,
): [Drag | undefined, (event: PointerEvent, drag: Drag) => void] {
  const [drag, setDrag] = useState<Drag>();
  const latest = useRef(drop);
  latest.current = drop;
  const start = ({ clientX, clientY }: PointerEvent, begun: Drag): void => {
    const origin = view.current?.toDrawing({ clientX, clientY }) ?? begun.to;
    const watching = new AbortController();
    const options = { signal: watching.signal, capture: true };
    let now: Drag | undefined;
    const follow = (event: globalThis.PointerEvent): void => {
      if (!now && Math.hypot(event.clientX - clientX, event.clientY - clientY) < SLACK[begun.kind]) return;
      const point = view.current?.toDrawing(event) ?? origin;
      const to = begun.kind === 'move' ? snapPoint(plus(begun.to, minus(point, origin))) : point;
      if (to.x === now?.to.x && to.y === now.to.y) return;
      now = { ...begun, to };
      setDrag(now);
    };
    const end = (done?: Drag): void => {
      watching.abort();
      setDrag(undefined);
      if (done) latest.current(done);
    };
    addEventListener('pointermove', follow, options);
    addEventListener('pointerup', () => end(now), options);
    addEventListener('pointercancel', () => end(), options);
    addEventListener('keydown', ({ key }) => key === 'Escape' && end(), options);
  };
  return [drag, start];
}

export function MachineGraph({ layout, editing, subject, onSelect, ...shown }: MachineGraphProps): ReactNode {
  const { machine, selection, decorations } = shown;
  const view = useRef<GraphView>(null);
  const pressed = useRef<Selection>(undefined);
  const [drag, startDrag] = useDrag(view, ({ kind, node, to }) => {
    if (kind === 'move') editing?.move(node, to);
    else editing?.connect(node, stateAt(drawing, to) ?? snapPoint(to));
  });
  const moved = drag?.kind === 'move' ? drag : undefined;
  const graph = useMemo(() => stateGraphOf(machine), [machine]);
  const drawing: StateDrawing = useMemo(
    () => drawStates(graph, moved ? { ...layout, parts: { ...layout.parts, [moved.node]: moved.to } } : layout),
    [graph, layout, moved],
  );
  const boxOf = (name?: string | null): Box | undefined =>
    typeof name === 'string' ? drawing.states.get(name) : undefined;
  const placeOf = (event: MouseEvent): Point => snapPoint(view.current?.toDrawing(event) ?? { x: 0, y: 0 });
  const select = (next?: Selection): void =>
    onSelect?.(stateOf(next) === ANY ? { transition: leaving(machine, ANY)[0] } : next);

  const onPointerDown = (event: PointerEvent): void => {
    if (isOnControl(event)) return;
    const under = selectionUnder(event);
    pressed.current = under;
    if (under) select(under);
    const node = stateOf(under);
    const box = boxOf(node);
    if (!editing || event.button !== 0 || node === undefined || !box) return;
    const isRim = event.shiftKey || (event.target instanceof Element && event.target.matches('.fsm-rim'));
    startDrag(event, { kind: isRim ? 'connect' : 'move', node, to: centreOf(box) });
  };

  const go = (way: Point, isMove: boolean): void => {
    const home = homeOf(machine, selection);
    const box = boxOf(home);
    if (home === undefined || !box) select(machine.reset === null ? undefined : { state: machine.reset });
    else if (isMove) editing?.move(home, plus(centreOf(box), { x: 2 * GRID * way.x, y: 2 * GRID * way.y }));
    else {
      const centres = Array.from(drawing.states, ([name, each]): [string, Point] => [name, centreOf(each)]);
      select({ state: nearestToward(centres, centreOf(box), way) ?? home });
    }
  };

  /** Through a state and its transitions, and on to the next state. */
  const turn = (by: number): void => {
    const order = [ANY, ...machine.states.map(({ name }) => name)];
    const home = homeOf(machine, selection) ?? machine.reset ?? ANY;
    const itemsOf = (node = ANY): Selection[] => [
      ...(node === ANY ? [] : [{ state: node }]),
      ...leaving(machine, node).map((transition) => ({ transition })),
    ];
    const around = [1, 2].flatMap((steps) => {
      const items = itemsOf(order.at((order.indexOf(home) + by * steps) % order.length));
      return by > 0 ? items : items.toReversed();
    });
    const own = itemsOf(home);
    const at = own.findIndex((item) => transitionOf(item) === transitionOf(selection));
    select(selection ? (own[at + by] ?? around[0]) : own[0]);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target !== event.currentTarget) return;
    const way = WAYS[event.key];
    const action = way
      ? () => go(way, event.shiftKey)
      : {
          PageDown: () => turn(1),
          PageUp: () => turn(-1),
          Escape: () => select(),
          '+': view.current?.zoomIn,
          '=': view.current?.zoomIn,
          '-': view.current?.zoomOut,
          f: view.current?.fit,
        }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  };

  const sought = useSought(selection, decorations);
  const label = drawing.edges.find(({ transitions }) => transitions.includes(transitionOf(sought) ?? -1))?.label;
  const isPressed = pressed.current !== undefined && pressed.current === sought;
  const soughtBox = label ?? boxOf(stateOf(sought));
  return (
    <GraphCanvas
      className="graph-canvas fsm-graph"
      aria-label={`Graph of ${machine.name}`}
      data-editable={editing ? '' : undefined}
      data-drag={drag?.kind}
      view={view}
      bounds={drawing.bounds}
      start={boxOf(machine.reset) ?? drawing.bounds}
      leastWhole={LEAST_WHOLE}
      subject={subject}
      // What has just been pressed is in sight, and must not move from under the pointer.
      sought={{ reason: sought, boxes: soughtBox && !isPressed ? [dot(centreOf(soughtBox))] : [] }}
      onKeyDown={onKeyDown}
      onPointerDown={onPointerDown}
      onClick={(event) => isOnControl(event) || pressed.current || select()}
      onDoubleClick={(event) => {
        if (isOnControl(event)) return;
        if (selectionUnder(event)) editing?.open();
        else editing?.add(placeOf(event));
      }}
      onContextMenu={(event) => {
        if (!editing) return;
        event.preventDefault();
        // A menu that the keyboard asks for is about what is selected.
        if (event.button === 2 && !selectionUnder(event)) select();
        editing.menu({ x: event.clientX, y: event.clientY }, placeOf(event));
      }}
    >
      <ZoomedSheet>
        <Shapes {...shown} drawing={drawing} pinned={layout.pinned} />
        {drag?.kind === 'connect' && <Rubber drawing={drawing} drag={drag} />}
      </ZoomedSheet>
    </GraphCanvas>
  );
}
