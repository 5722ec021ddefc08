// Objects and their parts: making room for one, and finding an element, a slice or a field of it.
// A memory holds its words in the order of their indexes, whichever way the array runs.
import { fail, formatPosition, type Position, present } from '../../base/diagnostics.ts';
import { constant, type Memory, type Operand } from '../../ir/program.ts';
import {
  type Context,
  type MemoryStorage,
  type Place,
  type Signal,
  type Storage,
  type Value,
  type VariableStorage,
  warn,
} from './context.ts';
import type { Emitter } from './emitter.ts';
import { arithmetic, constantOf, integerOf, within } from './integers.ts';
import type { Name } from './syntax/tree.ts';
import {
  type ArrayType,
  hasWords,
  isSigned,
  lengthOf,
  type Range,
  type RecordType,
  rangeOf,
  sizeOf,
  type Type,
  widthOf,
  wordOf,
  wordsIn,
} from './types.ts';
import { checkType, completed } from './values.ts';

export function placeIn(name: string, type: Type, storage: Storage, access: Place['access'] = 'constant'): Place {
  const layout = storage.kind === 'memory' || storage.kind === 'table' ? type : undefined;
  return { name, type, storage, access, word: integerOf(0n), bit: integerOf(0n), layout };
}

export const holding = (value: Value, name = 'this value'): Place =>
  placeIn(name, value.type, { kind: 'value', value });

/** For each word of the array from left to right, its distance from the array's lowest address. */
export function addressesOf(layout: Type, type: Type): number[] {
  if (!hasWords(layout) || !hasWords(type)) return [0];
  const inner = addressesOf(layout.element, type.element);
  const rows = Array.from({ length: lengthOf(type) }, (_, row) => row * inner.length);
  return (layout.range?.ascending ? rows : rows.toReversed()).flatMap((row) => inner.map((word) => row + word));
}

function wordsOf(type: Type, bits: bigint): bigint[] {
  const width = widthOf(wordOf(type));
  const digits = bits.toString(2).padStart(widthOf(type), '0');
  const words = new Array<bigint>(wordsIn(type));
  for (const [i, address] of addressesOf(type, type).entries()) {
    words[address] = BigInt(`0b${digits.slice(i * width, (i + 1) * width)}`);
  }
  return words;
}

function memoryFor({ text, position }: Name, type: Type, bits: bigint | undefined): Memory {
  const word = wordOf(type);
  const shape = { width: widthOf(word), depth: wordsIn(type), signed: isSigned(word) };
  return {
    name: text,
    sourceName: text,
    ...shape,
    ...(bits !== undefined && { initial: wordsOf(type, bits) }),
    position,
  };
}

export function constantPlace(name: Name, value: Value): Place {
  const { type, bits } = value;
  if (!hasWords(type) || bits.kind !== 'constant' || bits.width === 0) return holding(value, name.text);
  const memory = memoryFor(name, type, bits.value);
  return placeIn(name.text, type, { kind: 'table', memory, words: present(memory.initial, 'words'), made: new Map() });
}

/** Room for a variable or a signal. A record gets room for each field apart. */
export function allocate(
  context: Context,
  name: Name,
  type: Type,
  access: 'variable' | 'signal',
  initial?: bigint,
): Place {
  if (widthOf(type) === 0)
    return placeIn(name.text, type, { kind: 'value', value: { type, bits: constant(0n, 0) } }, access);
  if (type.kind !== 'record') {
    const storage = hasWords(type)
      ? newMemory(context, name, type, initial)
      : newVariable(context, name, type, initial);
    return placeIn(name.text, type, access === 'signal' ? asSignal(context, name, storage) : storage, access);
  }
  const fields = type.fields.map((field, i) => {
    const bits =
      initial === undefined ? undefined : BigInt.asUintN(widthOf(field.type), initial >> BigInt(bitsAfter(type, i)));
    return allocate(context, { ...name, text: `${name.text}_${field.name}` }, field.type, access, bits);
  });
  return placeIn(name.text, type, { kind: 'record', fields }, access);
}

function newMemory({ code }: Context, name: Name, type: Type, initial: bigint | undefined): MemoryStorage {
  return { kind: 'memory', owner: code, memory: code.addMemory(memoryFor(name, type, initial)) };
}

export function newVariable(
  { code }: Context,
  { text, position }: Name,
  type: Type,
  initial?: bigint,
): VariableStorage {
  const shape = { width: widthOf(type), signed: isSigned(type), ...(initial !== undefined && { initial }) };
  return {
    kind: 'variable',
    owner: code,
    variable: code.addVariable({ name: text, sourceName: text, ...shape, position }),
  };
}

export function asSignal<Kept extends VariableStorage | MemoryStorage>(context: Context, name: Name, kept: Kept): Kept {
  const { pass, code } = context;
  const storage: VariableStorage | MemoryStorage = kept;
  const signal: Signal = {
    key: `${formatPosition(name.position)} ${name.text}`,
    readers: new Set(),
    driven: new Map(),
  };
  storage.signal = signal;
  if (!pass.plan.updates.has(signal.key)) {
    code.notes.signals.set(storage.kind === 'memory' ? storage.memory.name : storage.variable.name, signal.key);
    return kept;
  }
  const names = { name: `${name.text}_next`, sourceName: `${name.text}_next` };
  if (storage.kind === 'variable') storage.next = code.addVariable({ ...storage.variable, ...names });
  else {
    storage.next = code.addMemory({ ...storage.memory, ...names });
    const way = 'read it before assigning it, or make it a variable';
    warn(
      context,
      name.position,
      `${name.text} can be read between an assignment and a wait, so it is kept twice and copied at the wait: ${way}`,
    );
  }
  pass.doubled.push(storage);
  return kept;
}

const bitsAfter = (type: RecordType, index: number): number =>
  widthOf({ ...type, fields: type.fields.slice(index + 1) });

/** `start + steps * stride`, without the operations that would change nothing. */
export function advance(code: Emitter, start: Value, steps: Value, stride = 1): Value {
  const distance = stride === 1 ? steps : arithmetic(code, 'mul', steps, integerOf(BigInt(stride)));
  if (constantOf(distance) === 0n) return start;
  return constantOf(start) === 0n ? distance : arithmetic(code, 'add', start, distance);
}

/** The part of an array that begins, in storage, at the element `index`. */
function partAt(code: Emitter, place: Place, type: ArrayType, index: Value): Place {
  const range = rangeOf(type, code.position);
  const { layout } = place;
  const fromLeft = layout?.kind === 'array' && layout.range?.ascending === true;
  const origin = fromLeft ? range.left : range.right;
  const steps =
    fromLeft !== range.ascending
      ? arithmetic(code, 'sub', integerOf(origin), index)
      : origin === 0n
        ? index
        : arithmetic(code, 'sub', index, integerOf(origin));
  if (layout) return { ...place, word: advance(code, place.word, steps, wordsIn(type.element)) };
  return { ...place, bit: advance(code, place.bit, steps, widthOf(type.element)) };
}

export function elementOf(code: Emitter, place: Place, type: ArrayType, index: Value): Place {
  checkType(index.type, type.index, code.position);
  const checked = within(code, index, rangeOf(type, code.position), `the index of ${place.name}`);
  const inner = place.layout?.kind === 'array' ? place.layout.element : undefined;
  return {
    ...partAt(code, place, type, checked),
    type: type.element,
    layout: inner && hasWords(inner) ? inner : undefined,
  };
}

/** `range` gives the slice its length and the bounds that it shows; `left` and `right` may vary with the run. */
export function sliceOf(code: Emitter, place: Place, type: ArrayType, ends: [Value, Value], range: Range): Place {
  const whole = rangeOf(type, code.position);
  if (range.ascending !== whole.ascending) {
    fail(code.position, `this slice runs the other way from ${place.name}: use '${whole.ascending ? 'to' : 'downto'}'`);
  }
  const sliced = { ...type, range };
  if (sizeOf(range) === 0) return { ...holding({ type: sliced, bits: constant(0n, 0) }), access: place.access };
  const [left, right] = ends.map((end) => within(code, end, whole, `a bound of this slice of ${place.name}`));
  const fromLeft = place.layout?.kind === 'array' && place.layout.range?.ascending;
  return { ...partAt(code, place, type, fromLeft ? left : right), type: sliced };
}

export function fieldOf(code: Emitter, place: Place, field: Name): Place {
  const { type, storage } = place;
  const index = type.kind === 'record' ? type.fields.findIndex(({ key }) => key === field.key) : -1;
  if (type.kind !== 'record' || index < 0) fail(field.position, `${place.name} has no field ${field.text}`);
  if (storage.kind === 'record') return { ...storage.fields[index], access: place.access };
  const bit = advance(code, place.bit, integerOf(BigInt(bitsAfter(type, index))));
  return { ...place, type: type.fields[index].type, bit };
}

/** The same storage under the bounds of an alias or a parameter. */
export function viewOf(place: Place, type: Type, position: Position): Place {
  checkType(place.type, type, position);
  return type.kind === 'array' ? { ...place, type: completed(type, place.type, position) } : place;
}

/** The storage of each field, or the place's own. */
export const storagesOf = ({ storage }: Place): Storage[] =>
  storage.kind === 'record' ? storage.fields.flatMap(storagesOf) : [storage];

/** The bits cut into pieces of the given widths, the highest first. */
export function split(code: Emitter, bits: Operand, widths: number[]): Operand[] {
  let low = bits.width;
  return widths.map((width) => {
    low -= width;
    return code.slice(bits, low, width);
  });
}
