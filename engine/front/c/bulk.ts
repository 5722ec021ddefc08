// memset, memcpy and memmove, which clang also uses for initializers and for assigning structs.
// They work scalar by scalar, so objects stay split by field: short runs written out, long ones as a loop.
import { constant, type Operand } from '../../ir/program.ts';
import { equals, FALSE, like } from './emitter.ts';
import { numberAt } from './image.ts';
import { type Cell, offsetOf, type Part } from './objects.ts';
import { INDEX_WIDTH, indexOf, NULL, type Pointer } from './pointers.ts';
import type { Round } from './values.ts';

/** The most elements that are written out one by one, unless they come from a constant. */
const LONGEST_WRITTEN_OUT = 16;

/** `count` instances of the pointer's part. */
interface Run {
  start: Pointer;
  part: Part;
  count: Operand;
}

export function fill(round: Round, destination: Pointer, byte: Operand, length: Operand): void {
  const run = runOf(round, destination, length);
  if (!run) return;
  const fillInstances = (start: Pointer, part: Part, count: Operand): void =>
    repeat(round, count, false, (i) => {
      const address = moved(round, start, i);
      if (part.kind === 'struct') {
        for (const field of part.fields) fillInstances(fieldOf(round, address, field), field, indexOf(field.count));
      } else if (part.shape.kind === 'pointer' && equals(byte, 0n)) round.store(address, NULL);
      else round.store(address, round.emit.concat(new Array(part.size).fill(byte)));
    });
  fillInstances(run.start, run.part, run.count);
}

export function copy(round: Round, destination: Pointer, source: Pointer, length: Operand, mayOverlap: boolean): void {
  const to = runOf(round, destination, length);
  if (!to || copyConstant(round, to, source)) return;
  const from = runOf(round, source, length);
  if (!from) return;
  const pair = matched(round, to, from);
  if (!pair) return;
  const [target, origin] = pair;
  const run = (backwards: boolean): void =>
    repeat(round, target.count, backwards, (i) =>
      copyInstance(round, moved(round, target.start, i), moved(round, origin.start, i), target.part),
    );
  const { emit } = round;
  const ahead =
    mayOverlap && target.part === origin.part ? round.pointers.compare('gt', target.start, origin.start) : FALSE;
  if (ahead.kind === 'constant') {
    run(ahead.value === 1n);
    return;
  }
  const [down, up, after] = [emit.addBlock(), emit.addBlock(), emit.addBlock()];
  emit.branch(ahead, down, up);
  for (const block of [down, up]) {
    emit.block = block;
    run(block === down);
    emit.continueIn(after);
  }
}

/** Finds the part of which the bytes are whole instances. */
function runOf(round: Round, start: Pointer, length: Operand): Run | undefined {
  const { part } = start;
  if (equals(length, 0n)) return undefined;
  if (!part) {
    round.emit.require(round.emit.operation('eq', length, like(length, 0)), 'a null pointer is followed');
    return undefined;
  }
  const count = dividedBy(round, length, part.size);
  const staysInField = !part.parent || (count?.kind === 'constant' ? count.value <= part.count : part.repeated);
  if (count && staysInField) return { start, part, count };
  // Only a known length shows that the bytes end within the first field.
  const inner = !count && length.kind === 'constant' ? round.pointers.firstField(start) : undefined;
  return runOf(round, inner ?? round.pointers.misfit(part), length);
}

/** The quotient, if it is plain that nothing remains. */
function dividedBy(round: Round, length: Operand, size: number): Operand | undefined {
  if (size === 1) return length;
  if (length.kind === 'constant') return Number(length.value) % size ? undefined : indexOf(Number(length.value) / size);
  const origin = round.emit.originOf(length);
  if (origin?.operator !== 'mul') return undefined;
  const [factor, other] = origin.operands[0].kind === 'constant' ? origin.operands : origin.operands.toReversed();
  const share = factor.kind === 'constant' ? dividedBy(round, factor, size) : undefined;
  return share && round.emit.operation('mul', other, share);
}

function alike(a: Part, b: Part): boolean {
  if (a.size !== b.size) return false;
  if (a.kind === 'cell' || b.kind === 'cell') return a.kind === b.kind;
  const sameField = (field: Part, i: number): boolean =>
    field.offset === b.fields[i].offset && field.count === b.fields[i].count && alike(field, b.fields[i]);
  return a.fields.length === b.fields.length && a.fields.every(sameField);
}

/** The two runs over parts that are laid out alike; if there are none, the plan is asked for plain words. */
function matched(round: Round, to: Run, from: Run): [Run, Run] | undefined {
  if (alike(to.part, from.part)) return [to, from];
  for (const run of [to, from]) {
    const inner = round.pointers.firstField(run.start);
    if (!inner?.part || inner.part.size * inner.part.count !== run.part.size) continue;
    const count = round.emit.operation('mul', run.count, indexOf(inner.part.count));
    const opened = { start: inner, part: inner.part, count };
    return run === to ? matched(round, opened, from) : matched(round, to, opened);
  }
  const coarser = to.part.kind === 'struct' || (from.part.kind === 'cell' && to.part.size > from.part.size) ? to : from;
  round.pointers.misfit(coarser.part);
  return undefined;
}

function copyInstance(round: Round, to: Pointer, from: Pointer, part: Part): void {
  if (part.kind === 'cell') {
    const width = part.size * 8;
    round.store(to, round.load(from, part.shape.kind === 'pointer' ? { kind: 'pointer' } : { kind: 'integer', width }));
    return;
  }
  for (const [position, field] of part.fields.entries()) {
    const origin = from.part?.kind === 'struct' ? from.part.fields[position] : field;
    if (origin.kind === 'cell' && origin.total > 0) round.storage.allowUnset(origin);
    const [target, source] = [fieldOf(round, to, field), fieldOf(round, from, origin)];
    repeat(round, indexOf(field.count), false, (i) =>
      copyInstance(round, moved(round, target, i), moved(round, source, i), field),
    );
  }
}

/** Stores each scalar as a constant, if the source is one. */
function copyConstant(round: Round, { start, part, count }: Run, source: Pointer): boolean {
  const image = source.part?.object.image;
  if (!source.part || !image?.constant || source.index.kind !== 'constant' || count.kind !== 'constant') return false;
  const first = offsetOf(source.part, Number(source.index.value));
  if (first + Number(count.value) * part.size > image.bytes.length) return false;
  const storeCell = (address: Pointer, cell: Cell, offset: number): void => {
    const other = image.others.get(offset);
    if (cell.shape.kind === 'pointer') round.store(address, round.storage.pointerIn(image, offset));
    else if (other) round.store(address, round.constant(other, image.unit));
    else round.store(address, constant(numberAt(image, offset, cell.size), cell.size * 8));
  };
  const storeInstances = (base: Pointer, each: Part, instances: number, offset: number): void => {
    for (let i = 0; i < instances; i++) {
      const [address, at] = [moved(round, base, indexOf(i)), offset + i * each.size];
      if (each.kind === 'cell') storeCell(address, each, at);
      else
        for (const field of each.fields)
          storeInstances(fieldOf(round, address, field), field, field.count, at + field.offset);
    }
  };
  storeInstances(start, part, Number(count.value), first);
  return true;
}

const moved = ({ emit }: Round, pointer: Pointer, instances: Operand): Pointer => ({
  ...pointer,
  index: emit.operation('add', pointer.index, instances),
});

const fieldOf = ({ pointers }: Round, struct: Pointer, field: Part): Pointer => pointers.inside(struct.index, field);

function repeat({ emit }: Round, count: Operand, backwards: boolean, body: (i: Operand) => void): void {
  if (count.kind === 'constant' && count.value <= LONGEST_WRITTEN_OUT) {
    const total = Number(count.value);
    for (let i = 0; i < total; i++) body(indexOf(backwards ? total - 1 - i : i));
    return;
  }
  const counter = emit.addVariable({ name: 'element', width: INDEX_WIDTH, signed: false, position: emit.position });
  const [test, inside, after] = [emit.addBlock(), emit.addBlock(), emit.addBlock()];
  const advance = (): void =>
    emit.set(counter, emit.operation(backwards ? 'sub' : 'add', emit.get(counter), indexOf(1)));
  emit.set(counter, backwards ? count : indexOf(0));
  emit.continueIn(test);
  emit.branch(emit.operation('ne', emit.get(counter), backwards ? indexOf(0) : count), inside, after);
  emit.block = inside;
  if (backwards) advance();
  body(emit.get(counter));
  if (!backwards) advance();
  emit.continueIn(test);
  emit.block = after;
}
