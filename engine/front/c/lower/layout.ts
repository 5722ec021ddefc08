// Takes the program's accesses and gives each object its address, its word, and its form: variables or a memory.
// An object's base is aligned to a power of two above its size, so the upper bits of an address name the object and the
// lower ones are the offset. Its word is the widest of which every load and store takes whole ones.
import { fail, type Position } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import type { DebugInfo } from '../debug.ts';
import type { Instruction } from '../llvm/syntax.ts';
import { LARGEST_OBJECT } from '../shape.ts';
import type { CallGraph } from './call-graph.ts';
import { type DataObject, FOREIGN, grainOf, isData, NUMBER, type Target } from './objects.ts';
import { placeOf } from './places.ts';
import type { PointsTo, Targets } from './points-to.ts';
import { alignmentOf, isExact, multipleOf, type Residue, sum, trailingZeros } from './residue.ts';
import type { Routine } from './routine.ts';
import { bulkOf, constantOf, storedSize } from './terms.ts';

export interface Layout {
  base: number;
  /** In bytes, as are the word and the stride. */
  size: number;
  word: number;
  /** For a local of a recursive function, the distance between its copies. */
  stride?: number;
  /** If it is reached only at constant offsets: where its variables begin and end, in rising order. */
  cuts?: number[];
  isRead: boolean;
  isWritten: boolean;
}

interface Access {
  offset: Residue;
  /** Absent for a copy of variable length. */
  size?: number;
  /** A `memcpy` or its like, which adapts to the word and may be a loop. */
  bulk?: 'short' | 'loop';
  isWrite: boolean;
  position?: Position;
}

/** A copy of up to this many elements is written out. */
const SHORT_COPY = 16;
const LOWEST_ADDRESS = 16;

export const powerOfTwoFrom = (size: number): number => 2 ** (32 - Math.clz32(Math.max(1, size) - 1));

export function isShortCopy(length: number | undefined, ...ends: Targets[]): length is number {
  const objects = ends.flatMap((targets) => [...targets.keys()].filter(isData));
  const grain = objects.reduce((most, { shape }) => Math.max(most, grainOf(shape)), 1);
  return length !== undefined && length >= 0 && length <= SHORT_COPY * grain;
}

/**
 * What is known of an access's offset. Where the address arithmetic leaves bits open, LLVM's alignment is believed, but
 * only up to the object's own scalars: much C casts a pointer into a buffer of bytes with no care for alignment.
 */
export function assumedOffset({ shape }: DataObject, offset: Residue, alignment: number): Residue {
  const claimed = multipleOf(Math.min(alignment, grainOf(shape)));
  return offset.value === 0 && claimed.bits > offset.bits ? claimed : offset;
}

export class Layouts {
  private readonly layouts = new Map<Target, Layout>();
  private readonly accesses = new Map<Target, Access[]>();
  private readonly graph: CallGraph;
  private readonly stackDepth: number;

  constructor(
    targets: Target[],
    graph: CallGraph,
    pointsTo: PointsTo,
    debug: DebugInfo,
    stackDepth: number,
    top: Position,
  ) {
    this.graph = graph;
    this.stackDepth = stackDepth;
    for (const routine of graph.routines) {
      let position = top;
      for (const instruction of routine.instructions) {
        position = placeOf(debug, instruction.debug) ?? position;
        this.survey(routine, instruction, pointsTo, position);
      }
    }
    for (const target of targets) this.layouts.set(target, this.plan(target));
    this.place(top);
  }

  of(target: Target): Layout {
    return this.layouts.get(target) ?? { base: 0, size: 0, word: 1, isRead: false, isWritten: false };
  }

  /** A pointer to a local of a recursive function is into any of its copies. */
  offsetIn(target: Target, offset: Residue): Residue {
    const stride = this.strideOf(target);
    return stride === undefined ? offset : sum(offset, multipleOf(stride));
  }

  private strideOf(target: Target): number | undefined {
    if (target.kind !== 'local' || !this.graph.cycles.has(target.owner)) return undefined;
    return Math.max(powerOfTwoFrom(target.shape.size), target.alignment);
  }

  private survey(routine: Routine, instruction: Instruction, pointsTo: PointsTo, position: Position): void {
    const record = (targets: Targets, access: Omit<Access, 'offset'>, alignment = 1): void => {
      checkTargets(targets, position);
      for (const [target, offset] of targets) {
        if (!isData(target) || (access.isWrite && target.kind === 'global' && target.constant)) continue;
        const assumed = assumedOffset(target, this.offsetIn(target, offset), alignment);
        append(this.accesses, target, { ...access, offset: assumed, position });
      }
    };
    if (instruction.kind === 'load' || instruction.kind === 'store') {
      const size = storedSize(instruction.kind === 'load' ? instruction.type : instruction.value.type);
      const isWrite = instruction.kind === 'store';
      record(pointsTo.of(routine, instruction.address), { size, isWrite }, instruction.alignment);
    }
    const operation = bulkOf(instruction);
    if (!operation) return;
    const size = constantOf(operation.length);
    const destination = pointsTo.of(routine, operation.destination);
    const source = operation.kind === 'memset' ? new Map() : pointsTo.of(routine, operation.source);
    const bulk = isShortCopy(size, destination, source) ? 'short' : 'loop';
    record(destination, { size, bulk, isWrite: true });
    record(source, { size, bulk, isWrite: false });
  }

  private plan(target: Target): Layout {
    if (!isData(target)) return { base: 0, size: 1, word: 1, isRead: false, isWritten: false };
    const accesses = this.accesses.get(target) ?? [];
    const stride = this.strideOf(target);
    const isExternal = target.kind === 'parameter';
    const own = isExternal ? (target.length ?? neededLength(target, accesses)) * target.shape.size : target.shape.size;
    const size = stride === undefined ? own : stride * this.stackDepth;
    if (size > LARGEST_OBJECT) {
      const [what, wayOut] = stride ? [' on the stack', 'lower the stack depth'] : ['', 'split it'];
      fail(
        target.position,
        `'${target.name}' takes ${size} bytes${what}, and the most is ${LARGEST_OBJECT}; ${wayOut}`,
      );
    }
    const word = wordOf(target, accesses);
    const isFixed = !isExternal && accesses.every(({ offset, bulk }) => isExact(offset) && bulk !== 'loop');
    return {
      base: 0,
      size,
      word,
      stride,
      cuts: isFixed ? cutsOf(accesses, Math.max(word, grainOf(target.shape))) : undefined,
      isRead: isExternal || accesses.some(({ isWrite }) => !isWrite),
      isWritten: accesses.some(({ isWrite }) => isWrite),
    };
  }

  /** The small ones first, which keeps addresses short. One past an object's end is never another's start. */
  private place(top: Position): void {
    const regions = [...this.layouts].map(([target, layout]) => ({
      layout,
      span: Math.max(powerOfTwoFrom(layout.size + 1), isData(target) ? target.alignment : 1),
    }));
    let next = LOWEST_ADDRESS;
    for (const { layout, span } of regions.sort((a, b) => a.span - b.span)) {
      layout.base = Math.ceil(next / span) * span;
      next = layout.base + span;
    }
    if (next > 2 ** 31) fail(top, 'the arrays of this program do not fit 32-bit addresses; make them fewer or smaller');
  }
}

function checkTargets(targets: Targets, position: Position): void {
  if (targets.has(FOREIGN)) {
    fail(
      position,
      "this follows a pointer that the top's caller supplies in memory; pass the data as an array parameter",
    );
  }
  if (targets.has(NUMBER) && ![...targets.keys()].some(isData)) {
    fail(position, 'this address is a plain number, and no memory is there; pass the data as an array parameter');
  }
}

/** For a pointer parameter with no stated length. */
function neededLength({ name, sourceName = name, shape, position }: DataObject, accesses: Access[]): number {
  let end = 1;
  for (const { offset, size, position: place } of accesses) {
    if (!isExact(offset) || size === undefined || (offset.value | 0) < 0) {
      fail(
        position,
        `the length of '${sourceName}' is needed for its memory port; declare it as an array, as in ` +
          `'${sourceName}[64]', or add '#pragma HLS interface port=${sourceName} depth=64'`,
        { severity: 'note', message: 'the words that this reaches are not fixed', position: place ?? position },
      );
    }
    end = Math.max(end, offset.value + size);
  }
  return Math.ceil(end / shape.size);
}

function wordOf({ kind, shape }: DataObject, accesses: Access[]): number {
  const divisor = (size: number): number => 2 ** trailingZeros(size);
  const isRecord = shape.kind === 'struct' || shape.kind === 'overlaid';
  if (kind === 'parameter' && !isRecord) return divisor(shape.size);
  const widest = accesses
    .filter(({ bulk }) => !bulk)
    .reduce((most, { offset, size = 1 }) => Math.min(most, alignmentOf(offset), divisor(size)), Infinity);
  return Math.min(widest === Infinity ? grainOf(shape) : widest, divisor(shape.size || 1));
}

function cutsOf(accesses: Access[], step: number): number[] {
  const cuts = new Set<number>();
  for (const { offset, size = 0, bulk } of accesses) {
    const [start, end] = [offset.value, offset.value + size];
    cuts.add(start).add(end);
    if (bulk) for (let cut = Math.ceil(start / step) * step; cut < end; cut += step) cuts.add(cut);
  }
  return [...cuts].sort((a, b) => a - b);
}
