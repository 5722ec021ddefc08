// Boxes and points on the schematic's grid.
import type { Point } from './layout.ts';

/** Parts, pins and wires all lie on a grid of this pitch. */
export const GRID = 10;

export interface Box extends Point {
  width: number;
  height: number;
}

/** Adding zero turns -0, which JSON cannot hold, into 0. */
export const snap = (value: number): number => Math.round(value / GRID) * GRID + 0;
export const snapUp = (value: number, step = GRID): number => Math.ceil(value / step) * step;
export const snapPoint = ({ x, y }: Point): Point => ({ x: snap(x), y: snap(y) });
export const plus = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });
export const minus = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });
export const distance = (a: Point, b: Point): number => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);

export function grow({ x, y, width, height }: Box, across: number, down = across): Box {
  return { x: x - across, y: y - down, width: width + 2 * across, height: height + 2 * down };
}

/** Boxes that only touch do not overlap. */
export const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

export function boundsOf(items: (Point | Box)[]): Box {
  if (items.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const item of items) {
    left = Math.min(left, item.x);
    top = Math.min(top, item.y);
    right = Math.max(right, item.x + ('width' in item ? item.width : 0));
    bottom = Math.max(bottom, item.y + ('height' in item ? item.height : 0));
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** Keeps the ends and the corners of an orthogonal line. */
export function corners(points: Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    const [a, b] = [kept.at(-2), kept.at(-1)];
    if (a && b && ((a.x === b.x && b.x === point.x) || (a.y === b.y && b.y === point.y))) kept.pop();
    const last = kept.at(-1);
    if (!last || distance(last, point) > 0) kept.push(point);
  }
  return kept;
}

export function meanOf(points: Point[]): Point {
  const { x, y } = points.reduce(plus, { x: 0, y: 0 });
  return snapPoint({ x: x / Math.max(1, points.length), y: y / Math.max(1, points.length) });
}
