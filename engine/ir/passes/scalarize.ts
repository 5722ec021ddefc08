// Replaces a memory by one variable for each word, or by constants if it is a table that is never stored to. An index
// that is not constant is compared with each word's number in turn; the last word takes whatever is left, since an
// index past the end is undefined. Takes and gives local form.
import { present } from '../../base/diagnostics.ts';
import { byName, type InstructionOf, nameSupply, type Step, stepsOf, zeroExtended } from '../edit.ts';
import { constant, type Memory, type Program, type Variable } from '../program.ts';
import { expandInstructions } from './expand.ts';
import { constantTables } from './fold.ts';
import { Rewriter } from './rewriter.ts';

type Access = InstructionOf<'load' | 'store'>;

export function scalarizeMemory(program: Program, name: string): Program {
  const memory = present(byName(program.memories).get(name), `memory ${name}`);
  const table = constantTables(program).get(name);
  const isAccess = (step: Step): step is Access => 'memory' in step && step.memory === name;
  const decided = withConstantIndexes(program, memory, isAccess);
  const words = table ? [] : wordsOf(memory, nameSupply(decided));
  const rewriter = new Rewriter({
    ...decided,
    variables: [...decided.variables, ...words],
    memories: decided.memories.filter((other) => other.name !== name),
  });
  return rewriter.run((block) => {
    for (const step of stepsOf(block)) {
      if (!isAccess(step)) {
        rewriter.copy(step);
        continue;
      }
      const word = step.index.kind === 'constant' ? Math.min(Number(step.index.value), memory.depth - 1) : 0;
      const { position } = step;
      if (step.kind === 'store')
        rewriter.copy({ kind: 'set', variable: words[word].name, operand: step.operand, position });
      else if (table) rewriter.define(step.result, constant(table[word], memory.width));
      else rewriter.copy({ kind: 'get', result: step.result, variable: words[word].name, position });
    }
  });
}

function wordsOf(memory: Memory, freshName: (wanted: string) => string): Variable[] {
  const { name, sourceName, depth, initial, ...common } = memory;
  return Array.from({ length: depth }, (_, word) => ({
    ...common,
    name: freshName(`${name}_${word}`),
    ...(sourceName === undefined ? {} : { sourceName: `${sourceName}_${word}` }),
    ...(initial ? { initial: initial[word] } : {}),
  }));
}

function withConstantIndexes(program: Program, memory: Memory, isAccess: (step: Step) => step is Access): Program {
  return expandInstructions<Access>(program, {
    pick: ({ instructions }) => instructions.filter(isAccess).filter(({ index }) => index.kind === 'value'),
    expand(access, rewriter, ending) {
      const { builder } = rewriter;
      // An index that was widened with zeros is compared at its own width.
      const narrow = zeroExtended(rewriter.definitionOf(access.index)) ?? access.index;
      const { width } = narrow;
      const last = Math.min(memory.depth, 2 ** width) - 1;
      const index = rewriter.fetch(narrow);
      for (let word = 0; word <= last; word++) {
        const number = constant(BigInt(word), width);
        const [here, next] = word < last ? rewriter.fork(builder.operation('eq', index, number)) : [builder.block];
        builder.block = here;
        if (access.kind === 'store') builder.store(memory, number, rewriter.fetch(access.operand));
        ending.give(access.kind === 'load' ? builder.load(memory, number) : constant(0n, 1));
        builder.block = next ?? here;
      }
    },
  });
}
