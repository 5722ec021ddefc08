// What an LLVM value stands for while a function is lowered, and all that one round of lowering shares.
import { type Diagnostic, fail, type Position } from '../../base/diagnostics.ts';
import { constant, type Operand, type Port } from '../../ir/program.ts';
import { Emitter, FALSE } from './emitter.ts';
import { imageOf } from './image.ts';
import { isFunction, type LinkedFunction, type LinkedGlobal, type Unit } from './link.ts';
import { sizeOf } from './llvm/sizes.ts';
import type { Term, Type } from './llvm/syntax.ts';
import type { CObject } from './objects.ts';
import type { Plan } from './plan.ts';
import { NULL, type Pointer, Pointers, pointerTo } from './pointers.ts';
import { LARGEST_OBJECT, shapeOfType } from './shape.ts';
import { Storage } from './storage.ts';

export type Meaning =
  | Operand
  | Pointer
  /** A parameter of the top, read afresh at each use. */
  | { kind: 'port'; port: Port; width: number }
  | { kind: 'function'; linked: LinkedFunction }
  /** A pointer cast to an integer, which serves only to subtract two pointers. */
  | { kind: 'numbered'; pointer: Pointer; position: Position }
  | { kind: 'tuple'; elements: Operand[] }
  | Refused;

/** What cannot be built. It is an error only once it is used, so that it may be handed to a dropped `printf`. */
export interface Refused {
  kind: 'refused';
  message: string;
  position: Position;
}

export const FLOATING_POINT = 'floating point cannot be built; use integers, scaled for a fixed point';
export const ADDRESS_AS_NUMBER =
  'pointers and integers cannot be converted, since hardware has no addresses; use an array and an index, or a port';
const FUNCTION_POINTER = 'a pointer to a function cannot be stored or chosen; call each function by name, in a switch';

export class Round {
  readonly emit: Emitter;
  readonly pointers: Pointers;
  readonly storage: Storage;
  /** By place, so that a function inlined twice says a thing once. */
  readonly notes = new Map<Position, Diagnostic>();
  private readonly plan: Plan;
  private localCount = 0;

  constructor(top: LinkedFunction, plan: Plan) {
    this.plan = plan;
    this.emit = new Emitter(top.name, 'function', top.position);
    this.pointers = new Pointers(this.emit, plan);
    this.storage = new Storage(this.emit, plan, this.pointers, (term, unit) => this.pointer(this.constant(term, unit)));
  }

  /** Every round makes its locals in the same order, which is how the plan knows them again. */
  local(object: CObject): Pointer {
    this.checkSize(object.name, object.shape.size, object.position);
    return pointerTo(this.plan.root(this.localCount++, () => object));
  }

  temporary(name: string, type: Type): Pointer {
    return this.local({ name, named: false, shape: shapeOfType(type), position: this.emit.position });
  }

  refused(message: string): Meaning {
    return { kind: 'refused', message, position: this.emit.position };
  }

  integer(meaning: Meaning): Operand {
    if (meaning.kind === 'port')
      return this.emit.resize(this.emit.read(meaning.port), meaning.width, meaning.port.signed);
    return meaning.kind === 'value' || meaning.kind === 'constant' ? meaning : this.misused(meaning);
  }

  pointer(meaning: Meaning): Pointer {
    return meaning.kind === 'pointer' ? meaning : this.misused(meaning);
  }

  load(address: Meaning, type: Type): Meaning {
    if (address.kind === 'refused') return address;
    if (type.kind === 'pointer') return this.storage.loadPointer(this.pointer(address));
    if (type.kind === 'integer') return this.storage.loadInteger(this.pointer(address), type.width);
    return this.unbuildable(type);
  }

  store(address: Meaning, value: Meaning): void {
    if (value.kind === 'pointer') this.storage.storePointer(this.pointer(address), value);
    else this.storage.storeInteger(this.pointer(address), this.integer(value));
  }

  /** The meaning of any term but a local. */
  constant(term: Term, unit: Unit): Meaning {
    const { type } = term;
    if (type.kind !== 'integer' && type.kind !== 'pointer') return this.unbuildable(type);
    if (term.kind === 'global') return this.global(term.name, unit);
    if (term.kind === 'expression') return this.refused(ADDRESS_AS_NUMBER);
    if (term.kind === 'address') {
      const base = this.constant(term.base, unit);
      if (base.kind !== 'pointer') return base;
      const indices = term.indices.map((index) => this.integer(this.constant(index, unit)));
      const [first] = term.indices;
      const inBytes = term.source.kind === 'integer' && term.source.width === 8 && first.kind === 'integer';
      return inBytes
        ? this.pointers.constantOffset(base, Number(first.value))
        : this.pointers.address(base, term.source, indices);
    }
    if (term.kind === 'poison') this.emit.require(FALSE, 'C leaves this constant expression undefined');
    return type.kind === 'pointer' ? NULL : constant(term.kind === 'integer' ? term.value : 0n, type.width);
  }

  unbuildable(type: Type): Meaning {
    return this.refused(
      type.kind === 'float' ? FLOATING_POINT : 'vector and complex types cannot be built; use arrays',
    );
  }

  private misused(meaning: Meaning): never {
    if (meaning.kind === 'refused') fail(meaning.position, meaning.message);
    if (meaning.kind === 'function') this.emit.refuse(FUNCTION_POINTER);
    return fail(meaning.kind === 'numbered' ? meaning.position : this.emit.position, ADDRESS_AS_NUMBER);
  }

  private global(name: string, unit: Unit): Meaning {
    const linked = unit.lookUp(name);
    if (!linked) return this.refused(`'${name}' is declared but never defined; define it, or add the file that does`);
    if (isFunction(linked)) return { kind: 'function', linked };
    return pointerTo(this.plan.root(linked, () => this.object(linked)));
  }

  private object(linked: LinkedGlobal): CObject {
    const { definition } = linked;
    const { type } = definition.initializer;
    const declared = definition.debug === undefined ? undefined : linked.unit.debug.global(definition.debug);
    const position = declared?.position ?? this.emit.position;
    const size = sizeOf(type);
    this.checkSize(linked.name, size, position);
    const typed = declared?.shape ?? shapeOfType(type);
    return {
      name: declared?.name ?? definition.name.replace(/^\.|^__const\./, ''),
      named: declared?.name !== undefined,
      // An initializer can give elements to a flexible array member.
      shape: typed.size < size && typed.kind === 'struct' ? { kind: 'overlaid', size } : typed,
      position,
      image: imageOf(linked),
    };
  }

  private checkSize(name: string, size: number, position: Position): void {
    if (size > LARGEST_OBJECT) fail(position, `'${name}' takes ${size} bytes; the most is ${LARGEST_OBJECT}`);
  }
}
