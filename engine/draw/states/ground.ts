// What is already drawn where, on a coarse grid, so that a curve or a label can be priced by what it would cover.
import type { Box } from '../geometry.ts';
import type { Point } from '../layout.ts';

export const CELL = 8;

/** A cell holds one of these, or the number of the only curve or state that is in it. */
const [LABEL, CURVES] = [-1, -2];
const TILE = 32;

export type Cover = Record<'state' | 'label' | 'curve', number>;

/** States count from 0 and curves from `states`. Only the tiles that are drawn on exist, so distance costs nothing. */
export class Ground {
  private readonly tiles = new Map<number, Int32Array>();
  private readonly states: number;
  private lastKey = Number.NaN;
  private lastTile?: Int32Array;

  constructor(states: number) {
    this.states = states;
  }

  addState(index: number, box: Box): void {
    this.eachCell(box, (column, row) => this.set(column, row, index));
  }

  addLabel(box: Box): void {
    this.eachCell(box, (column, row) => this.isState(this.get(column, row)) || this.set(column, row, LABEL));
  }

  addCurve(index: number, points: Point[]): void {
    const own = this.states + index;
    for (const { x, y } of points) {
      const [column, row] = [Math.floor(x / CELL), Math.floor(y / CELL)];
      const held = this.get(column, row);
      if (held === undefined) this.set(column, row, own);
      else if (held >= this.states && held !== own) this.set(column, row, CURVES);
    }
  }

  /** The states at a curve's own ends cost nothing. */
  priceOfPoint(x: number, y: number, prices: Cover, from: number, to: number): number {
    const held = this.get(Math.floor(x / CELL), Math.floor(y / CELL));
    return held === from || held === to ? 0 : this.priceOf(held, prices);
  }

  /** Its own curve costs nothing. */
  priceOfBox(box: Box, prices: Cover, curve: number): number {
    let price = 0;
    this.eachCell(box, (column, row) => {
      const held = this.get(column, row);
      if (held !== this.states + curve) price += this.priceOf(held, prices);
    });
    return price;
  }

  private priceOf(held: number | undefined, prices: Cover): number {
    if (held === undefined) return 0;
    return held === LABEL ? prices.label : this.isState(held) ? prices.state : prices.curve;
  }

  private isState(held: number | undefined): boolean {
    return held !== undefined && held >= 0 && held < this.states;
  }

  private eachCell({ x, y, width, height }: Box, visit: (column: number, row: number) => unknown): void {
    const [left, top] = [Math.floor(x / CELL), Math.floor(y / CELL)];
    const [columns, rows] = [Math.ceil((x + width) / CELL) - left, Math.ceil((y + height) / CELL) - top];
    for (let down = 0; down < rows; down++)
      for (let across = 0; across < columns; across++) visit(left + across, top + down);
  }

  private tileAt(column: number, row: number): Int32Array | undefined {
    const key = (column >> 5) * 65_536 + (row >> 5);
    if (key !== this.lastKey) {
      this.lastKey = key;
      this.lastTile = this.tiles.get(key);
    }
    return this.lastTile;
  }

  /** A tile holds each value plus 3, so that 0 is an empty cell. */
  private get(column: number, row: number): number | undefined {
    const stored = this.tileAt(column, row)?.[(row & 31) * TILE + (column & 31)];
    return stored ? stored - 3 : undefined;
  }

  private set(column: number, row: number, value: number): void {
    this.lastTile = this.tileAt(column, row) ?? new Int32Array(TILE * TILE);
    this.tiles.set(this.lastKey, this.lastTile);
    this.lastTile[(row & 31) * TILE + (column & 31)] = value + 3;
  }
}
