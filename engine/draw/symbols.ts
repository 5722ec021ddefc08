// The symbol for each kind of part. Inputs are on the left and outputs on the right, every pin is on the grid, and
// the symbol's box holds all its text, so that wires which avoid the box cover nothing.
import { counted } from '../base/wording.ts';
import type { Part, PartModule, PinShape } from '../front/dp/model.ts';
import { pinsOf } from '../front/dp/parts.ts';
import { snapUp } from './geometry.ts';
import type { Point } from './layout.ts';
import { type Mark, polygon, rectangle, type ShapeRole, shorten, textWidth, wireRole, write } from './marks.ts';

export type Side = 'in' | 'out';

export interface FigurePin extends Point, PinShape {
  side: Side;
}

/** A symbol, measured from the top left corner of its box. */
export interface Figure {
  width: number;
  height: number;
  marks: Mark[];
  pins: FigurePin[];
}

/** The distance between neighbouring pins. */
export const PITCH = 20;
/** The height of a name that stands above its symbol. */
export const CAPTION = 20;

type Of<Kind> = Extract<Part, { kind: Kind }>;
/** Ports, fields and buses, which have only a width. */
type Plain = Exclude<Part, Of<'const' | 'status' | 'reg' | 'regfile' | 'ram' | 'mux' | 'unit' | 'part'>>;

const bits = (width: number): string => counted(width, 'bit');
const widest = (texts: string[], role: 'pin' | 'detail'): number =>
  texts.reduce((most, text) => Math.max(most, textWidth(text, role)), 0);

function column(pins: PinShape[], side: Side, x: number, top: number, pitch = PITCH): FigurePin[] {
  return pins.map(({ name, width }, i) => ({ name, width, side, x, y: top + i * pitch }));
}

const pinName = ({ name, side, x, y }: FigurePin): Mark =>
  side === 'in' ? write('pin', name, x + 4, y, 'start') : write('pin', name, x - 4, y, 'end');

function tagDetail(part: Plain | Of<'const' | 'status'>): string {
  if (part.kind === 'status') return '';
  if (part.kind !== 'const') return bits(part.width);
  return shorten(`${part.width}'${part.value < 65536n ? `d${part.value}` : `h${part.value.toString(16)}`}`, 22);
}

/** Ports point the way their data goes; what the controller gives or tests has round ends. */
function tag(part: Plain | Of<'const' | 'status'>): Figure {
  const detail = tagDetail(part);
  const width = snapUp(textWidth(part.name, 'name') + textWidth(detail, 'detail') + 24);
  const round: Mark = { role: 'body', path: `M10 0H${width - 10}a10 10 0 0 1 0 20H10a10 10 0 0 1 0-20Z` };
  const port = polygon('body', 0, 0, width - 9, 0, width, 10, width - 9, 20, 0, 20);
  const pointed = part.kind === 'in' || part.kind === 'out';
  const outline = part.kind === 'const' ? rectangle('body', 0, 0, width, 20) : pointed ? port : round;
  const { inputs, outputs } = pinsOf(part);
  return {
    width,
    height: 20,
    marks: [
      outline,
      ...(detail === ''
        ? [write('name', part.name, width / 2, 10)]
        : [write('name', part.name, 7, 10, 'start'), write('detail', detail, width - 10, 11, 'end')]),
    ],
    pins: [...column(inputs, 'in', 0, 10), ...column(outputs, 'out', width, 10)],
  };
}

const clockMark = (x: number, bottom: number): Mark => ({ role: 'line', path: `M${x - 6} ${bottom}l6-9 6 9` });

function register(part: Of<'reg'>): Figure {
  const width = snapUp(Math.max(80, textWidth(part.name, 'name') + 14));
  const { inputs, outputs } = pinsOf(part);
  const pins = [...column(inputs, 'in', 0, 30), ...column(outputs, 'out', width, 30)];
  const marks = [
    rectangle('storage', 0, 0, width, 60),
    write('name', part.name, width / 2, 14),
    write('detail', bits(part.width), width / 2, 40),
    clockMark(width / 2, 60),
    ...pins.map(pinName),
    ...(part.clear ? [write('pin', 'clr', width - 4, 52, 'end')] : []),
  ];
  return { width, height: 60, marks, pins };
}

/** A titled box with a row for each pin. */
function block(part: Part, role: ShapeRole, detail: string, sized: boolean): Figure {
  const { inputs, outputs } = pinsOf(part);
  const title = ({ name, width }: PinShape): string => (sized && width > 1 ? `${name}[${width - 1}:0]` : name);
  const rowWidth = widest(inputs.map(title), 'pin') + widest(outputs.map(title), 'pin') + 24;
  const width = snapUp(Math.max(90, rowWidth, textWidth(part.name, 'name') + 16, textWidth(detail, 'detail') + 16));
  const clocked = role === 'storage';
  const height = 40 + PITCH * Math.max(1, inputs.length, outputs.length) + (clocked ? 10 : 0);
  const pins = [...column(inputs, 'in', 0, 50), ...column(outputs, 'out', width, 50)];
  const marks: Mark[] = [
    rectangle(role, 0, 0, width, height),
    write('name', part.name, width / 2, 13),
    write('detail', detail, width / 2, 27),
    { role: 'line', path: `M0 37H${width}` },
    ...pins.map((pin) => pinName({ ...pin, name: title(pin) })),
    ...(clocked ? [clockMark(width / 2, height)] : []),
  ];
  return { width, height, marks, pins };
}

/** Stands for a generated part, whose pins have no widths of their own. */
export type OutlinedModule = PartModule & { outline?: ShapeRole };

const moduleBlock = (part: Part, { name, outline }: OutlinedModule): Figure =>
  block(part, outline ?? 'unit', name, !outline);

/** The room on each side of a body that stands under its name. */
const shoulder = (name: string, body: number): number => snapUp(Math.max(0, textWidth(name, 'name') - body) / 2);

/** An output's lead, with the slash and number that give its width. */
function lead({ x, y, width }: FigurePin, from: number): Mark[] {
  const line: Mark = { role: wireRole(width), path: `M${from} ${y}H${x}` };
  if (width === 1) return [line];
  return [
    line,
    { role: 'line', path: `M${from + 7} ${y + 4}l6-8` },
    write('detail', `${width}`, from + 3, y + 11, 'start'),
  ];
}

const leadLength = (width: number): number => snapUp(Math.max(20, textWidth(`${width}`, 'detail') + 4));

function multiplexer(part: Of<'mux'>): Figure {
  const left = shoulder(part.name, 30);
  const right = left + 30;
  const width = right + Math.max(left, leadLength(part.width));
  const height = CAPTION + PITCH * (part.inputs + 1);
  const shapes = pinsOf(part);
  const inputs = column(shapes.inputs, 'in', left, CAPTION + PITCH);
  const [output] = column(shapes.outputs, 'out', width, (CAPTION + height) / 2);
  const marks = [
    ...lead(output, right),
    polygon('body', left, CAPTION, right, CAPTION + 14, right, height - 14, left, height),
    write('name', part.name, left + 15, 10),
    ...inputs.map((pin, i) => pinName({ ...pin, name: `${i}` })),
  ];
  return { width, height, marks, pins: [...inputs, output] };
}

function wrap(words: string[], most: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < most) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

const SIGNS: Record<string, string | undefined> = { add: '+', sub: '−', mul: '×' };

/** A unit of two operands has the ALU's notch between them. */
function unit(part: Of<'unit'>): Figure {
  const shapes = pinsOf(part);
  const notched = shapes.inputs.filter(({ name }) => name !== 's').length === 2;
  const sign = part.operations.length === 1 ? SIGNS[part.operations[0]] : undefined;
  const lines = wrap(part.operations, part.operations.length > 6 ? 12 : part.operations.length > 3 ? 8 : 4);
  const body = Math.max(50, snapUp(widest(lines, 'detail') + 38));
  const least = notched ? 40 + 20 * shapes.inputs.length : 60;
  const tall = snapUp(Math.max(least, 12 * lines.length + (notched ? 44 : 16)), 20);
  const left = shoulder(part.name, body);
  const [right, height, middle] = [left + body, CAPTION + tall, CAPTION + tall / 2];
  const width = right + Math.max(left, leadLength(part.width));
  const centred = (pins: PinShape[]): number => middle - (PITCH * (pins.length - 1)) / 2;
  const inputs = column(shapes.inputs, 'in', left, centred(shapes.inputs));
  if (notched) {
    const inset = shapes.inputs.length === 2 ? 20 : 30;
    for (const [i, pin] of inputs.entries()) pin.y = [CAPTION + inset, height - inset, height - 10][i];
  }
  const outputs = column(shapes.outputs, 'out', width, centred(shapes.outputs));
  const notch = [left, middle + 9, left + 11, middle, left, middle - 9];
  const centre = left + body / 2 + (notched ? 1 : 0);
  const marks = [
    ...outputs.flatMap((pin) => lead(pin, right)),
    notched
      ? polygon('unit', left, CAPTION, right, CAPTION + 20, right, height - 20, left, height, ...notch)
      : rectangle('unit', left, CAPTION, body, tall),
    write('name', part.name, left + body / 2, 10),
    ...(sign
      ? [write('sign', sign, centre, middle - 1)]
      : lines.map((line, i) => write('detail', line, centre, middle + 12 * i - 6 * (lines.length - 1)))),
    ...[...inputs, ...outputs.map((pin) => ({ ...pin, x: right }))].map(pinName),
  ];
  return { width, height, marks, pins: [...inputs, ...outputs] };
}

/** Wires may tap a bus at any of its rows; its two pins mark the first. */
function bus(part: Plain, taps: number): Figure {
  const half = snapUp(Math.max(textWidth(part.name, 'name'), textWidth(bits(part.width), 'detail')) / 2);
  // A few taps get room to spare. Very many get a register's height each, so that their wires can run straight.
  const rows = taps > 24 ? 4 * taps : taps + Math.min(taps, 6);
  const length = PITCH * Math.max(4, rows);
  const { inputs, outputs } = pinsOf(part);
  return {
    width: 2 * half,
    height: 30 + length,
    marks: [
      rectangle('bar', half - 3, 30, 6, length),
      write('name', part.name, half, 8),
      write('detail', bits(part.width), half, 21),
    ],
    pins: [...column(inputs, 'in', half, 40), ...column(outputs, 'out', half, 40)],
  };
}

/** `taps` is the number of wires on a bus's busier side. */
export function figureOf(part: Part, taps = 0): Figure {
  switch (part.kind) {
    case 'reg':
      return register(part);
    case 'regfile':
      return block(part, 'storage', `${part.depth} × ${bits(part.width)}`, false);
    case 'ram':
      return block(part, 'storage', `RAM ${part.depth} × ${part.width}`, false);
    case 'part':
      return moduleBlock(part, part.module);
    case 'mux':
      return multiplexer(part);
    case 'unit':
      return unit(part);
    case 'bus':
      return bus(part, taps);
    default:
      return tag(part);
  }
}

function extraInputs(had: number, part: Of<'mux'>): Mark[] {
  const { height, pins } = multiplexer(part);
  const added = pins.slice(had, part.inputs);
  const [left, top] = [added[0].x, added[0].y - PITCH / 2];
  return [
    polygon('body', left, top, left + 30, top, left + 30, height - 14, left, height),
    ...added.map((pin, i) => pinName({ ...pin, name: `${had + i}` })),
  ];
}

function noteUnder(part: Part, text: string): Mark[] {
  const { width, height } = figureOf(part);
  const length = textWidth(text, 'name') + 12;
  return [rectangle('body', (width - length) / 2, height - 7, length, 18), write('name', text, width / 2, height + 2)];
}

/** What a change adds to a part: a multiplexer's new inputs, over its new symbol, or else a note under the old one. */
export function additionTo(before: Part, after: Part): Mark[] {
  if (before.kind === 'mux' && after.kind === 'mux' && after.inputs > before.inputs) {
    return extraInputs(before.inputs, after);
  }
  if (before.kind === 'regfile' && after.kind === 'regfile' && after.depth > before.depth) {
    return noteUnder(before, `${after.depth} words`);
  }
  if (before.kind !== 'unit' || after.kind !== 'unit') return [];
  const added = after.operations.filter((operation) => !before.operations.includes(operation));
  return added.length > 0 ? noteUnder(before, `+ ${added.join(' ')}`) : [];
}

/** Joins the pieces of a concatenation, the highest bits at the top. Its inputs are named by number. */
export function joinerOf(widths: number[]): Figure {
  const height = PITCH * widths.length;
  const pieces = widths.map((width, i) => ({ name: `${i}`, width }));
  const whole = { name: '', width: widths.reduce((sum, width) => sum + width, 0) };
  const [output] = column([whole], 'out', 30, height / 2);
  return {
    width: 30,
    height,
    marks: [...lead(output, 6), polygon('bar', 0, 2, 6, 8, 6, height - 8, 0, height - 2)],
    pins: [...column(pieces, 'in', 0, PITCH / 2), output],
  };
}
