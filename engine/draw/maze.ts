// A maze router on the schematic's grid. It joins one sink at a time to the tree that its net has so far, by an A*
// search that pays for length, bends and crossings. A route never enters a box, and meets another net only by
// crossing it at a right angle. Empty stretches of the plane have no grid lines, so distant parts cost nothing.
import { Heap } from '../base/heap.ts';
import { type Box, corners, GRID, grow } from './geometry.ts';
import type { Point } from './layout.ts';

/** How far from a part wires may run. */
const SURROUNDINGS = 40 * GRID;
/** A wider gap than this between parts is left without grid lines. */
const WIDEST_CHANNEL = 200 * GRID;
const MOST_CELLS = 12_000_000;

const [FREE, NEAR_PART, BESIDE_PART, TERMINAL, SOLID] = [0, 1, 2, 3, 4];
const COST = { step: 10, bend: 45, crossing: 60, nearPart: 2, besidePart: 8, besideWire: 2, approach: 25, tap: 90 };
/** How many cells in front of a pin other nets had better not run along. */
const APPROACH = 6;

/** Searches, from the exact to the hasty: `haste` weighs the distance left, and `steps` bounds the effort. */
export type Effort = { haste: number; steps: number }[];

export interface Route {
  /** The corners, from the terminal at which the net starts to the sink's. */
  points: Point[];
  /** Where it leaves the earlier routes of its net. */
  junction?: Point;
}

function linesThrough(spans: [number, number][]): number[] {
  const lines: number[] = [];
  for (const [low, high] of spans.sort((a, b) => a[0] - b[0])) {
    const next = (lines.at(-1) ?? -Infinity) + GRID;
    for (let at = low - next > WIDEST_CHANNEL ? low : next, left = (high - at) / GRID; left >= 0; left--) {
      lines.push(at);
      at += GRID;
    }
  }
  return lines;
}

/** A state is a cell and the axis along which it was entered: `2 * cell` across, `2 * cell + 1` down. Nets count from 1. */
export class Maze {
  private readonly xs: number[];
  private readonly ys: number[];
  private readonly columns: Map<number, number>;
  private readonly rows: Map<number, number>;
  private readonly ground: Uint8Array;
  private readonly approach: Int32Array;
  /** The net that runs through each state. */
  private readonly owner: Int32Array;
  private readonly cost: Int32Array;
  private readonly previous: Int32Array;
  /** Twice the number of the search that last reached each state, and one more once it is settled. */
  private readonly visit: Int32Array;
  private searches = 0;
  /** For each net, the cell before each of its cells, or -1 at a root. */
  private readonly trees = new Map<number, Map<number, number>>();

  /** A plane too large to hold has no cells, and no route is found in it. */
  constructor(boxes: Box[]) {
    const around = boxes.map((box) => grow(box, SURROUNDINGS));
    const xs = linesThrough(around.map(({ x, width }) => [x, x + width]));
    const ys = linesThrough(around.map(({ y, height }) => [y, y + height]));
    [this.xs, this.ys] = xs.length * ys.length > MOST_CELLS ? [[], []] : [xs, ys];
    this.columns = new Map(this.xs.map((x, i) => [x, i]));
    this.rows = new Map(this.ys.map((y, i) => [y, i]));
    const cells = this.xs.length * this.ys.length;
    this.ground = new Uint8Array(cells);
    this.approach = new Int32Array(cells);
    [this.owner, this.cost, this.previous, this.visit] = [0, 1, 2, 3].map(() => new Int32Array(2 * cells));
    for (const box of boxes) {
      this.cover(grow(box, 2 * GRID), NEAR_PART);
      this.cover(grow(box, GRID), BESIDE_PART);
      this.cover(box, SOLID);
    }
  }

  /** Keeps all wires out of a box. */
  block(box: Box): void {
    this.cover(box, SOLID);
  }

  /** Keeps the cell in front of a pin for that pin's own wire. `outward` is 1 to the right and -1 to the left. */
  addTerminal(at: Point, outward: number, net?: number): void {
    this.cover({ ...at, width: 0, height: 0 }, TERMINAL);
    const cell = this.cellAt(at);
    if (net === undefined || cell < 0) return;
    for (let i = 1; i <= APPROACH; i++) this.approach[cell + i * outward] ||= net;
  }

  /** Routes from the net's tree, or from one of its starting terminals, to the terminal `goal`. */
  connect(net: number, starts: Point[], goal: Point, effort: Effort): Route | undefined {
    const tree = this.trees.get(net) ?? new Map<number, number>();
    this.trees.set(net, tree);
    const isOpen = (cell: number): boolean =>
      this.ground[cell] === TERMINAL && this.owner[2 * cell] === 0 && this.owner[2 * cell + 1] === 0;
    const target = this.cellAt(goal);
    const seeds = [...tree.keys(), ...starts.map((start) => this.cellAt(start)).filter(isOpen)];
    if (!isOpen(target)) return undefined;
    for (const { haste, steps } of effort) {
      const last = this.search(net, seeds, target, haste, steps);
      if (last !== undefined) return this.lay(net, tree, last);
    }
    return undefined;
  }

  private cellAt({ x, y }: Point): number {
    const [column, row] = [this.columns.get(x), this.rows.get(y)];
    return column === undefined || row === undefined ? -1 : row * this.xs.length + column;
  }

  private pointAt(cell: number): Point {
    return { x: this.xs[cell % this.xs.length], y: this.ys[Math.floor(cell / this.xs.length)] };
  }

  private cover({ x, y, width, height }: Box, ground: number): void {
    const corner = this.cellAt({ x, y });
    for (let row = 0; corner >= 0 && row <= height / GRID; row++) {
      const first = corner + row * this.xs.length;
      for (let cell = first; cell <= first + width / GRID; cell++)
        this.ground[cell] = Math.max(this.ground[cell], ground);
    }
  }

  /** Gives the state in which the target is reached. */
  private search(net: number, seeds: number[], target: number, haste: number, steps: number): number | undefined {
    const { ground, owner, approach, cost, previous, visit } = this;
    const [across, down] = [this.xs.length, this.ys.length];
    const [targetColumn, targetRow] = [target % across, Math.floor(target / across)];
    const reached = 2 * ++this.searches;
    const queue = new Heap<number>();
    const reach = (state: number, total: number, before: number): void => {
      if (visit[state] > reached || (visit[state] === reached && cost[state] <= total)) return;
      visit[state] = reached;
      cost[state] = total;
      previous[state] = before;
      const rows = Math.abs(Math.floor((state >> 1) / across) - targetRow);
      const columns = Math.abs(((state >> 1) % across) - targetColumn);
      const bends = state & 1 ? 1 : rows > 0 ? 2 : 0;
      queue.push(total + haste * COST.step * (rows + columns) + COST.bend * bends, state);
    };
    const step = (state: number, cell: number, axis: number): void => {
      const crossed = owner[2 * cell + 1 - axis];
      if ((ground[cell] >= TERMINAL && cell !== target) || owner[2 * cell + axis] !== 0 || crossed === net) return;
      const turns = axis !== (state & 1);
      if (turns && owner[state ^ 1] !== 0 && previous[state] >= 0) return;
      let total = cost[state] + COST.step + (turns ? COST.bend : 0) + (crossed === 0 ? 0 : COST.crossing);
      if (ground[cell] === NEAR_PART) total += COST.nearPart;
      if (ground[cell] === BESIDE_PART) total += COST.besidePart;
      const aside = axis === 0 ? across : 1;
      if (owner[2 * (cell - aside) + axis] || owner[2 * (cell + aside) + axis]) total += COST.besideWire;
      if (axis === 0 && approach[cell] !== 0 && approach[cell] !== net) total += COST.approach;
      reach(2 * cell + axis, total, state);
    };
    for (const cell of seeds) {
      const [level, upright] = [owner[2 * cell], owner[2 * cell + 1]];
      if ((level !== 0 && level !== net) || (upright !== 0 && upright !== net)) continue;
      reach(2 * cell, level === 0 && upright === 0 ? COST.tap : 0, -1);
      // A branch straight in front of a pin looks cramped.
      if (ground[cell] === FREE || ground[cell] === NEAR_PART) reach(2 * cell + 1, 0, -1);
    }
    for (let left = steps, state = queue.pop(); state !== undefined && left > 0; state = queue.pop()) {
      if (visit[state] > reached) continue;
      visit[state] = reached + 1;
      left--;
      const cell = state >> 1;
      if (cell === target) return state;
      if (cell >= across) step(state, cell - across, 1);
      if (cell < across * (down - 1)) step(state, cell + across, 1);
      if (cell % across > 0) step(state, cell - 1, 0);
      if (cell % across < across - 1) step(state, cell + 1, 0);
    }
    return undefined;
  }

  /** Takes the cells of the path found. A corner or a junction takes both axes, so that nothing crosses there. */
  private lay(net: number, tree: Map<number, number>, last: number): Route {
    const { owner, previous } = this;
    const cells: number[] = [];
    let state = last;
    owner[last] = owner[last ^ 1] = net;
    for (; previous[state] >= 0; state = previous[state]) {
      const before = previous[state] >> 1;
      owner[state] = owner[2 * before + (state & 1)] = net;
      // Nothing branches from the terminal of a sink.
      if (state !== last) tree.set(state >> 1, before);
      cells.push(state >> 1);
    }
    const fork = state >> 1;
    const junction = tree.has(fork) ? this.pointAt(fork) : undefined;
    if (!junction) tree.set(fork, -1);
    for (let cell = fork; cell >= 0; cell = tree.get(cell) ?? -1) cells.push(cell);
    return { points: corners(cells.reverse().map((cell) => this.pointAt(cell))), junction };
  }
}
