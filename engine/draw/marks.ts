// The strokes and texts that a drawing is made of. The window and the SVG file give each role its colour.
import type { Box } from './geometry.ts';
import type { Point } from './layout.ts';

export type ShapeRole = 'body' | 'storage' | 'unit' | 'bar' | 'line' | 'thin' | 'thick' | 'dot';

/** Text is set in a fixed-pitch font, so that its width is known without measuring. */
export const FONT_SIZES = { name: 12, sign: 20, detail: 10, pin: 10, label: 10 };
export type TextRole = keyof typeof FONT_SIZES;

export interface Text extends Point {
  role: TextRole;
  text: string;
  anchor: 'start' | 'middle' | 'end';
}

export type Mark = { role: ShapeRole; path: string } | Text;

export const textWidth = (text: string, role: TextRole): number => text.length * FONT_SIZES[role] * 0.61;

/** `y` is the middle of the letters; the mark holds their baseline. */
export function write(role: TextRole, text: string, x: number, y: number, anchor: Text['anchor'] = 'middle'): Text {
  return { role, text, x: Math.round(x), y: Math.round(y + FONT_SIZES[role] * 0.33), anchor };
}

export function boxOfText({ role, text, x, y, anchor }: Text): Box {
  const [width, height] = [textWidth(text, role), FONT_SIZES[role]];
  return { x: x - { start: 0, middle: width / 2, end: width }[anchor], y: y - height, width, height };
}

export const shorten = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

/** Drops leading zeros and then high digits, because the low ones tell neighbouring values apart. */
export function shortenNumber(text: string, most: number): string {
  if (text.length <= most) return text;
  const prefix = /^(0[bx]|-)?/.exec(text)?.[0] ?? '';
  const digits = text.slice(prefix.length).replace(/^0+(?=.)/, '');
  if (prefix.length + digits.length <= most) return prefix + digits;
  // In a narrow place, digits say more than the radix does.
  const start = most > (prefix === '-' ? 2 : 5) ? `${prefix}…` : '…';
  return start + digits.slice(start.length - most);
}

export const pathThrough = (points: Point[]): string => `M${points.map(({ x, y }) => `${x} ${y}`).join('L')}`;

/** Takes the corners' coordinates in turn: x, y, x, y. */
export const polygon = (role: ShapeRole, ...coordinates: number[]): Mark => ({
  role,
  path: `M${coordinates.join(' ')}Z`,
});

export const rectangle = (role: ShapeRole, x: number, y: number, width: number, height: number): Mark =>
  polygon(role, x, y, x + width, y, x + width, y + height, x, y + height);

export const wireRole = (width: number): ShapeRole => (width > 1 ? 'thick' : 'thin');
