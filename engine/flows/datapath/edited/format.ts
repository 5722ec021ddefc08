// The names and tags by which a `.fsm` file holds a controller. docs/controller-editing.md describes them.
import { toBinary } from '../../../base/bits.ts';
import type { Datapath } from '../../../front/dp/model.ts';
import { type ControlPoint, controlKey, controlsOf } from '../../../front/dp/parts.ts';
import { wireText } from '../../../front/dp/text.ts';
import { KEEP, type Tag, type Value } from '../../../fsm/model.ts';
import type { Port, Program } from '../../../ir/program.ts';
import { printProgram } from '../../../ir/text.ts';
import { CLOCK, RESET } from '../../../rtl/design.ts';
import type { Row } from '../state-table.ts';

export const CONTROLLER_FILE = 'controller.fsm';
export const CONTROLLER_VERSION = '1';

export type Controls = Row['controls'];
export type OwnPort = Pick<Port, 'name' | 'direction'>;

/** A transfer, with the parts and ports spelled as they are drawn. */
export interface TransferTag {
  text: string;
  /** `FILE:LINE:COLUMN` in the behaviour; empty if it was not made from a line of that. */
  place: string;
  /** The part or the port that it writes, or the condition that it tests. */
  target: string;
  needs: ReadonlyMap<string, bigint>;
  parts: string[];
  wires: string[];
}

export const tag = (key: string, ...fields: string[]): Tag => ({ key, fields });

export const fieldsOf = (tags: Tag[], key: string): string[] | undefined =>
  tags.find((each) => each.key === key)?.fields;

export const isController = ({ tags }: { tags: Tag[] }): boolean => fieldsOf(tags, 'controller') !== undefined;

export const numberIn = (text: string | undefined): bigint | undefined =>
  text !== undefined && /^\d+$/.test(text) ? BigInt(text) : undefined;

/** A test has a key of its own, since views show each `transfer`, and a row's condition already shows its tests. */
export function transferTags({ text, place, target, needs, parts, wires }: TransferTag, isTest: boolean): Tag[] {
  const path = [...parts, ...wires];
  return [
    tag(
      isTest ? 'test' : 'transfer',
      text,
      place,
      target,
      ...[...needs].map(([control, value]) => `${control}=${value}`),
    ),
    ...(path.length > 0 ? [{ key: 'via', fields: path }] : []),
  ];
}

export const isTransferTag = ({ key }: Tag): boolean => ['transfer', 'test', 'via'].includes(key);

/** A need that cannot be read asks for a value that no control has, so its tag is never believed. */
function needIn(field: string): [string, bigint] {
  const at = field.lastIndexOf('=');
  return [field.slice(0, Math.max(at, 0)), numberIn(field.slice(at + 1)) ?? -1n];
}

export function transfersTagged(tags: Tag[]): TransferTag[] {
  return tags.flatMap(({ key, fields: [text = '', place = '', target = '', ...needs] }, at) => {
    if (key !== 'transfer' && key !== 'test') return [];
    const path = tags[at + 1]?.key === 'via' ? tags[at + 1].fields : [];
    const [parts, wires] = [false, true].map((isWire) => path.filter((field) => field.includes(' -> ') === isWire));
    return { text, place, target, needs: new Map(needs.map(needIn)), parts, wires };
  });
}

/** A status may be called `clk`, but an input of a state machine may not. */
export const inputName = (condition: string): string =>
  condition === CLOCK || condition === RESET ? `${condition}.status` : condition;

/** The control points as drawn, by `controlKey`, and then the controller's own outputs. */
export function controlPoints(datapath: Datapath, ownPorts: OwnPort[]): Map<string, ControlPoint> {
  const own = ownPorts
    .filter(({ direction }) => direction === 'out')
    .map(({ name }) => ({ part: name, role: 'value', width: 1, enable: false }));
  const points = [...datapath.parts.flatMap((part) => controlsOf(part, datapath)), ...own];
  return new Map(points.map((point) => [controlKey(point.part, point.role), point]));
}

export const valueOfEntry = (entry: bigint | 'keep', width: number): Value =>
  entry === 'keep' ? KEEP : toBinary(entry, width);

/** What a control is where nothing needs it. */
export const idleValue = (enable: boolean, width: number): Value => (enable ? '0' : '-').repeat(width);

export const outdatedText = (outdated: string[]): string =>
  `made for another version of the ${outdated.join(' and the ')}`;

/** FNV-1a. It only has to notice a change; nothing rests on it that is not also checked. */
function digestOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** It counts the lines that things stand on, but not where the files are kept. */
export const behaviourDigest = (behaviour: Program): string =>
  digestOf(printProgram(behaviour).replace(/^file .*$/gm, ''));

export function datapathDigest({ parts, wires }: Datapath): string {
  const plain = (key: string, value: unknown): unknown =>
    key === 'position' ? undefined : typeof value === 'bigint' ? `${value}` : value;
  return digestOf(JSON.stringify([parts, wires.map(wireText)], plain));
}

/** Equal for rows that do the same. `next` is the name that synthesis gave the next state. */
export function rowDigest(
  { when, controls }: Pick<Row, 'when' | 'controls'>,
  next: string,
  points: Map<string, ControlPoint>,
): string {
  const tests = new Set(when.map(({ condition, value }) => `${condition}=${value}`));
  const given = [...controls].filter(([key, entry]) => entry !== 0n || !points.get(key)?.enable);
  return digestOf(`${[...tests].sort()} ${next} ${given.sort()}`);
}
