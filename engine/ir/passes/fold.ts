// Folds one block in local form: constants, identities that drop an operation, chains of wiring, gets of what is
// known, and branches on constants. It adds no operation, and leaves what becomes unused for the caller to drop.
import { allOnes, sliceBits } from '../../base/bits.ts';
import { evaluate, type Operator } from '../../base/operators.ts';
import {
  type Definition,
  definitionOf,
  type InstructionOf,
  instructionsOf,
  isDefinition,
  isExtension,
  substitute,
  zeroExtended,
} from '../edit.ts';
import { type Block, constant, type Instruction, type Operand, type Program, type Terminator } from '../program.ts';

export interface Knowledge {
  /** The constant that a variable holds on entry to the block, if any. */
  atEntry(variable: string): bigint | undefined;
  /** Whether a get of the variable may be replaced by what the block has set it to. */
  forwards(variable: string): boolean;
  tables: Map<string, bigint[]>;
}

type Definitions = Map<number, Definition>;
/** What an instruction comes to: an operand that exists already, or an instruction, perhaps itself. */
type Folded = Operand | Definition;

/** The words of the memories that have initial values and are never stored to. */
export function constantTables(program: Program): Map<string, bigint[]> {
  const stored = new Set(instructionsOf(program).flatMap((step) => (step.kind === 'store' ? [step.memory] : [])));
  return new Map(
    program.memories.flatMap(({ name, initial }) => (initial && !stored.has(name) ? [[name, initial]] : [])),
  );
}

export function foldBlock(block: Block, knowledge: Knowledge): Block {
  const instructions: Instruction[] = [];
  const definitions: Definitions = new Map();
  const replacements = new Map<number, Operand>();
  /** What each variable was last set to, or else last gave. */
  const contents = new Map<string, Operand>();
  const written = new Set<string>();
  const foldGet = (get: InstructionOf<'get'>): Folded => {
    const { variable, result } = get;
    if (written.has(variable)) return (knowledge.forwards(variable) && contents.get(variable)) || get;
    const value = knowledge.atEntry(variable);
    return value === undefined ? get : constant(value, result.width);
  };
  for (const original of block.instructions) {
    const step = substitute(original, replacements);
    if (step.kind === 'set') {
      if (step.operand.kind === 'value' && isSame(step.operand, contents.get(step.variable))) continue;
      contents.set(step.variable, step.operand);
      written.add(step.variable);
    }
    if (!isDefinition(step)) {
      instructions.push(step);
      continue;
    }
    const folded = step.kind === 'get' ? foldGet(step) : foldDefinition(step, definitions, knowledge.tables);
    if (folded.kind === 'value' || folded.kind === 'constant') replacements.set(step.result.id, folded);
    else {
      if (folded.kind === 'get') contents.set(folded.variable, folded.result);
      definitions.set(folded.result.id, folded);
      instructions.push(folded);
    }
  }
  return { instructions, terminator: foldTerminator(substitute(block.terminator, replacements), definitions) };
}

export function isSame(a: Operand, b: Operand | undefined): boolean {
  return a.kind === 'value' ? b?.kind === 'value' && a.id === b.id : b?.kind === 'constant' && a.value === b.value;
}

const constantOf = (operand: Operand | undefined): bigint | undefined =>
  operand?.kind === 'constant' ? operand.value : undefined;

function foldTerminator(terminator: Terminator, definitions: Definitions): Terminator {
  if (terminator.kind !== 'branch') return terminator;
  const { condition, ifTrue, ifFalse, position } = terminator;
  if (condition.kind === 'constant')
    return { kind: 'jump', target: condition.value === 1n ? ifTrue : ifFalse, position };
  const test = definitions.get(condition.id);
  if (test?.kind !== 'operation' || test.operator !== 'not') return terminator;
  return { ...terminator, condition: test.operands[0], ifTrue: ifFalse, ifFalse: ifTrue };
}

function foldDefinition(step: Definition, definitions: Definitions, tables: Knowledge['tables']): Folded {
  const { width } = step.result;
  switch (step.kind) {
    case 'operation':
      return foldOperation(step, definitions);
    case 'slice':
      return foldSlice(step, definitions);
    case 'concat': {
      if (step.operands.length === 1) return step.operands[0];
      if (!step.operands.every((operand) => operand.kind === 'constant')) return step;
      return constant(
        step.operands.reduce((high, part) => (high << BigInt(part.width)) | part.value, 0n),
        width,
      );
    }
    case 'load': {
      const word = step.index.kind === 'constant' ? tables.get(step.memory)?.[Number(step.index.value)] : undefined;
      return word === undefined ? step : constant(word, width);
    }
    default:
      return step;
  }
}

function foldOperation(step: InstructionOf<'operation'>, definitions: Definitions): Folded {
  const { operator, operands, result } = step;
  const [a, b, c] = operands;
  if (operands.every((operand) => operand.kind === 'constant')) {
    return constant(
      evaluate(
        operator,
        result.width,
        a.width,
        operands.map(({ value }) => value),
      ),
      result.width,
    );
  }
  const inner = definitionOf(definitions, a);
  switch (operator) {
    case 'select':
      if (a.kind === 'constant') return a.value === 1n ? b : c;
      return isSame(b, c) ? b : step;
    case 'zext':
    case 'sext':
      if (a.width === result.width) return a;
      return isExtension(inner) && [operator, 'zext'].includes(inner.operator) ? { ...inner, result } : step;
    case 'not':
    case 'neg':
      return inner?.kind === 'operation' && inner.operator === operator ? inner.operands[0] : step;
    case 'eq':
    case 'ne': {
      // `bit = 1` and `bit /= 0` are the bit itself.
      const bit = zeroExtended(inner) ?? a;
      return bit.width === 1 && constantOf(b) === (operator === 'eq' ? 1n : 0n) ? bit : step;
    }
    default:
      return identity(operator, a, b) ?? (COMMUTATIVE.has(operator) ? identity(operator, b, a) : undefined) ?? step;
  }
}

const COMMUTATIVE = new Set<Operator>(['add', 'mul', 'and', 'or', 'xor']);
const UNCHANGED_BY_ZERO = new Set<Operator>(['add', 'sub', 'or', 'xor', 'shl', 'shr', 'sra']);
const UNCHANGED_BY_ONE = new Set<Operator>(['mul', 'div', 'divu']);

function identity(operator: Operator, a: Operand, b: Operand): Operand | undefined {
  if (b.kind !== 'constant') return undefined;
  if (b.value === 0n && UNCHANGED_BY_ZERO.has(operator)) return a;
  if (b.value === 0n && (operator === 'and' || operator === 'mul')) return b;
  if (b.value === 1n && UNCHANGED_BY_ONE.has(operator)) return a;
  if (b.value !== allOnes(b.width)) return undefined;
  if (operator === 'and') return a;
  return operator === 'or' ? b : undefined;
}

function foldSlice(slice: InstructionOf<'slice'>, definitions: Definitions): Folded {
  const { result } = slice;
  for (let step = slice; ; ) {
    const { operand, low } = step;
    if (operand.kind === 'constant') return constant(sliceBits(operand.value, low, result.width), result.width);
    if (operand.width === result.width) return operand;
    const inner = definitions.get(operand.id);
    const part = inner && partHolding(inner, low, result.width);
    if (!part) return low === 0 && isExtension(inner) ? { ...inner, result } : step;
    // What the bits above are known to be says nothing of the bits above those.
    const { exact, ...plain } = step;
    const staysExact = exact && (isExtension(inner) || (inner.kind === 'slice' && inner.exact === exact));
    step = { ...(staysExact ? step : plain), ...part };
  }
}

/** The one operand of a piece of wiring from which some bits of its result come, and where they lie in it. */
function partHolding(wiring: Definition, low: number, width: number): { operand: Operand; low: number } | undefined {
  if (wiring.kind === 'slice') return { operand: wiring.operand, low: wiring.low + low };
  if (wiring.kind !== 'concat' && !isExtension(wiring)) return undefined;
  let offset = low;
  for (const operand of wiring.operands.toReversed()) {
    if (offset < operand.width) return offset + width <= operand.width ? { operand, low: offset } : undefined;
    offset -= operand.width;
  }
  return undefined;
}
