// What LLVM's terms mean within one routine. Integers, structs and arrays are bit vectors; `undef` and `poison` are zero.
import { present } from '../../../base/diagnostics.ts';
import { constant, type Operand } from '../../../ir/program.ts';
import { operatorFor } from '../arithmetic.ts';
import type { Address, Term, Type } from '../llvm/syntax.ts';
import type { Context } from './context.ts';
import type { Reference } from './memory.ts';
import type { DataObject } from './objects.ts';
import { fixedPointer, movedBy, type Pointer, pointerAt } from './pointers.ts';
import type { Targets } from './points-to.ts';
import { ADDRESS_WIDTH } from './residue.ts';
import type { Routine } from './routine.ts';
import type { Image } from './storage.ts';
import { movesOf, storedSize, visitLeaves, widthOf } from './terms.ts';

export type Meaning = Operand | Pointer;

const INTEGER_CASTS = ['trunc', 'zext', 'sext', 'ptrtoint', 'ptrtoaddr', 'inttoptr', 'bitcast', 'addrspacecast'];

const numberIn = (bytes: Uint8Array): bigint => bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);

export class Values {
  private readonly context: Context;
  private readonly routine: Routine;
  private readonly meanings = new Map<string, Meaning>();

  constructor(context: Context, routine: Routine) {
    this.context = context;
    this.routine = routine;
  }

  define(name: string, meaning: Meaning): void {
    const { debug, valueNames } = this.context;
    this.meanings.set(name, meaning);
    const variable = this.routine.definition.valued.get(name);
    const value = meaning.kind === 'pointer' ? meaning.value : meaning;
    if (variable === undefined || value?.kind !== 'value' || valueNames.has(value.id)) return;
    valueNames.set(value.id, debug.named(variable).name);
  }

  bits(term: Term): Operand {
    return this.asBits(this.meaning(term));
  }

  asBits(meaning: Meaning): Operand {
    return meaning.kind === 'pointer' ? this.context.pointers.address(meaning) : meaning;
  }

  pointer(term: Term): Pointer {
    const meaning = this.meaning(term);
    return meaning.kind === 'pointer' ? meaning : pointerAt(meaning);
  }

  targets(term: Term): Targets {
    return this.context.pointsTo.of(this.routine, term);
  }

  reference(term: Term, alignment?: number): Reference {
    return { pointer: this.pointer(term), targets: this.targets(term), alignment };
  }

  /** The bits that carry the term to where values of that type and those targets meet. */
  encode(term: Term, type: Type, targets: Targets): Operand {
    if (term.kind === 'undef' || term.kind === 'poison') return constant(0n, widthOf(type));
    return this.encodeMeaning(this.meaning(term), type, targets);
  }

  encodeMeaning(meaning: Meaning, type: Type, targets: Targets): Operand {
    const { emit, pointers } = this.context;
    if (meaning.kind === 'pointer' && type.kind === 'pointer') return pointers.encode(meaning, targets);
    return emit.resize(this.asBits(meaning), widthOf(type), false);
  }

  decode(bits: Operand, type: Type, targets: Targets): Meaning {
    return type.kind === 'pointer' ? this.context.pointers.decode(bits, targets) : bits;
  }

  address(address: Address): Pointer {
    const { emit, pointers } = this.context;
    const { fixed, moves } = movesOf(address);
    return moves.reduce(
      (pointer, { index, stride }) =>
        pointers.indexed(pointer, emit.resize(this.bits(index), ADDRESS_WIDTH, true), stride),
      movedBy(this.pointer(address.base), fixed),
    );
  }

  /** A binary operation or a cast. */
  arithmetic(opcode: string, [a, b]: Term[], type: Type): Operand {
    const { emit } = this.context;
    if (INTEGER_CASTS.includes(opcode)) return emit.resize(this.bits(a), widthOf(type), opcode === 'sext');
    if (!b || type.kind !== 'integer')
      emit.refuse(`the operation '${opcode}' cannot be built; use integers and arrays`);
    return emit.operation(operatorFor(opcode), this.bits(a), this.bits(b));
  }

  meaning(term: Term): Meaning {
    const { emit, layouts, symbols } = this.context;
    switch (term.kind) {
      case 'local': {
        const object = symbols.locals.get(this.routine)?.get(term.name);
        return object ? this.start(object) : present(this.meanings.get(term.name), `the value ${term.name}`);
      }
      case 'global': {
        const target = symbols.globals.get(term.name);
        if (target) return fixedPointer(layouts.of(target).base);
        return emit.refuse(`'${term.name}' is declared but not defined; add its file, or pass it as a parameter`);
      }
      case 'address':
        return this.address(term);
      case 'expression':
        return this.arithmetic(term.opcode, term.operands, term.type);
      case 'integer':
        return constant(term.value, widthOf(term.type));
      case 'bytes':
      case 'aggregate':
        return constant(numberIn(this.bytesOf(term)), widthOf(term.type));
      case 'float':
        return emit.refuse('this floating-point type cannot be built; use float or double');
      default:
        return constant(0n, widthOf(term.type));
    }
  }

  imageOf(object: DataObject): Image {
    if (object.kind !== 'global') return () => 0n;
    const bytes = this.bytesOf(object.initializer);
    return (offset, size) => numberIn(bytes.subarray(offset, offset + size));
  }

  private bytesOf(term: Term): Uint8Array {
    const bytes = new Uint8Array(storedSize(term.type));
    visitLeaves(term, (leaf, offset) => {
      if (leaf.kind === 'bytes') bytes.set(leaf.bytes, offset);
      else if (!['zero', 'undef', 'poison'].includes(leaf.kind)) {
        const bits = this.bits(leaf);
        let rest = bits.kind === 'constant' ? bits.value : 0n;
        for (let at = offset; rest > 0n; at++, rest >>= 8n) bytes[at] = Number(rest & 0xffn);
      }
    });
    return bytes;
  }

  /** A recursive function finds its own copy of a local afresh at each use, which spares a place on the stack. */
  private start(object: DataObject): Pointer {
    const { emit, layouts, pointers, calls } = this.context;
    const { base, stride } = layouts.of(object);
    if (stride === undefined) return fixedPointer(base);
    return pointers.indexed(fixedPointer(base), emit.resize(calls.frame(this.routine), ADDRESS_WIDTH, false), stride);
  }
}
