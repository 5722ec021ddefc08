// What each kind of part offers: its pins, its control points and, for a unit, what it computes.
import { indexWidth } from '../../base/bits.ts';
import { isOperator, shapeOf } from '../../base/operators.ts';
import { concat, literal, operation, ref, slice } from '../../rtl/build.ts';
import type { Expression } from '../../rtl/design.ts';
import type { Datapath, Part, PartFunction, PartModule, Pin, PinShape, Wire } from './model.ts';

export const UNIT_OPERATIONS: readonly string[] = [
  ...['add', 'sub', 'mul', 'and', 'or', 'xor', 'not', 'neg', 'inc', 'dec', 'pass', 'passb'],
  ...['shl', 'shr', 'sra', 'shl1', 'shr1', 'eq', 'ne', 'lt', 'le', 'gt', 'ge', 'ltu', 'leu', 'gtu', 'geu'],
];

export const pinText = ({ part, pin }: Pin): string => (pin === '' ? part : `${part}.${pin}`);

/** What a unit's operation gives, and the pins that it takes. */
function unitOperation(name: string, width: number): { value: Expression; pins: string } {
  const [a, b, s] = [ref({ name: 'a', width }), ref({ name: 'b', width }), ref({ name: 's', width: 1 })];
  switch (name) {
    case 'inc':
    case 'dec':
      return { value: operation(name === 'inc' ? 'add' : 'sub', a, literal(1, width)), pins: 'ay' };
    case 'pass':
      return { value: a, pins: 'ay' };
    case 'passb':
      return { value: b, pins: 'by' };
    case 'shl1':
      return { value: width === 1 ? s : concat([slice(a, 0, width - 1), s]), pins: 'asy' };
    case 'shr1':
      return { value: width === 1 ? s : concat([s, slice(a, 1, width - 1)]), pins: 'asy' };
  }
  if (!isOperator(name)) throw new Error(`${name} is no operation of a unit`);
  if (shapeOf(name) === 'unary') return { value: operation(name, a), pins: 'ay' };
  return { value: operation(name, a, b), pins: shapeOf(name) === 'compare' ? 'abc' : 'aby' };
}

/** A unit is a module that Kumiko defines; its control value is the operation's place in the list. */
export function moduleOf(part: Extract<Part, { kind: 'unit' | 'part' }>): PartModule {
  if (part.kind === 'part') return part.module;
  const operations = part.operations.map((name) => ({ name, ...unitOperation(name, part.width) }));
  const used = (names: string[]): PinShape[] =>
    names
      .filter((name) => operations.some(({ pins }) => pins.includes(name)))
      .map((name) => ({ name, width: name === 's' || name === 'c' ? 1 : part.width }));
  const functions = operations.map(
    ({ name, value, pins }, control): PartFunction => ({
      control,
      name,
      results: [{ output: pins.includes('c') ? 'c' : 'y', value }],
    }),
  );
  return { name: part.name, inputs: used(['a', 'b', 's']), outputs: used(['y', 'c']), functions };
}

export function pinsOf(part: Part): { inputs: PinShape[]; outputs: PinShape[] } {
  if (part.kind === 'status') return { inputs: [{ name: '', width: 1 }], outputs: [] };
  if (part.kind === 'unit' || part.kind === 'part') return moduleOf(part);
  const pins = (...names: string[]): PinShape[] => names.map((name) => ({ name, width: part.width }));
  const numbered = (prefix: string, count: number): PinShape[] =>
    Array.from({ length: count }, (_, i) => ({ name: `${prefix}${i}`, width: part.width }));
  switch (part.kind) {
    case 'in':
    case 'const':
    case 'field':
      return { inputs: [], outputs: pins('') };
    case 'out':
      return { inputs: pins(''), outputs: [] };
    case 'bus':
      return { inputs: pins(''), outputs: pins('') };
    case 'reg':
      return { inputs: pins('d'), outputs: pins('q') };
    case 'regfile':
      return { inputs: pins('d'), outputs: numbered('q', part.reads) };
    case 'ram':
      return { inputs: [{ name: 'addr', width: indexWidth(part.depth) }, ...pins('d')], outputs: pins('q') };
    case 'mux':
      return { inputs: numbered('i', part.inputs), outputs: pins('y') };
  }
}

/** A signal from the controller to a part. */
export interface ControlPoint {
  part: string;
  /** `load`, `clear`, `write`, `write_address`, `read`, `read_address0`…, `select`, `operation` or `value`. */
  role: string;
  width: number;
  /** An enable must be 0 when it is not wanted; any other control may then have any value. */
  enable: boolean;
}

/** How tables and schedules name a control point. */
export const controlKey = (part: string, role: string): string => `${part}.${role}`;

/** A bus's `select` counts these, in the order of their wires. */
export const driversOf = (datapath: Datapath, bus: string): Wire[] =>
  datapath.wires.filter(({ sink }) => sink.part === bus);

/** A choice of one needs no control point. A register's `clear` wins over its `load`. */
export function controlsOf(part: Part, datapath: Datapath): ControlPoint[] {
  const enable = (role: string): ControlPoint => ({ part: part.name, role, width: 1, enable: true });
  const choice = (role: string, count: number): ControlPoint[] =>
    count > 1 ? [{ part: part.name, role, width: indexWidth(count), enable: false }] : [];
  switch (part.kind) {
    case 'field':
      return [{ part: part.name, role: 'value', width: part.width, enable: false }];
    case 'reg':
      return part.clear ? [enable('load'), enable('clear')] : [enable('load')];
    case 'regfile': {
      const reads = Array.from({ length: part.reads }, (_, i) => choice(`read_address${i}`, part.depth));
      return [enable('write'), ...choice('write_address', part.depth), ...reads.flat()];
    }
    case 'ram':
      return [enable('read'), enable('write')];
    case 'mux':
      return choice('select', part.inputs);
    case 'bus':
      return choice('select', driversOf(datapath, part.name).length);
    case 'unit':
    case 'part': {
      const { functions } = moduleOf(part);
      return functions.length > 1 ? choice('operation', Math.max(...functions.map((f) => f.control)) + 1) : [];
    }
    default:
      return [];
  }
}
