// Zooming and panning. Until the user does either, the view keeps the whole drawing in sight.
import { getViewportForBounds, useReactFlow, type Viewport } from '@xyflow/react';
import { type RefObject, useEffect, useMemo, useRef } from 'react';
import { boxOfPart, type Drawing, stretchesOf } from '../../engine/draw/drawing.ts';
import { type Box, grow, overlap } from '../../engine/draw/geometry.ts';
import type { Point } from '../../engine/draw/layout.ts';
import type { Items } from './types.ts';

export const ZOOM = { least: 0.01, most: 4, mostFitted: 1.3, readable: 0.8 };

export const MINIMAP = { width: 104, height: 72 };

export interface View {
  fit(): void;
  /** Fits the drawings that follow, up to the next that is settled. */
  fitNext(): void;
  zoomBy(factor: number): void;
  centreOn(part: string): void;
  /** Moves the view only if the part is out of sight. */
  reveal(part: string): void;
  /** The user has moved the view. */
  leave(): void;
  centre(): Point;
  toDrawing(event: { clientX: number; clientY: number }): Point;
}

const middleOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });

/** Shows the whole drawing, with no part or wire under the minimap. */
function fitted({ parts, wires, bounds }: Drawing, width: number, height: number): Viewport {
  if (parts.length === 0) return { x: 0, y: 0, zoom: 1 };
  const within = (room: number): Viewport =>
    getViewportForBounds(grow(bounds, 24), room, height, ZOOM.least, ZOOM.mostFitted, 0);
  const { x, y, zoom } = within(width);
  const [left, top] = [width - MINIMAP.width - 12, height - MINIMAP.height - 12];
  const corner = { x: (left - x) / zoom, y: (top - y) / zoom, width: width / zoom, height: height / zoom };
  const boxes = [...parts.map(boxOfPart), ...wires.flatMap(({ lines }) => lines.flatMap(stretchesOf))];
  return within(left > width / 2 && boxes.some((box) => overlap(box, corner)) ? left : width);
}

/** A drawing is `settled` once its wires have been routed for the present datapath and layout. */
export function useView(
  frame: RefObject<HTMLElement | null>,
  drawing: Drawing | undefined,
  ghost: Items,
  settled: boolean,
): View {
  const flow = useReactFlow();
  const state = useRef<{ drawing?: Drawing; left: boolean; fitDue: boolean; awaited?: string }>({
    left: false,
    fitDue: true,
  });

  const view = useMemo(() => {
    const size = (): [number, number] => [frame.current?.clientWidth ?? 0, frame.current?.clientHeight ?? 0];
    const visible = (): Box => {
      const [{ x, y, zoom }, [width, height]] = [flow.getViewport(), size()];
      return { x: -x / zoom, y: -y / zoom, width: width / zoom, height: height / zoom };
    };
    const look = ({ x, y }: Point, wanted: number): void => {
      const [zoom, [width, height]] = [Math.min(ZOOM.most, Math.max(ZOOM.least, wanted)), size()];
      state.current.left = true;
      void flow.setViewport({ x: width / 2 - x * zoom, y: height / 2 - y * zoom, zoom });
    };
    const boxOf = (name: string): Box | undefined =>
      state.current.drawing?.parts.filter((part) => part.name === name).map(boxOfPart)[0];
    const inSight = (box: Box): boolean => overlap(box, grow(visible(), -box.width, -box.height));
    const fit = (): void => {
      const [{ drawing }, [width, height]] = [state.current, size()];
      state.current.left = false;
      if (!drawing || width === 0 || height === 0) return;
      void flow.setViewport(fitted(drawing, width, height));
    };
    const centreOn = (name: string): void => {
      const box = size()[0] > 0 ? boxOf(name) : undefined;
      state.current.awaited = box ? undefined : name;
      if (box) look(middleOf(box), Math.max(ZOOM.readable, flow.getZoom()));
    };
    return {
      fit,
      centreOn,
      inSight,
      fitNext: () => Object.assign(state.current, { fitDue: true }),
      leave: () => Object.assign(state.current, { left: true }),
      zoomBy: (factor: number) => look(middleOf(visible()), flow.getZoom() * factor),
      reveal: (name: string) => {
        const box = boxOf(name);
        if (box && !inSight(box)) centreOn(name);
      },
      centre: () => middleOf(visible()),
      toDrawing: ({ clientX: x, clientY: y }: { clientX: number; clientY: number }) =>
        flow.screenToFlowPosition({ x, y }),
    };
  }, [flow, frame]);

  useEffect(() => {
    if (!drawing) return;
    const { drawing: before, left, fitDue, awaited } = state.current;
    Object.assign(state.current, { drawing, fitDue: fitDue && !settled });
    const known = new Set(before?.parts.map(({ name }) => name));
    const unseen = drawing.parts.some((part) => !known.has(part.name) && !view.inSight(boxOfPart(part)));
    const had = new Set(before?.wires.map(({ text }) => text));
    const proposed = drawing.wires.some(({ text }) => !had.has(text) && ghost.wires.includes(text));
    if (!before || (!left && (fitDue || unseen || proposed))) view.fit();
    if (awaited !== undefined) view.centreOn(awaited);
  }, [drawing, ghost, settled, view]);

  useEffect(() => {
    const observer = new ResizeObserver(() => {
      const { left, awaited } = state.current;
      if (!left) view.fit();
      if (awaited !== undefined) view.centreOn(awaited);
    });
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, [frame, view]);

  return view;
}
