// The middle end of full synthesis: a row of passes on SSA form, each of which keeps the meaning of every defined run.
import type { Program } from '../program.ts';
import { simplifyValues } from './forward.ts';
import { promoteVariables } from './promote.ts';
import { tidyFlow } from './tidy.ts';

export interface Pass {
  name: string;
  run(program: Program): Program;
}

const dropRequires = (program: Program): Program => ({
  ...program,
  blocks: program.blocks.map((block) => ({
    ...block,
    instructions: block.instructions.filter(({ kind }) => kind !== 'require'),
  })),
});

export const PASSES: readonly Pass[] = [
  { name: 'requires', run: dropRequires },
  { name: 'promote', run: promoteVariables },
  { name: 'tidy', run: tidyFlow },
  { name: 'simplify', run: simplifyValues },
  { name: 'tidy', run: tidyFlow },
];

export const optimize = (program: Program): Program => PASSES.reduce((sofar, { run }) => run(sofar), program);
