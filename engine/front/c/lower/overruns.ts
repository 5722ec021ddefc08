// Finds the loops that are certain to read past the end of an array: one block, a counter between two constants, and
// the counter as the index. Such a slip is told at once, with a warning. The words past the end are then arbitrary
// rather than undefined, since every run would be undefined and nothing else about the program could be checked.
import { type Diagnostic, warning } from '../../../base/diagnostics.ts';
import { byName, type Definition, definitionOf, definitionsIn, instructionsOf, wiredFrom } from '../../../ir/edit.ts';
import { type Block, constant, type Instruction, type Operand, type Program, type Value } from '../../../ir/program.ts';

export function tameOverruns(program: Program): { program: Program; warnings: Diagnostic[] } {
  const definitions = definitionsIn(instructionsOf(program));
  const memories = byName(program.memories);
  const warnings: Diagnostic[] = [];
  let lastId = [...definitions.keys()].reduce((a, b) => Math.max(a, b), 0);
  const newValue = (width: number): Value => ({ kind: 'value', id: ++lastId, width });
  const blocks = program.blocks.map((block, number) => {
    const count = countOf(block, number, definitions);
    if (!count) return block;
    const instructions = block.instructions.flatMap((step): Instruction[] => {
      const memory = step.kind === 'load' ? memories.get(step.memory) : undefined;
      if (step.kind !== 'load' || !memory || memory.external || count.last < memory.depth) return [step];
      const { index, position } = step;
      const defined = definitionOf(definitions, index);
      const isCut = defined?.kind === 'slice' && defined.low === 0 && count.last >> BigInt(index.width) === 0n;
      if ((isCut ? definitionOf(definitions, wiredFrom(defined) ?? index) : defined) !== count.counter) return [step];
      const what = `'${memory.sourceName ?? memory.name}', which has ${memory.depth} words`;
      warnings.push(
        warning(position, `this reads up to word ${count.last} of ${what}; those past its end are arbitrary`),
      );
      const [isInside, tamed] = [newValue(1), newValue(index.width)];
      const [depth, zero] = [BigInt(memory.depth), 0n].map((value) => constant(value, index.width));
      return [
        { kind: 'operation', result: isInside, operator: 'ltu', operands: [index, depth], position },
        { kind: 'operation', result: tamed, operator: 'select', operands: [isInside, index, zero], position },
        { ...step, index: tamed },
      ];
    });
    return { ...block, instructions };
  });
  return { program: { ...program, blocks }, warnings };
}

/** For a block that runs again until its counter plus one is a constant. */
function countOf(
  { terminator, instructions }: Block,
  number: number,
  definitions: Map<number, Definition>,
): { counter: Definition; last: bigint } | undefined {
  if (terminator.kind !== 'branch' || terminator.ifFalse !== number) return undefined;
  const withConstant = (operand: Operand, operator: 'eq' | 'add'): [Operand, bigint] | undefined => {
    const step = definitionOf(definitions, operand);
    if (step?.kind !== 'operation' || step.operator !== operator) return undefined;
    const [a, b] = step.operands;
    return b.kind === 'constant' ? [a, b.value] : undefined;
  };
  const test = withConstant(terminator.condition, 'eq');
  const step = test && withConstant(test[0], 'add');
  const counter = step?.[1] === 1n ? definitionOf(definitions, step[0]) : undefined;
  if (!test || counter?.kind !== 'phi' || !instructions.includes(counter)) return undefined;
  const [next, end] = test;
  const counts = counter.incoming.every(({ block, operand }) =>
    block === number
      ? definitionOf(definitions, operand) === definitionOf(definitions, next)
      : operand.kind === 'constant' && operand.value < end,
  );
  return counts ? { counter, last: end - 1n } : undefined;
}
