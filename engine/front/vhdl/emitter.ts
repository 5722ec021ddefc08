// The IR builder, with what lowering VHDL adds: it knows which blocks can be reached, so that code behind a constant
// condition is never looked at; it sees through slices of concatenations; and it keeps notes for the later clean-up.
import type { Position } from '../../base/diagnostics.ts';
import { Builder } from '../../ir/builder.ts';
import { constant, type Operand, type Program, type Variable } from '../../ir/program.ts';

/** Bits `low` and up of `whole`. */
interface Piece {
  whole: Operand;
  low: number;
  width: number;
}

/** Instructions are noted by the identity of their operand or their result. */
export interface Notes {
  /** Sets and writes that a later one in the block has replaced. */
  replaced: Set<Operand>;
  /** Sets that the source does not spell out, and that stay only if their value is read. */
  implied: Set<Operand>;
  /** Accesses to a signal that mean its next value, or that take effect at once. */
  untimed: Set<Operand>;
  /** For each variable or memory that alone stands for a signal, that signal's key. */
  signals: Map<string, string>;
}

export class Emitter extends Builder {
  readonly notes: Notes = { replaced: new Set(), implied: new Set(), untimed: new Set(), signals: new Map() };
  /** Grows with each instruction that must not run unless the source says so. */
  effects = 0;
  private readonly entered = new Set([0]);
  private readonly pieces = new Map<Operand, Piece[]>();

  at(position: Position): this {
    this.position = position;
    return this;
  }

  reaches(block: number): boolean {
    return this.entered.has(block);
  }

  get reachable(): boolean {
    return this.reaches(this.block);
  }

  /** Until it gets its own terminator, a block spins; only blocks that nothing reaches are left so. */
  override addBlock(): number {
    const current = this.block;
    const added = super.addBlock();
    this.block = added;
    this.terminate({ kind: 'jump', target: added });
    this.block = current;
    return added;
  }

  override add(instruction: Parameters<Builder['add']>[0]): void {
    if (instruction.kind === 'load' || !('result' in instruction)) this.effects++;
    super.add(instruction);
  }

  jump(target: number, kind: 'jump' | 'wait' = 'jump'): void {
    if (this.reachable) this.entered.add(target);
    this.terminate({ kind, target });
  }

  /** Jumps to a new block, or to the given one, and goes on there. */
  proceed(target = this.addBlock()): number {
    this.jump(target);
    this.block = target;
    return target;
  }

  /** Works something out in a block that nothing reaches. */
  aside<Result>(work: () => Result): Result {
    const { block, position, effects } = this;
    this.block = this.addBlock();
    this.entered.add(this.block);
    try {
      return work();
    } finally {
      Object.assign(this, { block, position, effects });
    }
  }

  branch(condition: Operand, ifTrue: number, ifFalse: number): void {
    if (condition.kind === 'constant') {
      this.jump(condition.value === 1n ? ifTrue : ifFalse);
      return;
    }
    if (this.reachable) this.entered.add(ifTrue).add(ifFalse);
    this.terminate({ kind: 'branch', condition, ifTrue, ifFalse });
  }

  require(operand: Operand, message: string): void {
    if (operand.kind !== 'constant' || operand.value === 0n) this.add({ kind: 'require', operand, message });
  }

  temporary(name: string, width: number, signed = false): Variable {
    return this.addVariable({ name, width, signed, position: this.position });
  }

  /** The same bits under a new identity, for a note that concerns one use of them. */
  alias(operand: Operand): Operand {
    const copy = { ...operand };
    this.pieces.set(copy, this.piecesOf(operand));
    return copy;
  }

  override slice(operand: Operand, low: number, width: number): Operand {
    if (low === 0 && width === operand.width) return operand;
    const kept: Piece[] = [];
    let top = operand.width;
    for (const piece of this.piecesOf(operand)) {
      const bottom = top - piece.width;
      const [from, to] = [Math.max(low, bottom), Math.min(low + width, top)];
      if (from < to) kept.push({ whole: piece.whole, low: piece.low + from - bottom, width: to - from });
      top = bottom;
    }
    return this.assemble(kept);
  }

  override concat(operands: Operand[]): Operand {
    return this.assemble(operands.filter(({ width }) => width > 0).flatMap((operand) => this.piecesOf(operand)));
  }

  override resize(operand: Operand, width: number, signed: boolean): Operand {
    return operand.width === 0 ? constant(0n, width) : super.resize(operand, width, signed);
  }

  /** The program so far; the current block must have its terminator. */
  withResult(result: Operand): Program {
    this.terminate({ kind: 'return', operand: result });
    return this.finish();
  }

  private piecesOf(operand: Operand): Piece[] {
    return this.pieces.get(operand) ?? [{ whole: operand, low: 0, width: operand.width }];
  }

  private assemble(given: Piece[]): Operand {
    const pieces: Piece[] = [];
    for (const piece of given) {
      const high = pieces.at(-1);
      const joined = high && this.join(high, piece);
      if (joined) pieces.pop();
      pieces.push(joined ?? piece);
    }
    if (pieces.length === 0) return constant(0n, 0);
    const result = super.concat(pieces.map((piece) => this.cut(piece)));
    if (result.kind === 'value') this.pieces.set(result, pieces);
    return result;
  }

  private cut({ whole, low, width }: Piece): Operand {
    return super.slice(whole, low, width);
  }

  private join(high: Piece, low: Piece): Piece | undefined {
    const width = high.width + low.width;
    if (high.whole === low.whole && high.low === low.low + low.width) return { ...low, width };
    if (high.whole.kind !== 'constant' || low.whole.kind !== 'constant') return undefined;
    return { whole: super.concat([this.cut(high), this.cut(low)]), low: 0, width };
  }
}
