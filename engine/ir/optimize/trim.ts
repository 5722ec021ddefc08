// Cuts each operation, phi, variable and internal memory word down to the run of bits that can show in what the
// program does. The other bits of its value become zeros.
import { sliceBits } from '../../base/bits.ts';
import { isDivision, shapeOf } from '../../base/operators.ts';
import { isDefinition } from '../edit.ts';
import { constant, type Operand, type Program } from '../program.ts';
import { operate } from './algebra.ts';
import { cellOf, dropUnreachable, memoryCell, variableCell } from './dead.ts';
import { findDemand, workingWindow } from './demand.ts';
import { type Window, windowOf } from './masks.ts';
import { type Plain, Rebuilder } from './rebuild.ts';
import { isWiring, placed, slice } from './wires.ts';

export function trimUnusedBits(original: Program): Program {
  const program = dropUnreachable(original);
  const { values, cells } = findDemand(program);
  const windows = new Map([...cells].map(([cell, mask]) => [cell, windowOf(mask)]));
  const rebuilder = new Rebuilder(program, true);
  const { out } = rebuilder;
  const cut = (operand: Operand, { low, high }: Window): Operand => slice(out, operand, low, high - low);
  const access = (step: Plain, window: Window): Operand | undefined => {
    const { low, high } = window;
    if (step.kind === 'get') return placed(out, out.get(step.variable, high - low), low, step.result.width);
    if (step.kind === 'load') return placed(out, out.load(step.memory, step.index, high - low), low, step.result.width);
    if (step.kind === 'set' || step.kind === 'store') out.add({ ...step, operand: cut(step.operand, window) });
    return undefined;
  };
  const instruction = (step: Plain, old: Plain): Operand | undefined => {
    if (isDefinition(step) && values[step.result.id] === 0n) return constant(0n, step.result.width);
    const cell = cellOf(step);
    if (cell !== undefined) {
      const window = windows.get(cell);
      return window && access(step, window);
    }
    if (step.kind !== 'operation' || old.kind !== 'operation' || isWiring(step)) return rebuilder.copy(step);
    const { operator, operands, result } = step;
    const shape = shapeOf(operator);
    if (shape === 'compare' || isDivision(operator)) return rebuilder.copy(step);
    const window = workingWindow(old, values[result.id]);
    const control = shape === 'select' ? 0 : shape === 'shift' ? 1 : -1;
    const narrow = operands.map((operand, at) => (at === control ? operand : cut(operand, window)));
    return placed(out, operate(out, operator, ...narrow), window.low, result.width);
  };
  return rebuilder.run(
    {
      instruction,
      phi(old) {
        const { id, width } = old.result;
        if (values[id] === 0n) return constant(0n, width);
        const { low, high } = windowOf(values[id]);
        return placed(out, rebuilder.copyPhi(old, low, high - low), low, width);
      },
    },
    trimmedCells(program, windows),
  );
}

function trimmedCells(program: Program, windows: Map<string, Window>): Pick<Program, 'variables' | 'memories'> {
  const variables = program.variables.flatMap((variable) => {
    const window = windows.get(variableCell(variable.name));
    if (!window) return [];
    const { initial } = variable;
    const width = window.high - window.low;
    return { ...variable, width, ...(initial !== undefined && { initial: sliceBits(initial, window.low, width) }) };
  });
  const memories = program.memories.flatMap((memory) => {
    const window = windows.get(memoryCell(memory.name));
    if (!window) return [];
    const width = window.high - window.low;
    const initial = memory.initial?.map((word) => sliceBits(word, window.low, width));
    return { ...memory, width, ...(initial && { initial }) };
  });
  return { variables, memories };
}
