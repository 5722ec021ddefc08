// Finds, once for each function, the patterns in clang's output that need no storage.
import { append } from '../../base/groups.ts';
import {
  type BasicBlock,
  type FunctionDefinition,
  type Instruction,
  sameType,
  type Term,
  termsOf,
} from './llvm/syntax.ts';

export type Phi = Extract<Instruction, { kind: 'phi' }>;

export interface Survey {
  blocks: Map<string, BasicBlock>;
  /** The stack slots that are stored once and then only loaded whole, as is a parameter that is never assigned. */
  unassigned: Set<string | undefined>;
  /** By label, the phi of each block that only hands the outcome of `&&` or `||` on, to a branch or another phi. */
  relays: Map<string, Phi>;
}

const surveys = new WeakMap<FunctionDefinition, Survey>();

const isLocal = (term: Term, name: string | undefined): boolean => term.kind === 'local' && term.name === name;

export const phisOf = ({ instructions }: BasicBlock): Phi[] =>
  instructions[0].kind === 'phi' ? instructions.filter((instruction) => instruction.kind === 'phi') : [];

export function surveyOf(definition: FunctionDefinition): Survey {
  const known = surveys.get(definition);
  if (known) return known;
  const users = new Map<string | undefined, Instruction[]>();
  for (const instruction of definition.blocks.flatMap((block) => block.instructions)) {
    for (const term of termsOf(instruction)) {
      if (term.kind === 'local') append(users, term.name, instruction);
    }
  }
  const blocks = new Map(definition.blocks.map((block) => [block.label, block]));
  const survey: Survey = { blocks, unassigned: new Set(), relays: new Map() };
  for (const { kind, result } of definition.blocks[0].instructions) {
    const [store, ...others] = users.get(result) ?? [];
    if (kind !== 'alloca' || store?.kind !== 'store' || isLocal(store.value, result)) continue;
    if (others.every((use) => use.kind === 'load' && sameType(use.type, store.value.type)))
      survey.unassigned.add(result);
  }
  for (const { label, instructions } of definition.blocks) {
    const [phi, terminator] = instructions;
    const uses = users.get(phi.result) ?? [];
    if (phi.kind !== 'phi' || uses.length !== 1) continue;
    const next = terminator.kind === 'jump' ? blocks.get(terminator.target)?.instructions[0] : undefined;
    const handsOn =
      next?.kind === 'phi' && next.incoming.some((e) => e.block === label && isLocal(e.value, phi.result));
    if (handsOn || (terminator.kind === 'branch' && uses[0] === terminator)) survey.relays.set(label, phi);
  }
  surveys.set(definition, survey);
  return survey;
}
