// Turns what lowering emitted into the program that the front end promises.
import type { Block, Program } from '../../../ir/program.ts';
import type { Emitter } from '../emitter.ts';
import { accessesIn, dataOf, nameIn, withoutUnreadSets } from './accesses.ts';
import { filtered, reachable, straightened, withoutNegatedBranches, withoutUnusedValues } from './blocks.ts';
import { withLocalValues } from './crossings.ts';
import { withDirectResults } from './results.ts';
import { withReadsFirst } from './signals.ts';

export function finishProgram(code: Emitter): Program {
  const { notes } = code;
  const draft = code.finish();
  const { ports } = draft;
  // An output has a variable behind it, which is needed only if the process reads the output or keeps a part of it.
  const behindPorts = new Set(ports.filter(({ direction }) => direction === 'out').map(({ name }) => name));
  const steps: ((blocks: Block[]) => Block[])[] = [
    reachable,
    (blocks) =>
      filtered(blocks, (step) => !((step.kind === 'set' || step.kind === 'write') && notes.replaced.has(step.operand))),
    withoutUnusedValues,
    straightened,
    withoutNegatedBranches,
    (blocks) => withoutUnreadSets(blocks, (set) => notes.implied.has(dataOf(set)) || behindPorts.has(nameIn(set))),
    withoutUnusedValues,
    straightened,
    (blocks) => withLocalValues(blocks, code),
    withoutUnusedValues,
    (blocks) => withDirectResults(blocks, draft.variables, notes.untimed),
    straightened,
    (blocks) => withReadsFirst(blocks, notes),
  ];
  const blocks = steps.reduce((current, step) => step(current), draft.blocks);
  const used = accessesIn(blocks);
  const isUsed = ({ name }: { name: string }): boolean => used.has(name);
  return { ...draft, variables: draft.variables.filter(isUsed), memories: draft.memories.filter(isUsed), blocks };
}
