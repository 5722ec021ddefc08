// Passes on a process's writes to its outputs. A write that is added here bears its port's own position, which tells it
// from a new value that the world has yet to see.
import { instructionsOf, nameSupply, renumberValues } from '../../../ir/edit.ts';
import { type Block, constant, type Instruction, type Port, type Program, type Variable } from '../../../ir/program.ts';
import { DONE } from '../../../verify/ports.ts';
import { isFlag } from '../../process.ts';

/** A caller holds the inputs until `done` rises, so `done` may fall at once, and need not part the work round it. */
export function withDoneFallingFirst(program: Program): Program {
  const blocks = program.blocks.map((block) => {
    const first = block.instructions.find((step) => step.kind === 'write');
    const falls = first?.port === DONE && first.operand.kind === 'constant' && first.operand.value === 0n;
    return falls ? { ...block, instructions: [first, ...block.instructions.filter((step) => step !== first)] } : block;
  });
  return { ...program, blocks };
}

/** An output shows its initial value by the route of a write of that value; these get such a write if they have none. */
export function withInitialWrites(program: Program, ports: Port[]): Program {
  const writes = instructionsOf(program).filter((step) => step.kind === 'write');
  const added = ports.flatMap(({ name, width, initial, position }): Instruction[] => {
    const own = writes.filter(({ port }) => port === name);
    const needless =
      own.length === 0 || own.some(({ operand }) => operand.kind === 'constant' && operand.value === (initial ?? 0n));
    return needless ? [] : [{ kind: 'write', port: name, operand: constant(initial ?? 0n, width), position }];
  });
  const [first, ...rest] = program.blocks;
  return { ...program, blocks: [{ ...first, instructions: [...added, ...first.instructions] }, ...rest] };
}

/** Keeps each of the outputs in a variable, and shows it again whenever a flag rises and, if asked, before each wait. */
export function withOutputsRepeated(program: Program, names: string[], atWaits: boolean): Program {
  const freshName = nameSupply(program);
  const keepers = new Map<string, Variable>();
  for (const { name, width, signed, initial, position } of program.ports.filter((port) => names.includes(port.name))) {
    keepers.set(name, { name: freshName(name), width, signed, initial: initial ?? 0n, position });
  }
  const blocks = program.blocks.map(({ instructions, terminator }): Block => {
    const result: Instruction[] = [];
    const shown = new Set<string>();
    const showAll = (): void => {
      for (const [port, { name, width, position }] of [...keepers].filter(([kept]) => !shown.has(kept))) {
        const value = { kind: 'value' as const, id: -1, width };
        result.push(
          { kind: 'get', result: value, variable: name, position },
          { kind: 'write', port, operand: value, position },
        );
        shown.add(port);
      }
    };
    for (const step of instructions) {
      if (isFlag(step) && !(step.operand.kind === 'constant' && step.operand.value === 0n)) showAll();
      const keeper = step.kind === 'write' ? keepers.get(step.port) : undefined;
      if (keeper && step.kind === 'write') {
        result.push({ kind: 'set', variable: keeper.name, operand: step.operand, position: step.position });
        shown.add(step.port);
      } else if (step.kind === 'set' || step.kind === 'store') shown.clear();
      result.push(step);
    }
    if (atWaits && terminator.kind === 'wait') showAll();
    return { instructions: result, terminator };
  });
  return { ...program, variables: [...program.variables, ...keepers.values()], blocks: renumberValues(blocks) };
}
