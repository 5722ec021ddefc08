// Passes on the waits of a process.
import { predecessors } from '../../../ir/analysis/flow.ts';
import { definitionsIn, instructionsOf, nameSupply } from '../../../ir/edit.ts';
import { withPhiSources } from '../../../ir/passes/cut.ts';
import type { Block, Instruction, Program } from '../../../ir/program.ts';

/**
 * In VHDL no time passes between two waits, so a process sees its inputs as they were when it woke. Its hardware takes
 * cycles, so each input is copied to a variable after each wait, and read from there. The program is in local form.
 */
export function sampleInputs(program: Program): Program {
  const freshName = nameSupply(program);
  const inputs = program.ports.filter(({ direction }) => direction === 'in');
  const copies = new Map(
    inputs.map(({ name, width, signed, position }) => [
      name,
      { name: freshName(`${name}_held`), width, signed, position },
    ]),
  );
  let id = [...definitionsIn(instructionsOf(program)).keys()].reduce((most, each) => Math.max(most, each + 1), 0);
  const sampling = (): Instruction[] =>
    [...copies].flatMap(([port, { name, width, position }]): Instruction[] => {
      const result = { kind: 'value', id: id++, width } as const;
      return [
        { kind: 'read', result, port, position },
        { kind: 'set', variable: name, operand: result, position },
      ];
    });
  const fromCopy = (step: Instruction): Instruction => {
    const variable = step.kind === 'read' && copies.get(step.port)?.name;
    return variable ? { kind: 'get', result: step.result, variable, position: step.position } : step;
  };
  const wakings: Block[] = [];
  const blocks = program.blocks.map((block, index): Block => {
    const instructions = [...(index === 0 ? sampling() : []), ...block.instructions.map(fromCopy)];
    const { terminator } = block;
    if (terminator.kind !== 'wait') return { ...block, instructions };
    const target = program.blocks.length + wakings.length;
    wakings.push({ instructions: sampling(), terminator: { ...terminator, kind: 'jump' } });
    return { ...block, instructions, terminator: { ...terminator, target } };
  });
  return { ...program, variables: [...program.variables, ...copies.values()], blocks: [...blocks, ...wakings] };
}

/** Gives a wait a block of its own to wake in, where a jump leads to the same one. Its first state is the wait. */
export function separateWakings(program: Program): Program {
  const before = predecessors(program);
  const blocks = [...program.blocks];
  for (const [index, { terminator }] of program.blocks.entries()) {
    if (terminator.kind !== 'wait') continue;
    const { target } = terminator;
    if (before[target].every((from) => program.blocks[from].terminator.kind === 'wait')) continue;
    const waking = blocks.push({ instructions: [], terminator: { ...terminator, kind: 'jump' } }) - 1;
    blocks[index] = { ...blocks[index], terminator: { ...terminator, target: waking } };
    blocks[target] = withPhiSources(blocks[target], (from) => (from === index ? waking : from));
  }
  return { ...program, blocks };
}
