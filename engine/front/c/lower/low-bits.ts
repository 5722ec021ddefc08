// Takes a function's instructions, each after those that dominate it, and gives the known low bits of its integers.
// They say how an index or a length is aligned.
import type { Instruction, Term } from '../llvm/syntax.ts';
import { either, exactly, product, type Residue, residue, sum, UNKNOWN, zerosOf } from './residue.ts';
import { constantOf, type InstructionOf, intrinsicOf, typeOf } from './terms.ts';

export type LowBits = (term: Term) => Residue;

export function findLowBits(instructions: Instruction[]): LowBits {
  const integers = instructions.filter((each) => typeOf(each).kind === 'integer');
  const defined = new Set(integers.map(({ result }) => result));
  const known = new Map<string | undefined, Residue>();
  const bitsOf: LowBits = (term) => {
    if (term.kind === 'local') return known.get(term.name) ?? UNKNOWN;
    return term.kind === 'expression' ? UNKNOWN : exactly(constantOf(term) ?? 0);
  };
  // A phi starts from the entries that are known so far, and only ever loses bits.
  const isReady = (term: Term): boolean => term.kind !== 'local' || known.has(term.name) || !defined.has(term.name);
  for (let changed = true; changed; ) {
    changed = false;
    for (const instruction of integers) {
      const type = typeOf(instruction);
      const found = resultOf(instruction, bitsOf, isReady);
      const before = known.get(instruction.result);
      const cut = residue(Math.min(found.bits, type.kind === 'integer' ? type.width : 0), found.value);
      const after = before ? either(before, cut) : cut;
      changed ||= after.bits !== before?.bits;
      known.set(instruction.result, after);
    }
  }
  return bitsOf;
}

function resultOf(instruction: Instruction, bitsOf: LowBits, isReady: (term: Term) => boolean): Residue {
  const oneOf = (terms: Term[]): Residue => (terms.length > 0 ? terms.map(bitsOf).reduce(either) : UNKNOWN);
  switch (instruction.kind) {
    case 'binary':
      return binaryResult(instruction, bitsOf(instruction.left), bitsOf(instruction.right));
    case 'cast': {
      const { opcode, operand } = instruction;
      return ['zext', 'sext', 'trunc'].includes(opcode) && operand.kind === 'local' ? bitsOf(operand) : UNKNOWN;
    }
    case 'unary':
      return bitsOf(instruction.operand);
    case 'select':
      return oneOf([instruction.ifTrue, instruction.ifFalse]);
    case 'phi':
      return oneOf(instruction.incoming.map(({ value }) => value).filter(isReady));
    case 'call':
      return /^[su](min|max)$/.test(intrinsicOf(instruction) ?? '') ? oneOf(instruction.arguments) : UNKNOWN;
    default:
      return UNKNOWN;
  }
}

function binaryResult({ opcode, left, right }: InstructionOf<'binary'>, a: Residue, b: Residue): Residue {
  const common = Math.min(a.bits, b.bits);
  const count = constantOf(right) ?? -1;
  const isSmall = count >= 0 && count < 32;
  switch (opcode) {
    case 'add':
      return sum(a, b);
    case 'sub':
      return residue(common, a.value - b.value);
    case 'mul':
      return product(a, b);
    case 'and':
      return residue(Math.max(common, zerosOf(a), zerosOf(b)), a.value & b.value);
    case 'or':
      return residue(common, a.value | b.value);
    case 'xor':
      return residue(common, a.value ^ b.value);
    case 'shl':
      return isSmall ? product(a, exactly(1 << count)) : residue(zerosOf(a), 0);
    case 'lshr':
    case 'ashr':
      return isSmall && left.kind === 'local' ? residue(Math.max(0, a.bits - count), a.value >>> count) : UNKNOWN;
    default:
      return UNKNOWN;
  }
}
