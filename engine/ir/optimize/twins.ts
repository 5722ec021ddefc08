// Merges the phis of a block that always hold the same value, such as a counter and a pointer that narrowing has made
// alike. It supposes that all that comes round a loop is equal, and tells values apart until nothing changes.
import { dominatorTree } from '../analysis/flow.ts';
import { type Definition, isDefinition, substitute, valuesUsedBy } from '../edit.ts';
import { type Operand, operandsOf, type Program } from '../program.ts';
import { cellOf, definitionTable, dropDeadCode, dropUnreachable } from './dead.ts';
import { keyOf } from './emitter.ts';

/** How far behind a phi operations are compared. */
const DEEPEST = 4;
/** If values are still being told apart after this many rounds, nothing is supposed. */
const ROUNDS = 32;
const UNSEEN = -1;

export function mergeTwinPhis(original: Program): Program {
  const program = dropUnreachable(original);
  const definitions = definitionTable(program);
  const compared = nearPhis(program, definitions);
  const steps = dominatorTree(program).order.flatMap((block) =>
    program.blocks[block].instructions
      .filter(isDefinition)
      .filter((step) => compared.has(step))
      .map((step) => ({ step, head: headOf(step, block), operands: orderedOperands(step) })),
  );
  const classes = Int32Array.from(definitions.keys());
  const refine = (): boolean => {
    const firsts = new Map<string, number>();
    let changed = false;
    for (const { step, head, operands } of steps) {
      let key = head;
      for (const operand of operands) key += ` ${operand.kind === 'value' ? classes[operand.id] : keyOf(operand)}`;
      const first = firsts.get(key) ?? step.result.id;
      firsts.set(key, first);
      changed ||= classes[step.result.id] !== first;
      classes[step.result.id] = first;
    }
    return changed;
  };
  for (const { step } of steps) classes[step.result.id] = UNSEEN;
  let rounds = 0;
  while (rounds < ROUNDS && refine()) rounds++;
  if (rounds === ROUNDS) {
    for (const { step } of steps) classes[step.result.id] = step.result.id;
    refine();
  }
  const twins = new Map<number, Operand>();
  for (const { kind, result } of compared)
    if (kind === 'phi' && classes[result.id] !== result.id)
      twins.set(result.id, definitions[classes[result.id]].result);
  if (twins.size === 0) return program;
  const blocks = program.blocks.map((block) => ({
    ...block,
    instructions: block.instructions.map((step) => substitute(step, twins)),
    terminator: substitute(block.terminator, twins),
  }));
  return dropDeadCode({ ...program, blocks });
}

/** The phis that have another of their width beside them, and the pure instructions that lead to them. */
function nearPhis({ blocks }: Program, definitions: Definition[]): Set<Definition> {
  let front: Definition[] = blocks.flatMap(({ instructions }) => {
    const phis = instructions.filter((step) => step.kind === 'phi');
    const counts = new Map<number, number>();
    for (const { result } of phis) counts.set(result.width, (counts.get(result.width) ?? 0) + 1);
    return phis.filter(({ result }) => counts.get(result.width) !== 1);
  });
  const near = new Set(front);
  const isNew = (step: Definition): boolean =>
    step.kind !== 'phi' && step.kind !== 'read' && cellOf(step) === undefined && !near.has(step);
  for (let depth = 0; depth < DEEPEST; depth++) {
    front = [...new Set(front.flatMap(valuesUsedBy).map(({ id }) => definitions[id]))].filter(isNew);
    for (const step of front) near.add(step);
  }
  return near;
}

function headOf(step: Definition, block: number): string {
  const detail = step.kind === 'operation' ? step.operator : step.kind === 'slice' ? step.low : '';
  return `${step.kind} ${step.result.width} ${step.kind === 'phi' ? block : detail}`;
}

const orderedOperands = (step: Definition): Operand[] =>
  step.kind === 'phi'
    ? step.incoming.toSorted((a, b) => a.block - b.block).map(({ operand }) => operand)
    : operandsOf(step);
