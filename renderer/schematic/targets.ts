// What the pointer can reach in a drawing.
import { boxOfPart, type Drawing, type DrawnPart, type Line } from '../../engine/draw/drawing.ts';
import { type Box, boundsOf, distance, grow, overlap, plus } from '../../engine/draw/geometry.ts';
import type { Point } from '../../engine/draw/layout.ts';
import { type FigurePin, PITCH, type Side } from '../../engine/draw/symbols.ts';
import type { Pin } from '../../engine/front/dp/model.ts';
import type { Items, Selection } from './types.ts';

export interface PinTarget {
  pin: Pin;
  side: Side;
  at: Point;
}

/** Where a pin can be grabbed, within its part. A bus can be grabbed all along either side of its bar. */
export function grip({ kind, figure }: DrawnPart, { x, y, side }: FigurePin): Box {
  const top = y - PITCH / 2;
  if (kind === 'bus') return { x: side === 'in' ? x - 22 : x + 6, y: top, width: 16, height: figure.height - top };
  return { x: side === 'in' ? x - 14 : x - 8, y: top, width: 22, height: PITCH };
}

const REACH = 18;

/** The nearest pin on the given side, among the parts at or next to the point. */
export function pinNear(parts: DrawnPart[], point: Point, side: Side): PinTarget | undefined {
  const around = grow({ ...point, width: 0, height: 0 }, REACH);
  const targets = parts
    .filter((part) => overlap(boxOfPart(part), around))
    .flatMap((part) =>
      part.figure.pins
        .filter((pin) => pin.side === side)
        .map((pin): PinTarget => {
          const { x, y } = plus(part, pin);
          const along = Math.min(Math.max(y, point.y), part.y + part.figure.height);
          return { pin: { part: part.name, pin: pin.name }, side, at: { x, y: part.kind === 'bus' ? along : y } };
        }),
    );
  return targets.sort((a, b) => distance(a.at, point) - distance(b.at, point))[0];
}

/** The wire whose last stretch, up to an input of the part, is at the point. The part's grips lie over it. */
export function wireInto({ wires }: Drawing, part: string, { x, y }: Point): string | undefined {
  const arrives = ({ to, points }: Line): boolean => {
    const end = points[points.length - 1];
    return to === part && x <= end.x && Math.abs(y - end.y) < PITCH / 2;
  };
  return wires.find(({ lines }) => lines.some(arrives))?.text;
}

/** The parts that a box touches, and the wires that lie wholly inside it. */
export function itemsIn({ parts, wires }: Drawing, box: Box): Selection {
  const inside = (point: Point): boolean => overlap(box, boundsOf([point]));
  return {
    parts: parts.filter((part) => overlap(box, boxOfPart(part))).map(({ name }) => name),
    wires: wires.filter(({ lines }) => lines.every(({ points }) => points.every(inside))).map(({ text }) => text),
  };
}

export function toggled(selection: Items, items: Items): Selection {
  const toggle = (had: readonly string[], given: readonly string[]): string[] => [
    ...had.filter((item) => !given.includes(item)),
    ...given.filter((item) => !had.includes(item)),
  ];
  return { parts: toggle(selection.parts, items.parts), wires: toggle(selection.wires, items.wires) };
}

/** What an event happened on. `side` is given on a pin. */
export function hitBy({ target }: { target: EventTarget }): { part?: string; wire?: string; side?: Side } {
  const read = (name: string): string | undefined =>
    (target instanceof Element && target.closest(`[data-${name}]`)?.getAttribute(`data-${name}`)) || undefined;
  const side = read('side');
  return { part: read('part'), wire: read('wire'), side: side === 'in' || side === 'out' ? side : undefined };
}
