// `memcpy`, `memmove` and `memset`. A short one of constant length is written out. Any other is a counted loop that
// moves a word in each iteration, and then the bytes that are left over.
import type { Operand } from '../../../ir/program.ts';
import { like } from '../emitter.ts';
import type { Context } from './context.ts';
import type { Incoming } from './emitter.ts';
import { isShortCopy } from './layout.ts';
import type { Reference } from './memory.ts';
import { isData } from './objects.ts';
import { word32 } from './pointers.ts';
import { shifted } from './points-to.ts';
import { ADDRESS_WIDTH, alignmentOf, exactly, isExact, multipleOf, type Residue, trailingZeros } from './residue.ts';

export interface Transfer {
  destination: Reference;
  /** Or the byte that a `memset` repeats. */
  source: Reference | Operand;
  length: Operand;
  lengthBits: Residue;
  /** The length, if LLVM has it as a constant. */
  fixedLength: number | undefined;
  mayOverlap: boolean;
}

export function lowerTransfer(context: Context, transfer: Transfer): void {
  const { emit, layouts, pointers } = context;
  const { destination, source, fixedLength } = transfer;
  const objects = [...destination.targets.keys()].filter(isData);
  if (fixedLength === 0 || (objects.length > 0 && !objects.some((object) => layouts.of(object).isRead))) return;
  const ends = 'targets' in source ? [destination, source] : [destination];
  if (isShortCopy(fixedLength, ...ends.map(({ targets }) => targets))) {
    move(context, transfer, fixedLength, (same) => same);
    return;
  }
  const unit = unitOf(context, ends);
  const upward = (): void => {
    moveUnits(context, transfer, unit, 'up');
    moveRest(context, transfer, unit, 'up');
  };
  if (!transfer.mayOverlap || !('targets' in source) || !objects.some((object) => source.targets.has(object))) {
    upward();
    return;
  }
  const goesDown = pointers.compare(
    'leu',
    ends.map(({ pointer }) => pointer),
    ends.map(({ targets }) => targets),
  );
  emit.either(goesDown, upward, () => {
    moveRest(context, transfer, unit, 'down');
    moveUnits(context, transfer, unit, 'down');
  });
}

/** The widest word among the objects, unless the copy may start inside a word. */
function unitOf({ layouts }: Context, ends: Reference[]): number {
  let [widest, limit] = [1, Infinity];
  for (const [target, offset] of ends.flatMap(({ targets }) => [...targets])) {
    if (!isData(target)) continue;
    const [{ word }, alignment] = [layouts.of(target), alignmentOf(layouts.offsetIn(target, offset))];
    widest = Math.max(widest, word);
    if (alignment < word) limit = Math.min(limit, alignment);
  }
  return Math.min(widest, limit);
}

/** All the bytes are read before any is written. */
function move(
  { emit, memories }: Context,
  { destination, source }: Transfer,
  size: number,
  at: (end: Reference) => Reference,
): void {
  const value =
    'targets' in source ? memories.load(at(source), size) : emit.join(new Array<Operand>(size).fill(source));
  memories.store(at(destination), value);
}

function advanced({ pointers }: Context, index: Operand, stride: number, bits: Residue): (end: Reference) => Reference {
  return ({ pointer, targets }) => ({
    pointer: pointers.indexed(pointer, index, stride),
    targets: shifted(targets, bits),
  });
}

type Direction = 'up' | 'down';

function moveUnits(context: Context, transfer: Transfer, unit: number, direction: Direction): void {
  const { emit } = context;
  const bits = trailingZeros(unit);
  const count = emit.resize(emit.slice(transfer.length, bits, ADDRESS_WIDTH - bits), ADDRESS_WIDTH, false);
  countedLoop(context, word32(0), count, direction, (index) =>
    move(context, transfer, unit, advanced(context, index, unit, multipleOf(unit))),
  );
}

function moveRest(context: Context, transfer: Transfer, unit: number, direction: Direction): void {
  const { length, lengthBits } = transfer;
  if (alignmentOf(lengthBits) >= unit) return;
  const start = context.emit.operation('and', length, like(length, -unit));
  if (lengthBits.bits >= trailingZeros(unit)) {
    const rest = lengthBits.value % unit;
    const bits = isExact(lengthBits) ? exactly(lengthBits.value - rest) : multipleOf(unit);
    move(context, transfer, rest, advanced(context, start, 1, bits));
  } else {
    countedLoop(context, start, length, direction, (index) =>
      move(context, transfer, 1, advanced(context, index, 1, multipleOf(1))),
    );
  }
}

/** Runs the body for each number from `low` up to but not including `high`. */
function countedLoop(
  { emit }: Context,
  low: Operand,
  high: Operand,
  direction: Direction,
  body: (index: Operand) => void,
): void {
  const [first, last] = direction === 'up' ? [low, high] : [high, low];
  emit.either(emit.operation('ne', low, high), () => {
    const incoming: Incoming = [{ block: emit.block, operand: first }];
    const [header, after] = [emit.addBlock(), emit.addBlock()];
    emit.continueIn(header);
    emit.loops.set(header, { position: emit.position });
    const counter = emit.phi(ADDRESS_WIDTH, incoming);
    const next = emit.operation(direction === 'up' ? 'add' : 'sub', counter, word32(1));
    body(direction === 'up' ? counter : next);
    incoming.push({ block: emit.block, operand: next });
    emit.branch(emit.operation('eq', next, last), after, header);
    emit.block = after;
  });
}
