// Small questions about LLVM's types, terms and instructions that the analyses and the lowering share.
import { toSigned } from '../../../base/bits.ts';
import { fieldOffset, sizeOf } from '../llvm/sizes.ts';
import type { Address, Instruction, Term, Type } from '../llvm/syntax.ts';

export type InstructionOf<Kind extends Instruction['kind']> = Extract<Instruction, { kind: Kind }>;
export type Call = InstructionOf<'call'>;

export const POINTER: Type = { kind: 'pointer' };
export const VOID: Type = { kind: 'void' };
export const integerType = (width: number): Type => ({ kind: 'integer', width });
export const local = (name: string, type: Type): Term => ({ kind: 'local', name, type });
export const numberTerm = (value: number): Term => ({ kind: 'integer', value: BigInt(value), type: integerType(32) });

/** A struct or an array in a register is the bits that it has in memory. */
export const widthOf = (type: Type): number => (type.kind === 'integer' ? type.width : 8 * sizeOf(type));

/** The bytes that a load or a store of the type touches. */
export const storedSize = (type: Type): number => Math.ceil(widthOf(type) / 8);

export const constantOf = (term: Term): number | undefined =>
  term.kind === 'integer' ? Number(toSigned(term.value, Math.min(32, widthOf(term.type)))) : undefined;

/** The member that a list of indices names, and its offset in bytes. */
export function memberOf(whole: Type, indices: number[]): { type: Type; offset: number } {
  let [type, offset] = [whole, 0];
  for (const index of indices) {
    if (type.kind === 'struct') [type, offset] = [type.fields[index], offset + fieldOffset(type, index)];
    else if ('element' in type) [type, offset] = [type.element, offset + index * sizeOf(type.element)];
  }
  return { type, offset };
}

/** How far a `getelementptr` moves, in bytes: a constant, and each other index times its stride. */
export function movesOf({ source, indices }: Address): { fixed: number; moves: { index: Term; stride: number }[] } {
  const moves: { index: Term; stride: number }[] = [];
  let type: Type = { kind: 'array', count: 0, element: source };
  let fixed = 0;
  for (const index of indices) {
    const known = constantOf(index);
    const member: { type: Type; offset: number } = memberOf(type, [known ?? 0]);
    if (known !== undefined) fixed += type.kind === 'struct' ? member.offset : Math.imul(known, sizeOf(member.type));
    else if (sizeOf(member.type) > 0) moves.push({ index, stride: sizeOf(member.type) });
    type = member.type;
  }
  return { fixed: fixed | 0, moves };
}

export function typeOf(instruction: Instruction): Type {
  switch (instruction.kind) {
    case 'binary':
      return instruction.left.type;
    case 'compare':
      return integerType(1);
    case 'unary':
      return instruction.operand.type;
    case 'select':
      return instruction.ifTrue.type;
    case 'alloca':
    case 'address':
      return POINTER;
    case 'extractvalue':
      return memberOf(instruction.aggregate.type, instruction.indices).type;
    case 'insertvalue':
      return instruction.aggregate.type;
    default:
      return 'type' in instruction ? instruction.type : VOID;
  }
}

/** The terms that a constant is made of. */
export function partsOf(term: Term): Term[] {
  if (term.kind === 'aggregate') return term.elements;
  if (term.kind === 'expression') return term.operands;
  return term.kind === 'address' ? [term.base, ...term.indices] : [];
}

/** Calls `visit` with each part of a constant that is not a struct or an array, and its offset in bytes. */
export function visitLeaves(term: Term, visit: (leaf: Term, offset: number) => void, offset = 0): void {
  if (term.kind !== 'aggregate') visit(term, offset);
  else term.elements.forEach((part, i) => void visitLeaves(part, visit, offset + memberOf(term.type, [i]).offset));
}

/** The intrinsic that is called, without `llvm.` and the types. */
export function intrinsicOf({ callee }: Call): string | undefined {
  if (callee.kind !== 'global' || !callee.name.startsWith('llvm.')) return undefined;
  return callee.name.slice('llvm.'.length).replace(/(\.(v\d+)?[ipf]\d+)+$/, '');
}

export interface Bulk {
  kind: 'memcpy' | 'memmove' | 'memset';
  destination: Term;
  /** A pointer, or for `memset` the byte. */
  source: Term;
  length: Term;
}

export function bulkOf(instruction: Instruction): Bulk | undefined {
  if (instruction.kind !== 'call') return undefined;
  const kind = intrinsicOf(instruction)?.replace('.inline', '');
  if (kind !== 'memcpy' && kind !== 'memmove' && kind !== 'memset') return undefined;
  const [destination, source, length] = instruction.arguments;
  return { kind, destination, source, length };
}

export function targetsOf(terminator: Instruction): string[] {
  if (terminator.kind === 'jump') return [terminator.target];
  if (terminator.kind === 'branch') return [terminator.ifTrue, terminator.ifFalse];
  return terminator.kind === 'switch' ? [...terminator.cases.map(({ target }) => target), terminator.otherwise] : [];
}
