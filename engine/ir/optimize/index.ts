// The middle end of full synthesis: a row of passes on SSA form, each of which keeps the meaning of every defined run.
// They aim at narrow operations and phis, shallow trees and few memory accesses.
import type { Program } from '../program.ts';
import { balanceTrees } from './balance.ts';
import { exposeKnownBits } from './expose.ts';
import { simplifyValues } from './forward.ts';
import { hoistInvariants } from './hoist.ts';
import { splitMemories } from './memories.ts';
import { promoteVariables } from './promote.ts';
import { sinkWires } from './sink.ts';
import { reduceStrength } from './strength.ts';
import { tidyFlow } from './tidy.ts';
import { trimUnusedBits } from './trim.ts';

import { mergeTwinPhis } from './twins.ts';

export const PASSES = {
  promote: promoteVariables,
  tidy: tidyFlow,
  simplify: simplifyValues,
  memories: splitMemories,
  balance: balanceTrees,
  hoist: hoistInvariants,
  expose: exposeKnownBits,
  trim: trimUnusedBits,
  strength: reduceStrength,
  twins: mergeTwinPhis,
  sink: sinkWires,
} satisfies Record<string, (program: Program) => Program>;

export const PIPELINE: readonly (keyof typeof PASSES)[] = [
  ...(['promote', 'tidy', 'simplify', 'memories', 'promote', 'tidy'] as const),
  // Trees and counters are plain to see only until their operations are cut to size.
  ...(['balance', 'hoist', 'expose', 'trim'] as const),
  // Narrowing finds constant indices and operands, and tells how wide a reciprocal must be.
  ...(['memories', 'promote', 'strength', 'twins', 'tidy', 'simplify', 'expose', 'trim', 'tidy', 'sink'] as const),
];

export const optimize = (program: Program): Program => PIPELINE.reduce((sofar, name) => PASSES[name](sofar), program);
