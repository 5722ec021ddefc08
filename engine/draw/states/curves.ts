// The shapes of edges: cubic curves from one state's border to another's, loops and stubs.
import type { Box } from '../geometry.ts';
import type { Point } from '../layout.ts';
import { NAME_HEIGHT } from './graph.ts';
import { centreOf } from './place.ts';

export type Curve = [Point, Point, Point, Point];

export const CORNER = NAME_HEIGHT / 2;
const HEAD = { length: 9, halfWidth: 3.8 };
const LOOP = { reach: 46, spread: 0.5 };
const STUB = 34;

export const lengthOf = (a: Point, b: Point): number => Math.hypot(b.x - a.x, b.y - a.y);
const between = (a: Point, b: Point, part: number): Point => ({
  x: a.x + (b.x - a.x) * part,
  y: a.y + (b.y - a.y) * part,
});
export const toward = ({ x, y }: Point, angle: number, length: number): Point => ({
  x: x + Math.cos(angle) * length,
  y: y + Math.sin(angle) * length,
});
export const angleOf = (a: Point, b: Point): number => Math.atan2(b.y - a.y, b.x - a.x);

export function pointOn([a, b, c, d]: Curve, t: number): Point {
  const u = 1 - t;
  const [p, q, r, s] = [u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t];
  return { x: p * a.x + q * b.x + r * c.x + s * d.x, y: p * a.y + q * b.y + r * c.y + s * d.y };
}

/** Where a ray from the centre of a state leaves its rounded box. */
export function borderOf(box: Box, angle: number): Point {
  const [across, down] = [Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle))];
  const [right, bottom] = [box.width / 2 - CORNER, box.height / 2 - CORNER];
  const square = Math.min(box.width / 2 / across, box.height / 2 / down);
  const isCorner = square * across > right && square * down > bottom;
  const along = right * across + bottom * down;
  const round = along + Math.sqrt(Math.max(0, along ** 2 - right ** 2 - bottom ** 2 + CORNER ** 2));
  return toward(centreOf(box), angle, isCorner ? round : square);
}

/** How far each end swings to the left of the straight way, and how near the ends it does so. */
export interface Bend {
  first: number;
  second: number;
  inset: number;
}

export function bent(from: Box, to: Box, { first, second, inset }: Bend): Curve {
  const [a, b] = [centreOf(from), centreOf(to)];
  const angle = angleOf(a, b);
  const [near, far] = [borderOf(from, angle), borderOf(to, angle + Math.PI)];
  const p = toward(between(near, far, inset), angle - Math.PI / 2, first);
  const q = toward(between(far, near, inset), angle - Math.PI / 2, second);
  return [borderOf(from, angleOf(a, p)), p, q, borderOf(to, angleOf(b, q))];
}

export function loop(box: Box, angle: number): Curve {
  const [centre, middle] = [centreOf(box), borderOf(box, angle)];
  const [start, end] = [-1, 1].map((side) => borderOf(box, angleOf(centre, toward(middle, angle + side * 1.57, 10))));
  return [start, toward(start, angle - LOOP.spread, LOOP.reach), toward(end, angle + LOOP.spread, LOOP.reach), end];
}

export const straight = (a: Point, b: Point): Curve => [a, between(a, b, 1 / 3), between(a, b, 2 / 3), b];

/** Away from a state, to nothing. */
export const stub = (box: Box, angle: number): Curve =>
  straight(borderOf(box, angle), toward(borderOf(box, angle), angle, STUB));

const text = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

/** The line stops within the head, so that a thick one does not blunt the point. */
export function arrowOf(curve: Curve): { path: string; head: string } {
  const [a, b, c, tip] = curve;
  const back = angleOf(tip, pointOn(curve, 1 - Math.min(0.3, HEAD.length / (3 * lengthOf(c, tip) || 1))));
  const base = toward(tip, back, HEAD.length);
  const [left, right] = [-1, 1].map((side) => toward(base, back + (side * Math.PI) / 2, HEAD.halfWidth));
  return {
    path: `M${text(a)}C${text(b)} ${text(c)} ${text(toward(tip, back, 3))}`,
    head: `M${text(tip)}L${text(left)}L${text(right)}z`,
  };
}
