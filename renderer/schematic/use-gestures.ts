// Selecting, moving and wiring, with the pointer and the keyboard. Dragging the empty sheet is left to React Flow.
import {
  type HTMLAttributes,
  type KeyboardEvent,
  type PointerEvent,
  type MouseEvent as ReactMouseEvent,
  useEffect,
  useRef,
  useState,
} from 'react';
import type { Drawing } from '../../engine/draw/drawing.ts';
import { type Box, boundsOf, distance, GRID, minus, snapPoint } from '../../engine/draw/geometry.ts';
import type { Layout, Point } from '../../engine/draw/layout.ts';
import { moveParts, NOTHING } from '../../engine/draw/place.ts';
import type { Side } from '../../engine/draw/symbols.ts';
import { hitBy, itemsIn, type PinTarget, pinNear, toggled, wireInto } from './targets.ts';
import { PART_DRAG_TYPE, type SchematicProps } from './types.ts';
import type { View } from './use-view.ts';

/** What is drawn while a gesture lasts. */
export type Sketch = { kind: 'box'; box: Box } | { kind: 'wire'; start: PinTarget; end: Point; snapped: boolean };

interface Scene extends SchematicProps {
  drawing?: Drawing;
  /** The layout as it is shown. */
  placed: Layout;
  view: View;
  /** Shows a layout that is not stored yet. */
  setDraft(layout: Layout | undefined): void;
}

interface Drag {
  move?(point: Point): void;
  drop?(point: Point): void;
  /** The pointer was let go where it was pressed. */
  click?(): void;
  cancel?(): void;
}

const DRAG_THRESHOLD = 4;
const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Follows the pointer until it is let go or Escape is pressed. Gives a function that stops following. */
function track(press: PointerEvent, view: View, drag: Drag, done: () => void): () => void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  const origin = { x: press.clientX, y: press.clientY };
  let moved = false;
  const end = (action?: () => void): void => {
    listening.abort();
    done();
    action?.();
  };
  const onMove = (event: MouseEvent): void => {
    moved ||= distance(origin, { x: event.clientX, y: event.clientY }) > DRAG_THRESHOLD;
    if (moved) drag.move?.(view.toDrawing(event));
  };
  const onKey = (event: globalThis.KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    end(drag.cancel);
  };
  addEventListener('pointermove', onMove, options);
  addEventListener('pointerup', (event) => end(moved ? () => drag.drop?.(view.toDrawing(event)) : drag.click), options);
  addEventListener('pointercancel', () => end(drag.cancel), options);
  addEventListener('keydown', onKey, options);
  return () => listening.abort();
}

export function useGestures(scene: Scene): { sketch?: Sketch; handlers: HTMLAttributes<HTMLElement> } {
  const [sketch, setSketch] = useState<Sketch>();
  const stopTracking = useRef<() => void>(undefined);
  useEffect(() => () => stopTracking.current?.(), []);
  // A drag outlasts the render in which it began.
  const latest = useRef(scene);
  latest.current = scene;
  const { drawing, placed, view, setDraft, readOnly, selection = NOTHING, ghost = NOTHING } = scene;
  const movable = !readOnly && scene.onMove !== undefined;

  const choose = ({ part, wire }: { part?: string; wire?: string }, adding: boolean): void => {
    const items = { parts: part === undefined ? [] : [part], wires: wire === undefined ? [] : [wire] };
    if (isGhost({ part, wire })) latest.current.onGhostClick?.();
    else latest.current.onSelect?.(adding ? toggled(latest.current.selection ?? NOTHING, items) : items);
  };
  const isGhost = ({ part = '', wire = '' }): boolean => ghost.parts.includes(part) || ghost.wires.includes(wire);
  const clicked = (event: ReactMouseEvent): { part?: string; wire?: string } => {
    const hit = hitBy(event);
    const wire = drawing && hit.part && wireInto(drawing, hit.part, view.toDrawing(event));
    return wire ? { wire } : hit;
  };
  const store = (layout: Layout): void => {
    setDraft(layout);
    latest.current.onMove?.(layout);
  };

  const moving = (part: string, origin: Point): Drag => {
    const names = selection.parts.includes(part) ? selection.parts : [part];
    const offset = (point: Point): Point => snapPoint(minus(point, origin));
    const cancel = (): void => setDraft(undefined);
    return {
      move: (point) => setDraft(moveParts(placed, names, offset(point))),
      drop: (point) => {
        if (distance(offset(point), { x: 0, y: 0 }) === 0) cancel();
        else store(moveParts(placed, names, offset(point)));
        if (names !== selection.parts) choose({ part }, false);
      },
      cancel,
    };
  };

  const wiring = (part: string, side: Side, origin: Point): Drag => {
    const real = drawing?.parts.filter(({ name }) => !ghost.parts.includes(name)) ?? [];
    const start = pinNear(
      real.filter(({ name }) => name === part),
      origin,
      side,
    );
    if (!start) return {};
    const endAt = (point: Point): PinTarget | undefined => {
      const end = pinNear(real, point, side === 'in' ? 'out' : 'in');
      // A wire that is let go where it began is not meant for the other side of the same part.
      return end?.pin.part === part && distance(point, end.at) >= distance(point, start.at) ? undefined : end;
    };
    return {
      move: (point) => {
        const end = endAt(point);
        setSketch({ kind: 'wire', start, end: end?.at ?? point, snapped: end !== undefined });
      },
      drop: (point) => {
        const end = endAt(point);
        if (!end) return;
        const [source, sink] = side === 'out' ? [start, end] : [end, start];
        latest.current.onConnect?.(source.pin, sink.pin);
      },
    };
  };

  const boxing = (origin: Point): Drag => ({
    move: (point) => setSketch({ kind: 'box', box: boundsOf([origin, point]) }),
    drop: (point) => {
      const { parts, wires } = drawing ? itemsIn(drawing, boundsOf([origin, point])) : NOTHING;
      latest.current.onSelect?.({
        parts: [...new Set([...selection.parts, ...parts.filter((part) => !isGhost({ part }))])],
        wires: [...new Set([...selection.wires, ...wires.filter((wire) => !isGhost({ wire }))])],
      });
    },
  });

  const onPointerDownCapture = (event: PointerEvent<HTMLElement>): void => {
    if (
      event.button !== 0 ||
      (event.target instanceof Element && event.target.closest('.react-flow__panel, .review-marker'))
    )
      return;
    event.currentTarget.focus({ preventScroll: true });
    const [hit, target, origin] = [hitBy(event), clicked(event), view.toDrawing(event)];
    const adding = event.shiftKey || event.ctrlKey || event.metaKey;
    let drag: Drag = {};
    if (hit.part !== undefined && !isGhost(hit)) {
      if (hit.side && !readOnly && scene.onConnect) drag = wiring(hit.part, hit.side, origin);
      else if (movable) drag = moving(hit.part, origin);
    } else if (adding) {
      // Or React Flow would pan.
      event.stopPropagation();
      event.preventDefault();
      drag = boxing(origin);
    }
    stopTracking.current?.();
    stopTracking.current = track(event, view, { ...drag, click: () => choose(target, adding) }, () =>
      setSketch(undefined),
    );
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const [arrow, hit] = [ARROWS[event.key], hitBy(event)];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow && movable && selection.parts.length > 0) {
      const step = event.shiftKey ? 5 * GRID : GRID;
      store(moveParts(placed, selection.parts, { x: arrow.x * step, y: arrow.y * step }));
    } else if ((event.key === 'Enter' || event.key === ' ') && (hit.part ?? hit.wire)) choose(hit, event.shiftKey);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  const handlers: HTMLAttributes<HTMLElement> = {
    onPointerDownCapture,
    onKeyDown,
    // The focus stays on the frame, which outlives a part that is deleted.
    onMouseDown: (event) => event.preventDefault(),
    onFocus: (event) => view.reveal(hitBy(event).part ?? ''),
    onDoubleClick: (event) => {
      const { part } = clicked(event);
      if (part !== undefined && !isGhost({ part })) scene.onPartDoubleClick?.(part);
    },
    onContextMenu: (event) => {
      event.preventDefault();
      const { part, wire } = clicked(event);
      if (isGhost({ part, wire })) return;
      const client = { x: event.clientX, y: event.clientY };
      scene.onContextMenu?.({ client, point: snapPoint(view.toDrawing(event)), part, wire });
    },
    onDragOver: (event) => {
      if (!readOnly && scene.onDropAt && !event.dataTransfer.types.includes('Files')) event.preventDefault();
    },
    onDrop: (event) => {
      const data = event.dataTransfer.getData(PART_DRAG_TYPE) || event.dataTransfer.getData('text/plain');
      if (readOnly || data === '') return;
      event.preventDefault();
      scene.onDropAt?.(data, snapPoint(minus(view.toDrawing(event), { x: 3 * GRID, y: GRID })));
    },
  };
  return { sketch, handlers };
}
