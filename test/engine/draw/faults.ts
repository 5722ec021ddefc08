// Judges a drawing from its points alone, without the router's own records.
import type { Drawing } from '../../../engine/draw/index.ts';
import type { Point } from '../../../engine/draw/layout.ts';

const keyOf = ({ x, y }: Point) => `${x},${y}`;

function stepsAlong(points: Point[]): Point[] {
  const steps = [points[0]];
  for (const [i, end] of points.slice(1).entries()) {
    const start = points[i];
    const count = (Math.abs(end.x - start.x) + Math.abs(end.y - start.y)) / 10;
    for (let n = 1; n <= count; n++) {
      steps.push({ x: start.x + ((end.x - start.x) * n) / count, y: start.y + ((end.y - start.y) * n) / count });
    }
  }
  return steps;
}

/** Everything in the drawing that a reader could take for another circuit, or that is untidy. */
export function faultsOf({ parts, wires }: Drawing): string[] {
  const faults: string[] = [];
  const nodes = new Map([...parts, ...wires.flatMap(({ joiner }) => joiner ?? [])].map((node) => [node.name, node]));
  const covered = new Map<string, string>();
  for (const { name, x, y, figure } of nodes.values()) {
    for (let dx = 0; dx <= figure.width; dx += 10) {
      for (let dy = 0; dy <= figure.height; dy += 10) {
        const key = keyOf({ x: x + dx, y: y + dy });
        if (covered.has(key)) faults.push(`${name} covers ${covered.get(key)}`);
        covered.set(key, name);
      }
    }
  }
  const pinAt = (name: string, side: string, point: Point) => {
    const { x, y, kind, figure } = nodes.get(name)!;
    const level = (row: number) =>
      kind === 'bus' ? point.y >= y + row && point.y < y + figure.height : point.y === y + row;
    const pin = figure.pins.find((pin) => pin.side === side && x + pin.x === point.x && level(pin.y));
    return pin && (pin.name === '' ? name : `${name}.${pin.name}`);
  };

  /** At each point, for each net, the points that it leads to. */
  const ways = new Map<string, Map<string, Set<string>>>();
  const dots = new Set<string>();
  for (const { text, lines, joiner } of wires) {
    for (const { points, from, to, junction } of lines) {
      if (from === undefined || to === undefined) continue;
      const [source, sink] = [pinAt(from, 'out', points[0]), pinAt(to, 'in', points.at(-1)!)];
      if (!source || (from !== joiner?.name && !text.split(' -> ')[0].includes(source)))
        faults.push(`${text} starts astray`);
      if (!sink || (to !== joiner?.name && !text.endsWith(`> ${sink}`))) faults.push(`${text} ends astray`);
      if (points.some(({ x, y }, i) => i > 0 && x !== points[i - 1].x && y !== points[i - 1].y))
        faults.push(`${text} slants`);
      if (junction) dots.add(keyOf(junction));
      const steps = stepsAlong(points);
      for (const [i, step] of steps.entries()) {
        const part = covered.get(keyOf(step));
        const leaving = part === from && step.y === points[0].y && step.x >= points[0].x;
        const arriving = part === to && step.y === points.at(-1)!.y && step.x <= points.at(-1)!.x;
        if (part !== undefined && !leaving && !arriving) faults.push(`${text} runs through ${part}`);
        if (part !== undefined) continue;
        const nets = ways.get(keyOf(step)) ?? new Map();
        ways.set(keyOf(step), nets);
        nets.set(source, new Set([...(nets.get(source) ?? []), keyOf(steps[i - 1]), keyOf(steps[i + 1])]));
      }
    }
  }
  for (const [key, nets] of ways) {
    const leads = [...nets.values()].map((next) => [...next].map((point) => point.split(',')));
    const axes = leads.map(([a, b, ...more]) =>
      more.length > 0 ? 'fork' : a[0] === b[0] ? 'down' : a[1] === b[1] ? 'across' : 'bend',
    );
    if (axes.length > 1 && axes.sort().join() !== 'across,down') faults.push(`${[...nets.keys()]} touch at ${key}`);
    if (axes.includes('fork') !== dots.delete(key)) faults.push(`the dot at ${key} is wrong`);
  }
  return [...faults, ...[...dots].map((key) => `the dot at ${key} is on no wire`)];
}
