// Tells from a behaviour's text whether it may be called through `start` and `done`. Whether it really keeps to the
// handshake shows only when it runs.
import { type Block, type Instruction, type Operand, operandsOf, type Program, successors } from '../ir/program.ts';
import { DONE, START } from './ports.ts';

/** True of every function, and of a process with both ports whose waits watch no input but `start`. */
export function hasHandshake(program: Program): boolean {
  if (program.style === 'function') return true;
  const hasBit = (name: string, direction: string): boolean =>
    program.ports.some((port) => port.name === name && port.direction === direction && port.width === 1);
  if (!hasBit(START, 'in') || !hasBit(DONE, 'out')) return false;
  const { blocks } = program;
  const resumes = new Set(blocks.flatMap(({ terminator }) => (terminator.kind === 'wait' ? [terminator.target] : [])));
  const conditions = [...resumes].flatMap((resume) => waitConditions(blocks, resume));
  return portsBehind(blocks, conditions).every((port) => port === START);
}

const hasEffect = ({ instructions }: Block): boolean =>
  instructions.some(({ kind }) => kind === 'set' || kind === 'store' || kind === 'write');

/** The conditions on the ways from where a wait resumes back to that wait, with nothing done on the way. */
function waitConditions(blocks: Block[], resume: number): Operand[] {
  const cameFrom = new Map<number, number[]>([[resume, []]]);
  const returning = new Set<number>();
  for (const index of cameFrom.keys()) {
    const block = blocks[index];
    if (hasEffect(block)) continue;
    if (block.terminator.kind === 'wait') {
      if (block.terminator.target === resume) returning.add(index);
      continue;
    }
    for (const next of successors(block)) cameFrom.set(next, [...(cameFrom.get(next) ?? []), index]);
  }
  for (const index of returning) for (const previous of cameFrom.get(index) ?? []) returning.add(previous);
  return [...returning].flatMap((index) => operandsOf(blocks[index].terminator));
}

/** The inputs from which the operands are computed, without passing through a variable. */
function portsBehind(blocks: Block[], operands: Operand[]): string[] {
  const definitions = new Map<number, Instruction>();
  for (const instruction of blocks.flatMap((block) => block.instructions)) {
    if ('result' in instruction) definitions.set(instruction.result.id, instruction);
  }
  const defining = (used: Operand[]): Instruction[] =>
    used.flatMap((operand) => (operand.kind === 'value' && definitions.get(operand.id)) || []);
  const reached = new Set(defining(operands));
  for (const instruction of reached) for (const source of defining(operandsOf(instruction))) reached.add(source);
  return [...reached].flatMap((instruction) => (instruction.kind === 'read' ? [instruction.port] : []));
}
