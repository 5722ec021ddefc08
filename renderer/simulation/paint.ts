// Paints the part of the waveform that is in sight. Lengths are in CSS pixels, and lines fall on whole device pixels.
import { shorten, shortenNumber } from '../../engine/draw/marks.ts';
import { type Lane, rulerStep, type Stretch, stretchesOf } from './lanes.ts';

export const LANE_HEIGHT = 20;
export const RULER_HEIGHT = 24;

const INSET = 3;
const BEVEL = 3;
const LEAST_CLOCK_PIXELS = 6;

export interface Scene {
  lanes: Lane[];
  cycles: number;
  cursor: number;
  /** Pixels for a cycle. */
  scale: number;
  left: number;
  top: number;
  width: number;
  height: number;
  ratio: number;
}

interface Brush {
  context: CanvasRenderingContext2D;
  scene: Scene;
  /** The cycles in sight, with one more on each side. */
  first: number;
  end: number;
  /** Of the letters, which are all alike. */
  letterWidth: number;
  colour(name: string): string;
  /** The middle of the nearest crisp line. */
  snap(length: number): number;
  x(cycle: number): number;
}

/** The indexes of the lanes in sight, from the first up to the second. */
export const lanesInSight = (top: number, height: number): [number, number] => [
  Math.max(0, Math.floor(top / LANE_HEIGHT)),
  Math.ceil((top + height) / LANE_HEIGHT),
];

function brushFor(canvas: HTMLCanvasElement, context: CanvasRenderingContext2D, scene: Scene): Brush {
  const { ratio, left, width, scale, cycles } = scene;
  const style = getComputedStyle(canvas);
  const thickness = Math.max(1, Math.round(ratio));
  const snap = (length: number): number => (Math.round(length * ratio) + (thickness % 2) / 2) / ratio;
  context.scale(ratio, ratio);
  context.lineWidth = thickness / ratio;
  context.font = `11px ${style.getPropertyValue('--mono')}`;
  context.textBaseline = 'middle';
  return {
    context,
    scene,
    first: Math.max(0, Math.floor(left / scale) - 1),
    end: Math.min(cycles, Math.ceil((left + width) / scale) + 1),
    letterWidth: context.measureText('0').width,
    colour: (name) => style.getPropertyValue(`--${name}`),
    snap,
    x: (cycle) => snap(cycle * scale - left),
  };
}

export function paint(canvas: HTMLCanvasElement, scene: Scene): void {
  const { lanes, width, height, ratio, top } = scene;
  canvas.width = Math.round(width * ratio);
  canvas.height = Math.round(height * ratio);
  canvas.style.width = `${canvas.width / ratio}px`;
  canvas.style.height = `${canvas.height / ratio}px`;
  const context = canvas.getContext('2d');
  if (!context) return;
  const brush = brushFor(canvas, context, scene);
  const step = rulerStep(scene.scale, 12 + brush.letterWidth * `${scene.cycles}`.length);
  const marks: number[] = [];
  for (let cycle = brush.first - (brush.first % step); cycle < brush.end; cycle += step) marks.push(cycle);
  context.globalAlpha = 0.5;
  for (const cycle of marks) line(brush, 'border', [brush.x(cycle), 0], [brush.x(cycle), height]);
  context.globalAlpha = 1;
  cursorBand(brush, height);
  const [from, to] = lanesInSight(top, height);
  for (const [index, lane] of lanes.slice(from, to).entries()) {
    paintLane(brush, lane, RULER_HEIGHT + (from + index) * LANE_HEIGHT - top);
  }
  paintRuler(brush, marks);
  line(brush, 'lit', [brush.x(scene.cursor), 0], [brush.x(scene.cursor), height]);
}

type Point = [x: number, y: number];

function trail({ context }: Brush, points: Point[]): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
}

function line(brush: Brush, colour: string, ...points: Point[]): void {
  trail(brush, points);
  brush.context.strokeStyle = brush.colour(colour);
  brush.context.stroke();
}

function fill({ context, colour }: Brush, name: string, opacity: number, [x, y]: Point, [right, bottom]: Point): void {
  context.globalAlpha = opacity;
  context.fillStyle = colour(name);
  context.fillRect(x, y, right - x, bottom - y);
  context.globalAlpha = 1;
}

function cursorBand(brush: Brush, bottom: number): void {
  const { cursor } = brush.scene;
  fill(brush, 'lit-fill', 1, [brush.x(cursor), 0], [brush.x(cursor + 1), bottom]);
}

function paintRuler(brush: Brush, marks: number[]): void {
  const { context, scene, x } = brush;
  const bottom = brush.snap(RULER_HEIGHT - 1);
  fill(brush, 'chrome', 1, [0, 0], [scene.width, RULER_HEIGHT]);
  cursorBand(brush, RULER_HEIGHT);
  line(brush, 'border', [0, bottom], [scene.width, bottom]);
  context.fillStyle = brush.colour('muted');
  for (const cycle of marks) {
    line(brush, 'border', [x(cycle), RULER_HEIGHT / 3], [x(cycle), bottom]);
    context.fillText(`${cycle}`, x(cycle) + 4, RULER_HEIGHT / 2 + 1);
  }
}

function paintLane(brush: Brush, lane: Lane, y: number): void {
  const { scene, first, end, x, snap } = brush;
  const levels: Levels = { high: snap(y + INSET), low: snap(y + LANE_HEIGHT - INSET - 1) };
  if (lane.kind === 'heading') fill(brush, 'chrome', 0.7, [0, y], [scene.width, y + LANE_HEIGHT]);
  else if (lane.kind === 'clock') paintClock(brush, levels);
  else {
    const stretches = stretchesOf(lane.changes, first, end, scene.scale);
    for (const stretch of stretches) {
      const { from, to, value } = stretch;
      if (value === undefined) fill(brush, 'wire', 0.5, [x(from), levels.high], [x(to), levels.low]);
      else if (lane.kind === 'bit') paintBit(brush, stretch, levels);
      else paintWord(brush, stretch, levels, lane.text(value), lane.kind === 'state' ? 'accent' : 'wire');
    }
  }
}

interface Levels {
  high: number;
  low: number;
}

function paintClock(brush: Brush, { high, low }: Levels): void {
  const { scene, first, end, x } = brush;
  if (scene.scale < LEAST_CLOCK_PIXELS) {
    fill(brush, 'wire', 0.25, [x(first), high], [x(end), low]);
    return;
  }
  const period = (cycle: number): Point[] => [
    [x(cycle), high],
    [x(cycle + 0.5), high],
    [x(cycle + 0.5), low],
    [x(cycle + 1), low],
  ];
  for (let cycle = first; cycle < end; cycle++) line(brush, 'wire', [x(cycle), low], ...period(cycle));
}

function paintBit(brush: Brush, { from, to, value }: Stretch, { high, low }: Levels): void {
  const [left, right] = [brush.x(from), brush.x(to)];
  const [level, before] = value === '1' ? [high, low] : [low, high];
  if (value === '1') fill(brush, 'good', 0.14, [left, high], [right, low]);
  line(brush, 'good', [left, from > brush.first ? before : level], [left, level], [right, level]);
}

function paintWord(brush: Brush, { from, to }: Stretch, { high, low }: Levels, text: string, colour: string): void {
  const { context, scene, letterWidth } = brush;
  const [left, right, middle] = [brush.x(from), brush.x(to), (high + low) / 2];
  const bevel = Math.min(BEVEL, (right - left) / 2);
  const side = (y: number): Point[] => [
    [left, middle],
    [left + bevel, y],
    [right - bevel, y],
    [right, middle],
  ];
  line(brush, colour, ...side(high), ...side(low).reverse());
  const start = Math.max(left, 0) + BEVEL + 2;
  const room = Math.floor((Math.min(right, scene.width) - start - 2) / letterWidth);
  if (text.length > room && room < 2) return;
  const isNumber = colour === 'wire';
  context.fillStyle = brush.colour(isNumber ? 'text' : colour);
  context.fillText((isNumber ? shortenNumber : shorten)(text, room), start, middle + 0.5);
}
