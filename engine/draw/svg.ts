// A drawing as an SVG file that needs nothing else, in colours for paper.
import { escaped } from '../base/xml.ts';
import { type Drawing, type DrawnPart, marksOfWire } from './drawing.ts';
import { type Box, grow } from './geometry.ts';
import { FONT_SIZES, type Mark, type ShapeRole, type TextRole } from './marks.ts';

export const [INK, WIRE] = ['#24282e', '#4d5662'];
const outlined = (fill: string): string => `fill="${fill}" stroke="${INK}" stroke-width="1.4"`;

const PAINT: Record<ShapeRole | TextRole, string> = {
  body: outlined('#ffffff'),
  storage: outlined('#e6f0fb'),
  unit: outlined('#e8f5e9'),
  bar: `fill="${INK}"`,
  line: `fill="none" stroke="${INK}"`,
  thin: `fill="none" stroke="${WIRE}"`,
  thick: `fill="none" stroke="${WIRE}" stroke-width="2"`,
  dot: `fill="${WIRE}"`,
  name: `fill="${INK}" font-weight="bold"`,
  sign: `fill="${INK}"`,
  detail: `fill="${WIRE}"`,
  pin: `fill="${INK}"`,
  label: 'fill="#1f56a8"',
};

function markToSvg(mark: Mark): string {
  if ('path' in mark) return `<path d="${mark.path}" ${PAINT[mark.role]}/>`;
  const { x, y, role, anchor, text } = mark;
  return `<text x="${x}" y="${y}" font-size="${FONT_SIZES[role]}" text-anchor="${anchor}" ${PAINT[role]}>${escaped(text)}</text>`;
}

const placed = ({ x, y, figure }: DrawnPart): string =>
  `<g transform="translate(${x} ${y})">${figure.marks.map(markToSvg).join('')}</g>`;

/** A whole file, with the elements on white. */
export function sheetOf(name: string, frame: Box, elements: string[]): string {
  const [x, y, width, height] = [frame.x, frame.y, frame.width, frame.height].map(Math.round);
  const size = `width="${width}" height="${height}"`;
  const font = 'font-family="Menlo, Consolas, DejaVu Sans Mono, monospace"';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="${x} ${y} ${width} ${height}" ${font} stroke-linejoin="round">`,
    `<title>${escaped(name)}</title>`,
    `<rect x="${x}" y="${y}" ${size} fill="#ffffff"/>`,
    ...elements,
    '</svg>',
    '',
  ].join('\n');
}

export function drawingToSvg({ name, parts, wires, bounds }: Drawing): string {
  return sheetOf(name, grow(bounds, 20), [
    ...wires.map((wire) => {
      const marks = marksOfWire(wire).map(markToSvg).join('');
      return `<g data-wire="${escaped(wire.text)}">${marks}${wire.joiner ? placed(wire.joiner) : ''}</g>`;
    }),
    ...parts.map((part) => `<g data-part="${escaped(part.name)}">${placed(part)}</g>`),
  ]);
}
