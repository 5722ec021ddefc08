// Jump threading. Where a block only branches on a flag that a predecessor has just set, the predecessor goes straight
// to the right target, or makes the branch itself. A flag is a variable that holds only 0 or 1, whatever its width.
import {
  definitionOf,
  definitionsIn,
  instructionsOf,
  isDefinition,
  mapTargets,
  renumberValues,
  zeroExtended,
} from '../edit.ts';
import { type Block, constant, type Operand, type Program } from '../program.ts';
import { foldBlock, isSame } from './fold.ts';

/** A block with more instructions than this does more than test a flag. */
const LONGEST_TEST = 6;

/** Gives the same object if there is nothing to do. The flags' sets are left for the removal of dead code. */
export function threadJumps(program: Program, kept: Set<string>): Program {
  const flags = flagsOf(program, kept);
  const tested = program.blocks.map((block) => flagTestedBy(block, flags));
  const destination = (first: number, contents: (flag: string) => Operand | undefined): number => {
    const passed = new Set<number>();
    for (let at = first; !passed.has(at); ) {
      passed.add(at);
      const flag = tested[at];
      const content = flag === undefined ? undefined : contents(flag);
      if (content?.kind !== 'constant') return at;
      const knowledge = { atEntry: () => content.value, forwards: () => false, tables: new Map() };
      const { terminator } = foldBlock(program.blocks[at], knowledge);
      if (terminator.kind !== 'jump') return at;
      at = terminator.target;
    }
    return first;
  };
  let changed = false;
  const blocks = program.blocks.map((block): Block => {
    const { instructions, terminator } = block;
    const sets = new Map(instructions.flatMap((step) => (step.kind === 'set' ? [[step.variable, step.operand]] : [])));
    if (terminator.kind === 'jump') {
      const flag = tested[terminator.target];
      if (flag !== undefined && sets.get(flag)?.kind === 'value') {
        changed = true;
        const test = program.blocks[terminator.target];
        return { instructions: [...instructions, ...test.instructions], terminator: test.terminator };
      }
    }
    const threaded = mapTargets(terminator, (target) => {
      const reached = destination(target, (flag) => onEdge(sets.get(flag), block, target));
      changed ||= reached !== target;
      return reached;
    });
    return { instructions, terminator: threaded };
  });
  return changed ? { ...program, blocks: renumberValues(blocks) } : program;
}

/** A branch's own condition is a constant on each of its edges. */
function onEdge(operand: Operand | undefined, { terminator }: Block, target: number): Operand | undefined {
  if (terminator.kind !== 'branch' || terminator.ifTrue === terminator.ifFalse) return operand;
  return isSame(terminator.condition, operand) ? constant(target === terminator.ifTrue ? 1n : 0n, 1) : operand;
}

function flagsOf(program: Program, kept: Set<string>): Set<string> {
  const instructions = instructionsOf(program);
  const definitions = definitionsIn(instructions);
  const isBit = (operand: Operand): boolean => {
    if (operand.kind === 'constant') return operand.value <= 1n;
    return (zeroExtended(definitionOf(definitions, operand)) ?? operand).width === 1;
  };
  const flags = new Set(program.variables.map(({ name }) => name).filter((name) => !kept.has(name)));
  for (const step of instructions) if (step.kind === 'set' && !isBit(step.operand)) flags.delete(step.variable);
  return flags;
}

/** The flag, if the block only branches on a function of one. */
function flagTestedBy({ instructions, terminator }: Block, flags: Set<string>): string | undefined {
  const [first] = instructions;
  if (terminator.kind !== 'branch' || first?.kind !== 'get' || instructions.length > LONGEST_TEST) return undefined;
  const onlyTests = instructions.every((step) =>
    step.kind === 'get'
      ? step.variable === first.variable
      : isDefinition(step) && !['load', 'read'].includes(step.kind),
  );
  return onlyTests && flags.has(first.variable) ? first.variable : undefined;
}
