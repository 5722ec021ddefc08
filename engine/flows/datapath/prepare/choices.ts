// Turns `if c then x := p else x := q` into one assignment of a choice, where a part that the designer defined makes
// just such a choice, as a maximum or an absolute value does.
import { type Operator, shapeOf } from '../../../base/operators.ts';
import { predecessors } from '../../../ir/analysis/flow.ts';
import { definitionOf, definitionsIn, type InstructionOf, renumberValues } from '../../../ir/edit.ts';
import { type Block, type Instruction, type Operand, operandsOf, type Program } from '../../../ir/program.ts';
import { inputsOf, type Network, type Node } from '../route/network.ts';

/** Operators that one may stand in for count as one. */
function familyOf(operator: Operator): string[] {
  if (shapeOf(operator) === 'compare') return [];
  if (['add', 'sub', 'neg'].includes(operator)) return ['sum'];
  return shapeOf(operator) === 'extend' || shapeOf(operator) === 'shift' ? [] : [operator];
}

const signatureOf = (arms: string[][]): string =>
  arms
    .map((families) => families.sort().join())
    .sort()
    .join(' | ');

function familiesInPart(node: Node): string[] {
  return node.sink
    ? []
    : [...(node.kind === 'operator' ? familyOf(node.operator) : []), ...inputsOf(node).flatMap(familiesInPart)];
}

function familiesInBlock(instructions: Instruction[], operand: Operand): string[] {
  const step = definitionOf(definitionsIn(instructions), operand);
  const own = step?.kind === 'operation' ? familyOf(step.operator) : [];
  return step ? [...own, ...operandsOf(step).flatMap((source) => familiesInBlock(instructions, source))] : [];
}

const LONGEST_ARM = 8;

/** The arm's one effect, if that is an assignment at its end. */
function assignmentOf({ instructions }: Block): InstructionOf<'set'> | undefined {
  const last = instructions.at(-1);
  const plain =
    instructions.length <= LONGEST_ARM &&
    instructions.slice(0, -1).every((step) => 'result' in step && step.kind !== 'load');
  return plain && last?.kind === 'set' ? last : undefined;
}

export function branchesToChoices(program: Program, { nodes }: Network): Program {
  const selects = nodes.filter((node) => node.kind === 'operator' && node.operator === 'select');
  const offered = new Set(selects.map((node) => signatureOf(inputsOf(node).slice(1).map(familiesInPart))));
  const before = predecessors(program);
  const blocks = program.blocks.map((block): Block => {
    const { terminator } = block;
    if (terminator.kind !== 'branch') return block;
    const { position, condition } = terminator;
    const ways = [terminator.ifTrue, terminator.ifFalse].map((target) => {
      const arm = program.blocks[target];
      const set = before[target].length === 1 ? assignmentOf(arm) : undefined;
      return set && arm.terminator.kind === 'jump'
        ? { set, values: arm.instructions.slice(0, -1), join: arm.terminator.target }
        : { values: [], join: target };
    });
    const set = ways[0].set ?? ways[1].set;
    if (!set || ways[0].join !== ways[1].join || ways.some((way) => way.set && way.set.variable !== set.variable))
      return block;
    if (!offered.has(signatureOf(ways.map((way) => (way.set ? familiesInBlock(way.values, way.set.operand) : [])))))
      return block;
    const [kept, result] = [-1, -2].map((id) => ({ kind: 'value' as const, id, width: set.operand.width }));
    const instructions: Instruction[] = [
      ...block.instructions,
      ...ways.flatMap((way): Instruction[] =>
        way.set ? way.values : [{ kind: 'get', result: kept, variable: set.variable, position }],
      ),
      {
        kind: 'operation',
        operator: 'select',
        result,
        operands: [condition, ...ways.map((way) => way.set?.operand ?? kept)],
        position,
      },
      { ...set, operand: result },
    ];
    return { instructions, terminator: { kind: 'jump', target: ways[0].join, position } };
  });
  return { ...program, blocks: renumberValues(blocks) };
}
