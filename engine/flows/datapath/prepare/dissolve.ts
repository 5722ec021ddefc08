// A variable that only names a wire, such as a sum that the next branch looks at, has no register in a tight datapath.
// This pass removes such variables from between blocks: it repeats the code after them on each path that leads there,
// and moves their assignments below the branches that they cross.
import { findLoops, reversePostorder } from '../../../ir/analysis/flow.ts';
import { liveVariables } from '../../../ir/analysis/liveness.ts';
import { dropUnusedValues, instructionsOf, isDefinition, renumberValues, substitute } from '../../../ir/edit.ts';
import type { Block, Instruction, Operand, Program, Terminator, Variable } from '../../../ir/program.ts';
import { cleanEnds } from './cut.ts';

const MOST_MOVES = 60;
const LARGEST = 1500;

/** With `everyTail`, the code after any join is repeated. `tidy` must remove assignments that nothing reads. */
export function dissolveVariables(
  program: Program,
  wanted: (variable: Variable) => boolean,
  everyTail: boolean,
  tidy: (program: Program) => Program,
): Program {
  let current = program;
  for (let moves = 0; moves < MOST_MOVES && instructionsOf(current).length < LARGEST; moves++) {
    const blocks = afterOneMove(current, wanted, everyTail);
    if (!blocks) break;
    current = tidy({ ...current, blocks: renumberValues(blocks) });
  }
  return current;
}

function afterOneMove(
  program: Program,
  wanted: (variable: Variable) => boolean,
  everyTail: boolean,
): Block[] | undefined {
  const { blocks } = program;
  const { liveIn, liveOut } = liveVariables(program);
  // What lives round a loop or through a wait needs a register whatever is done.
  const anchors = [
    0,
    ...findLoops(program).sizes.keys(),
    ...blocks.flatMap(({ terminator }) => (terminator.kind === 'wait' ? [terminator.target] : [])),
  ];
  const passing = new Set(
    program.variables
      .filter((variable) => wanted(variable) && !anchors.some((block) => liveIn[block].has(variable.name)))
      .map(({ name }) => name),
  );
  for (const index of reversePostorder(program)) {
    const { instructions, terminator } = blocks[index];
    const first = instructions.findIndex(
      (step) => step.kind === 'set' && passing.has(step.variable) && liveOut[index].has(step.variable),
    );
    if (
      terminator.kind === 'jump' &&
      (first >= 0 || (everyTail && instructions.length > 0 && !anchors.includes(terminator.target)))
    ) {
      const next = blocks[terminator.target];
      return blocks.with(index, { instructions: [...instructions, ...next.instructions], terminator: next.terminator });
    }
    if (first < 0 || terminator.kind !== 'branch') continue;
    const start = cleanEnds(blocks[index]).findLastIndex((clean, at) => clean && at < first) + 1;
    const moved = instructions.slice(start);
    const test = testAlone(moved, terminator);
    if (test?.terminator.kind !== 'branch') continue;
    const arms = [terminator.ifTrue, terminator.ifFalse].map(
      (target): Block => ({ instructions: moved, terminator: { kind: 'jump', target, position: terminator.position } }),
    );
    const fork = { ...test.terminator, ifTrue: blocks.length, ifFalse: blocks.length + 1 };
    return [
      ...blocks.with(index, {
        instructions: [...instructions.slice(0, start), ...test.instructions],
        terminator: fork,
      }),
      ...arms,
    ];
  }
  return undefined;
}

/** What the branch needs of the instructions, computed without any of their effects. */
function testAlone(instructions: Instruction[], branch: Terminator): Block | undefined {
  if (instructions.some(({ kind }) => kind === 'write' || kind === 'store')) return undefined;
  const assigned = new Map<string, Operand>();
  const forwarded = new Map<number, Operand>();
  const values: Instruction[] = [];
  for (const original of instructions) {
    const current = substitute(original, forwarded);
    const known = current.kind === 'get' ? assigned.get(current.variable) : undefined;
    if (current.kind === 'set') assigned.set(current.variable, current.operand);
    else if (known && current.kind === 'get') forwarded.set(current.result.id, known);
    else if (isDefinition(current)) values.push(current);
  }
  return dropUnusedValues([{ instructions: values, terminator: substitute(branch, forwarded) }])[0];
}
