// Takes a drawing and a layout in which some of its parts have moved; gives a drawing with their wires stretched after
// them. It is quick, and stands in until the wires have been routed again. What has not moved stays the same object.
import type { Drawing, Line } from './drawing.ts';
import { corners, distance, minus, plus, snap, snapPoint } from './geometry.ts';
import type { Layout, Point } from './layout.ts';

const STILL: Point = { x: 0, y: 0 };

function stretch(line: Line, start: Point, end: Point): Line {
  const label = line.label && { ...line.label, ...plus(line.label, end) };
  if (distance(start, end) === 0) {
    const junction = line.junction && plus(line.junction, end);
    return { ...line, label, junction, points: line.points.map((point) => plus(point, end)) };
  }
  const { points } = line;
  const [first, last] = [plus(points[0], start), plus(points[points.length - 1], end)];
  const halfway = { x: snap((first.x + last.x) / 2), y: 0 };
  const inner = points.length < 4 ? [halfway, halfway] : points.slice(1, -1);
  const turns = inner.map(({ x, y }, i) => ({ x, y: i === 0 ? first.y : i === inner.length - 1 ? last.y : y }));
  return { ...line, label, junction: undefined, points: corners([first, ...turns, last]) };
}

export function follow(drawing: Drawing, layout: Layout): Drawing {
  const moves = new Map<string | undefined, Point>();
  const parts = drawing.parts.map((part) => {
    const now = Object.hasOwn(layout.parts, part.name) ? snapPoint(layout.parts[part.name]) : part;
    if (!(distance(now, part) > 0)) return part;
    moves.set(part.name, minus(now, part));
    return { ...part, ...now };
  });
  if (moves.size === 0) return drawing;
  const moved = ({ from, to }: Line): boolean => moves.has(from) || moves.has(to);
  const moveOf = (name?: string): Point => moves.get(name) ?? STILL;
  const after = (line: Line): Line =>
    moved(line) ? stretch(line, moveOf(line.from ?? line.to), moveOf(line.to ?? line.from)) : line;
  const wires = drawing.wires.map((wire) =>
    wire.lines.some(moved) ? { ...wire, lines: wire.lines.map(after) } : wire,
  );
  return { ...drawing, parts, wires };
}
