// Reading and writing places.
import { allOnes } from '../../base/bits.ts';
import { fail, formatPosition, present } from '../../base/diagnostics.ts';
import { constant, type Memory, type Operand } from '../../ir/program.ts';
import { readWire } from './concurrent.ts';
import type { Context, MemoryStorage, Place, Signal, Storage, Value, VariableStorage } from './context.ts';
import type { Emitter } from './emitter.ts';
import { bounded, constantOf, integerOf, numberIn, within } from './integers.ts';
import { addressesOf, advance, split } from './places.ts';
import { isScalar, isSigned, widthOf, wordsIn } from './types.ts';
import { flag, repeated } from './values.ts';

/** Up to this many words are filled or copied one by one, and more by a loop. */
const FEW_WORDS = 8;

export function read(context: Context, place: Place): Value {
  const { code } = context;
  const { storage, type } = place;
  if (storage.kind === 'value' && storage.value.type === type) return storage.value;
  if (storage.kind === 'record') {
    return { type, bits: code.concat(storage.fields.map((field) => read(context, field).bits)) };
  }
  if (place.layout) {
    return { type, bits: code.concat(wordsOf(code, place).map((word) => readWhole(context, place, word))) };
  }
  const whole = readWhole(context, place, place.word);
  const low = constantOf(place.bit);
  const shifted = low === undefined ? code.operation('shr', whole, place.bit.bits) : whole;
  const bits = code.slice(shifted, Number(low ?? 0n), widthOf(type));
  if (storage.kind === 'input' && isScalar(type)) within(code, numberIn(bits, isSigned(type)), type.range, place.name);
  return { type, bits };
}

function wordsOf(code: Emitter, { layout, type, word }: Place): Value[] {
  return addressesOf(present(layout, 'a layout'), type).map((address) =>
    advance(code, word, integerOf(BigInt(address))),
  );
}

/** All of the variable, or one word of the memory. */
function readWhole(context: Context, { storage, name }: Place, word: Value): Operand {
  const { code } = context;
  switch (storage.kind) {
    case 'value':
      return storage.value.bits;
    case 'table': {
      const address = constantOf(word);
      if (address !== undefined) return constant(storage.words[Number(address)], storage.memory.width);
      const memory = storage.made.get(code) ?? code.addMemory(storage.memory);
      storage.made.set(code, memory);
      return code.load(memory, word.bits);
    }
    case 'variable':
    case 'memory':
      checkOwner(context, name, storage);
      return fetch(code, storage, word, context.ahead === true);
    case 'input':
      checkOwner(context, name, storage);
      return code.read(storage.port);
    case 'wire':
      return readWire(context, name, storage);
    case 'reset':
      return flag(context.reset);
    default:
      return fail(
        code.position,
        `${name} is the clock, which has no value in an untimed behaviour: only test its edges`,
      );
  }
}

function checkOwner({ code }: Context, name: string, storage: Storage & { owner: Emitter }): void {
  if (storage.owner !== code)
    fail(code.position, `a pure function cannot use ${name}: pass it in, or write 'impure function'`);
}

function fetch(code: Emitter, storage: VariableStorage | MemoryStorage, word: Value, ahead: boolean): Operand {
  if (storage.kind === 'variable') storage.partial = undefined;
  const bits =
    storage.kind === 'variable'
      ? code.get((ahead && storage.next) || storage.variable)
      : code.load((ahead && storage.next) || storage.memory, word.bits);
  if (ahead) code.notes.untimed.add(bits);
  return bits;
}

/** `bits` has the width of the place's type. An `implied` value may be dropped if nothing reads it. */
export function write(context: Context, place: Place, bits: Operand, implied = false): void {
  const { code } = context;
  const { storage } = place;
  if (storage.kind === 'record') {
    const parts = split(
      code,
      bits,
      storage.fields.map(({ type }) => widthOf(type)),
    );
    for (const [i, field] of storage.fields.entries()) write(context, field, parts[i], implied);
  }
  if (storage.kind !== 'variable' && storage.kind !== 'memory') return;
  checkOwner(context, place.name, storage);
  if (storage.signal) claim(context, place, storage.signal);
  if (storage.kind === 'variable') writeVariable(context, place, storage, bits, implied);
  else if (place.layout) writeWords(context, place, storage, bits);
  else {
    const whole = bits.width === storage.memory.width;
    const word = whole ? bits : inserted(code, fetch(code, storage, place.word, true), place.bit, bits);
    storeWord(context, storage, place.word, word);
  }
}

/** Two drivers of one bit would need VHDL's resolution, which gives 'X'. */
function claim({ code, driver }: Context, place: Place, { driven }: Signal): void {
  const low = place.storage.kind === 'variable' ? constantOf(place.bit) : undefined;
  const mask = low === undefined ? -1n : allOnes(widthOf(place.type)) << low;
  for (const [other, bits] of driven) {
    if (other === driver || (bits & mask) === 0n) continue;
    const where = other ? `the assignment at line ${other.statement.position.line}` : 'the process';
    fail(code.position, `${place.name} is also driven by ${where}: assign it in one place only`);
  }
  driven.set(driver, (driven.get(driver) ?? 0n) | mask);
}

function writeVariable(
  context: Context,
  place: Place,
  storage: VariableStorage,
  given: Operand,
  implied: boolean,
): void {
  const { code } = context;
  const { variable, next, port } = storage;
  const isPart = given.width < variable.width;
  // Parts assigned one after another are gathered into one assignment, which may then need no old value.
  const earlier = isPart && storage.partial?.block === code.block ? storage.partial.bits : undefined;
  if (earlier) code.notes.replaced.add(earlier);
  const whole = isPart ? inserted(code, earlier ?? fetch(code, storage, place.word, true), place.bit, given) : given;
  const bits = code.alias(whole);
  storage.partial = isPart ? { block: code.block, bits } : undefined;
  if (implied) code.notes.implied.add(bits);
  if (context.atOnce) code.notes.untimed.add(bits);
  if (next) code.set(next, bits);
  if (!next || context.atOnce) code.set(variable, bits);
  if (port) code.add({ kind: 'write', port: port.name, operand: bits });
}

function inserted(code: Emitter, old: Operand, at: Value, part: Operand): Operand {
  const low = constantOf(at);
  if (low !== undefined) {
    const [high, , rest] = split(code, old, [old.width - Number(low) - part.width, part.width, Number(low)]);
    return code.concat([high, part, rest]);
  }
  const moved = (bits: Operand): Operand => code.operation('shl', code.resize(bits, old.width, false), at.bits);
  const ones = allOnes(part.width);
  if (part.kind === 'constant' && part.value === ones) return code.operation('or', old, moved(part));
  const cleared = code.operation('and', old, code.operation('not', moved(constant(ones, part.width))));
  return part.kind === 'constant' && part.value === 0n ? cleared : code.operation('or', cleared, moved(part));
}

function storeWord({ code, atOnce }: Context, { memory, next }: MemoryStorage, word: Value, given: Operand): void {
  const bits = code.alias(given);
  if (atOnce) code.notes.untimed.add(bits);
  if (next) code.store(next, word.bits, bits);
  if (!next || atOnce) code.store(memory, word.bits, bits);
}

function writeWords(context: Context, place: Place, storage: MemoryStorage, bits: Operand): void {
  const { code } = context;
  const count = wordsIn(place.type);
  const first = code.slice(bits, 0, storage.memory.width);
  if (bits.kind === 'constant' && constantOf(numberIn(repeated(code, first, count), false)) === bits.value) {
    eachAddress(code, count, (address) => storeWord(context, storage, advance(code, place.word, address), first));
    return;
  }
  const parts = split(code, bits, new Array<number>(count).fill(storage.memory.width));
  for (const [i, word] of wordsOf(code, place).entries()) storeWord(context, storage, word, parts[i]);
}

function eachAddress(code: Emitter, count: number, body: (address: Value) => void): void {
  if (count <= FEW_WORDS) {
    for (let address = 0; address < count; address++) body(integerOf(BigInt(address)));
    return;
  }
  const last = integerOf(BigInt(count - 1));
  const counter = code.temporary('address', last.bits.width);

  code.set(counter, constant(0n, counter.width));
  const [top, step, done] = [code.proceed(), code.addBlock(), code.addBlock()];
  body(bounded(code.get(counter), 0n, BigInt(count - 1)));
  code.branch(code.operation('ltu', code.get(counter), last.bits), step, done);
  code.block = step;
  code.set(counter, code.operation('add', code.get(counter), constant(1n, counter.width)));
  code.jump(top);
  code.block = done;
}

/** Gives the signals that are kept twice their next values, before the wait at the current position. */
export function updateSignals({ code, pass }: Context): void {
  const copy = (from: Memory, to: Memory): void =>
    eachAddress(code, to.depth, ({ bits }) => code.store(to, bits, code.load(from, bits)));
  for (const storage of pass.doubled) {
    if (!pass.plan.updates.get(present(storage.signal, 'a signal').key)?.has(formatPosition(code.position))) continue;
    if (storage.kind === 'memory') copy(present(storage.next, 'the next words'), storage.memory);
    else code.set(storage.variable, code.get(present(storage.next, 'the next value')));
  }
}
