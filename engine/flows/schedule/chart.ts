// A schedule as an SVG chart: a row for each unit, a column for each cycle, and a bar for each node. A schedule that is
// too long for names is squeezed, and then only the bars' tooltips have them.
import { escaped } from '../../base/xml.ts';
import { UNIT_CLASSES } from './limits.ts';
import { headlineOf, type Row, type ScheduleReport, unitName } from './report.ts';

const [LEFT, TOP, MARGIN, ROW_HEIGHT, LETTER_WIDTH] = [64, 56, 16, 22, 6.7];
const MAX_WIDTH = 2400;
const MAX_LETTERS = 10;
const FILLS = { mul: '#f9dcb4', alu: '#cfe2f8' };

const rounded = (value: number): number => Math.round(value * 100) / 100;

export function chartOf(report: ScheduleReport, rows: Row[]): string {
  const lanes = UNIT_CLASSES.flatMap((unitClass) =>
    Array.from({ length: report.classes[unitClass].used }, (_, unit) => unitName({ unitClass, unit })),
  );
  const tops = new Map(lanes.map((lane, at) => [lane, TOP + at * ROW_HEIGHT]));
  const wanted = rows.reduce((most, row) => Math.max(most, widthFor(row) / row.cycles), 0);
  const scale = Math.min(wanted, MAX_WIDTH / report.latency);
  const headline = headlineOf(report);
  const width = Math.ceil(Math.max(LEFT + scale * report.latency, MARGIN + headline.length * LETTER_WIDTH) + MARGIN);
  const bottom = TOP + lanes.length * ROW_HEIGHT;
  const size = `width="${width}" height="${bottom + MARGIN}"`;
  const font = 'font-family="Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="11" fill="#24282e"';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${bottom + MARGIN}" ${font}>`,
    `<rect ${size} fill="#ffffff"/>`,
    `<text x="${MARGIN}" y="24" font-weight="bold">${escaped(headline)}</text>`,
    `<text x="${MARGIN}" y="${TOP - 6}">cycle</text>`,
    ...gridOf(report.latency, scale, bottom),
    ...[...tops].map(([lane, top]) => `<text x="${MARGIN}" y="${top + 15}">${lane}</text>`),
    ...rows.map((row) => barOf(row, tops.get(unitName(row)) ?? TOP, scale)),
    '</svg>',
    '',
  ].join('\n');
}

const widthFor = ({ node }: Row): number => Math.max(3, Math.min(node.length, MAX_LETTERS)) * LETTER_WIDTH + 10;

function gridOf(latency: number, scale: number, bottom: number): string[] {
  const room = `${latency}`.length * LETTER_WIDTH + 8;
  let step = 1;
  for (let turn = 0; step * scale < room; turn++) step *= [2, 2.5, 2][turn % 3];
  return Array.from({ length: Math.floor(latency / step) + 1 }, (_, tick) => {
    const x = rounded(LEFT + tick * step * scale);
    const number = tick * step < latency ? `<text x="${rounded(x + 3)}" y="${TOP - 6}">${tick * step}</text>` : '';
    return `<path d="M${x} ${TOP - 16}V${bottom}" stroke="#d9dde3"/>${number}`;
  });
}

function barOf(row: Row, top: number, scale: number): string {
  const [x, width] = [LEFT + row.start * scale, row.cycles * scale];
  const gap = Math.min(1.5, width / 8);
  const tip = `<title>${escaped(`${row.node}${row.label && ` (${row.label})`}, from cycle ${row.start}`)}</title>`;
  const place = `x="${rounded(x + gap)}" y="${top + 2}" width="${rounded(width - 2 * gap)}" height="${ROW_HEIGHT - 4}"`;
  const bar = `<rect ${place} rx="2" fill="${FILLS[row.unitClass]}" stroke="#4d5662" stroke-width="${rounded(gap / 2)}"/>`;
  const letters = Math.floor((width - 6) / LETTER_WIDTH);
  // Names tend to differ at their ends.
  const name = row.node.length <= letters ? row.node : letters >= 4 ? `…${row.node.slice(1 - letters)}` : '';
  const text =
    name && `<text x="${rounded(x + width / 2)}" y="${top + 15}" text-anchor="middle">${escaped(name)}</text>`;
  return `<g>${tip}${bar}${text}</g>`;
}
