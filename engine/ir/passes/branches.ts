// Turns logic on single bits into control flow, for datapaths that can test a bit but have no unit to combine or keep
// one. Both passes take and give local form.
import { type Definition, type InstructionOf, isComparison, isDefinition, type Step, zeroExtended } from '../edit.ts';
import {
  type Block,
  constant,
  type Instruction,
  type Operand,
  operandsOf,
  type Program,
  type Terminator,
} from '../program.ts';
import { expandInstructions, isSelect } from './expand.ts';
import { isSame } from './fold.ts';
import { Rewriter } from './rewriter.ts';

/** A branch on logic of one-bit values becomes a chain of branches, each on one comparison or one plain bit. */
export function splitConditions(program: Program): Program {
  const rewriter = new Rewriter(program);
  return rewriter.run((block) => {
    for (const instruction of block.instructions) rewriter.copy(instruction);
    if (block.terminator.kind === 'branch') splitBranch(block, block.terminator, rewriter);
    else rewriter.copy(block.terminator);
  });
}

/** A truth value as a choice: `test ? ifTrue : ifFalse`, where an arm may be negated. */
interface Choice {
  test: Operand;
  ifTrue: Arm;
  ifFalse: Arm;
}

interface Arm {
  operand: Operand;
  negated?: boolean;
}

const TRUE: Arm = { operand: constant(1n, 1) };
const FALSE: Arm = { operand: constant(0n, 1) };

/** The values of a block that are 0 or 1 and are made from others that are, by id. */
function choicesIn({ instructions }: Block): Map<number, Choice> {
  const choices = new Map<number, Choice>();
  const isTruth = (operand: Operand): boolean =>
    operand.width === 1 || (operand.kind === 'constant' ? operand.value <= 1n : choices.has(operand.id));
  for (const step of instructions) {
    if (!isDefinition(step) || !operandsOf(step).every(isTruth)) continue;
    const choice = asChoice(step);
    if (choice) choices.set(step.result.id, choice);
  }
  return choices;
}

function asChoice(step: Definition): Choice | undefined {
  const same = step.kind === 'slice' && step.low === 0 ? step.operand : zeroExtended(step);
  if (same) return { test: same, ifTrue: TRUE, ifFalse: FALSE };
  if (step.kind !== 'operation') return undefined;
  const [test, operand, other] = step.operands;
  switch (step.operator) {
    case 'not':
      return test.width === 1 ? { test, ifTrue: FALSE, ifFalse: TRUE } : undefined;
    case 'and':
      return { test, ifTrue: { operand }, ifFalse: FALSE };
    case 'or':
      return { test, ifTrue: TRUE, ifFalse: { operand } };
    case 'xor':
    case 'ne':
      return { test, ifTrue: { operand, negated: true }, ifFalse: { operand } };
    case 'eq':
      return { test, ifTrue: { operand }, ifFalse: { operand, negated: true } };
    case 'select':
      return { test, ifTrue: { operand }, ifFalse: { operand: other } };
    default:
      return undefined;
  }
}

/** Logic that shares its terms can need exponentially many branches; past this many for each term, it stays logic. */
const BRANCHES_PER_TERM = 8;

function splitBranch(block: Block, branch: Extract<Terminator, { kind: 'branch' }>, rewriter: Rewriter): void {
  const { builder } = rewriter;
  const choices = choicesIn(block);
  const pending = [{ piece: builder.block, test: branch.condition, ifTrue: branch.ifTrue, ifFalse: branch.ifFalse }];
  const pieces = new Map<string, number>();
  const pieceFor = ({ operand, negated }: Arm, yes: number, no: number): number => {
    const [ifTrue, ifFalse] = negated ? [no, yes] : [yes, no];
    if (operand.kind === 'constant') return operand.value === 1n ? ifTrue : ifFalse;
    const key = `${operand.id} ${ifTrue} ${ifFalse}`;
    const piece = pieces.get(key) ?? builder.addBlock();
    if (!pieces.has(key)) pending.push({ piece, test: operand, ifTrue, ifFalse });
    pieces.set(key, piece);
    return piece;
  };
  const choiceOf = (test: Operand): Choice | undefined =>
    test.kind === 'value' && pending.length <= BRANCHES_PER_TERM * choices.size ? choices.get(test.id) : undefined;
  for (let { piece, test, ifTrue, ifFalse } of pending) {
    for (let choice = choiceOf(test); choice; choice = choiceOf(test)) {
      [ifTrue, ifFalse] = [pieceFor(choice.ifTrue, ifTrue, ifFalse), pieceFor(choice.ifFalse, ifTrue, ifFalse)];
      test = choice.test;
    }
    builder.block = piece;
    builder.position = branch.position;
    const condition = builder.slice(rewriter.condition(test), 0, 1);
    if (condition.kind === 'value') builder.terminate({ kind: 'branch', condition, ifTrue, ifFalse });
    else builder.terminate({ kind: 'jump', target: condition.value === 1n ? ifTrue : ifFalse });
  }
}

/**
 * Each chosen select, and each chosen comparison that is used as data, becomes a branch with two arms. A comparison is
 * not data to its block's branch, nor to a select that is itself expanded.
 */
export function expandToBranches(program: Program, shouldExpand: (instruction: Instruction) => boolean): Program {
  return expandInstructions<InstructionOf<'operation'>>(program, {
    pick({ instructions }, users) {
      const operations = instructions.filter((step) => step.kind === 'operation');
      const selects = new Set<Step>(operations.filter((step) => isSelect(step) && shouldExpand(step)));
      const onlyTests = (user: Step, bit: Operand): boolean =>
        user.kind === 'branch' ||
        (selects.has(user) &&
          !operandsOf(user)
            .slice(1)
            .some((arm) => isSame(bit, arm)));
      const isData = ({ result }: Definition): boolean =>
        (users.get(result.id) ?? []).some((user) => !onlyTests(user, result));
      return operations.filter(
        (step) => selects.has(step) || (isComparison(step) && isData(step) && shouldExpand(step)),
      );
    },
    expand(step, rewriter, ending) {
      const [test, ...arms] = step.operator === 'select' ? step.operands : [step.result, TRUE.operand, FALSE.operand];
      for (const [way, piece] of rewriter.fork(rewriter.condition(test)).entries()) {
        rewriter.builder.block = piece;
        ending.choose(arms[way]);
      }
    },
  });
}
