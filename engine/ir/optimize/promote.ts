// Turns variables into SSA values, with phis only where a variable is live. A variable stays if a run can read the
// value that it had at power-up and can also change it, or if it would take far more phi entries than it has accesses.
import { present } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import { type DominatorTree, dominatorTree, predecessors } from '../analysis/flow.ts';
import { accessesOf } from '../analysis/liveness.ts';
import { byName } from '../edit.ts';
import { constant, type Operand, type Program, successors, type Variable } from '../program.ts';
import { dropUnreachable } from './dead.ts';
import { Rebuilder } from './rebuild.ts';
import { mergePoints, Scoped } from './scopes.ts';

/** A variable may take this many phi entries, and as many again for each block that sets it. */
const ENTRIES_FOR_EACH_SET = 24;
/** The blocks that the search for live ranges may visit, for each block and variable. */
const VISITS = 400;

export function promoteVariables(original: Program): Program {
  if (original.variables.length === 0) return original;
  const program = dropUnreachable(original);
  const tree = dominatorTree(program);
  const before = predecessors(program);
  const { promoted, phis } = placePhis(program, tree, before);
  const variables = byName(program.variables);
  const rebuilder = new Rebuilder(program, false, tree);
  const { out } = rebuilder;
  const contents = new Scoped<string, Operand>(tree);
  const atExit = program.blocks.map(() => new Map<string, Operand>());
  const contentOf = ({ name, initial, width }: Variable): Operand =>
    contents.get(out.scope, name) ?? constant(initial ?? 0n, width);
  return rebuilder.run({
    enter(block) {
      for (const { name, width, position } of phis.get(block) ?? []) {
        const entries = before[block].map((source) => ({
          block: source,
          operand: () => present(atExit[source].get(name), name),
        }));
        out.position = position;
        contents.set(block, name, rebuilder.phi(width, entries));
      }
    },
    instruction(step) {
      if ((step.kind !== 'get' && step.kind !== 'set') || !promoted.has(step.variable)) return rebuilder.copy(step);
      if (step.kind === 'get') return contentOf(present(variables.get(step.variable), step.variable));
      return void contents.set(out.scope, step.variable, step.operand);
    },
    leave(block) {
      for (const target of successors(program.blocks[block]))
        for (const variable of phis.get(target) ?? []) atExit[block].set(variable.name, contentOf(variable));
    },
  });
}

function placePhis(
  program: Program,
  tree: DominatorTree,
  before: number[][],
): { promoted: Set<string>; phis: Map<number, Variable[]> } {
  const { readers, writers } = accessesOf(program);
  const mergesOf = mergePoints(tree, before);
  const promoted = new Set<string>();
  const phis = new Map<number, Variable[]>();
  // Each block is marked with the last variable that it sets, and that is live into it.
  const [sets, live] = [0, 1].map(() => new Int32Array(before.length).fill(-1));
  let visits = VISITS * before.length;
  for (const [mark, variable] of program.variables.entries()) {
    const setting = new Set(writers.get(variable.name));
    const pending = setting.size > 0 ? [...(readers.get(variable.name) ?? [])] : [];
    for (const block of setting) sets[block] = mark;
    for (const block of pending) live[block] = mark;
    for (visits += VISITS; pending.length > 0 && visits > 0; visits--) {
      for (const source of before[pending.pop() ?? 0]) {
        if (sets[source] === mark || live[source] === mark) continue;
        live[source] = mark;
        pending.push(source);
      }
    }
    if (pending.length > 0 || (variable.initial !== undefined && live[0] === mark)) continue;
    const merges = [...mergesOf(setting, (block) => live[block] === mark)];
    const entries = merges.reduce((sum, block) => sum + before[block].length, 0);
    if (entries > ENTRIES_FOR_EACH_SET * (setting.size + 1)) continue;
    promoted.add(variable.name);
    for (const block of merges) append(phis, block, variable);
  }
  return { promoted, phis };
}
