// Writes the adders, multipliers, shifters and dividers.
import { assign, concat, literal, operation, ref, resize, slice, when } from '../../../rtl/build.ts';
import { CLOCK, type Expression, type Module, type Signal } from '../../../rtl/design.ts';
import { operandsOf, operandWidths, type Unit, type Use } from '../bind/unit.ts';
import { isOperation, type Node } from '../graph/node.ts';
import { multiplex, type Operands } from './operands.ts';
import { bit, placeText, type Sheet } from './sheet.ts';

/** Declares the unit's outputs, and gives the step that wires it up once all units have theirs. */
export type Declare = (sheet: Sheet, unit: Unit, name: string) => () => void;

export const nodesOf = ({ uses }: Unit): Node[] => uses.flatMap(({ nodes }) => nodes);

/** Its operands at the unit's widths. */
function operandValues(sheet: Sheet, unit: Unit, node: Node, { stage, cycle, swapped }: Use): Expression[] {
  const widths = operandWidths(unit, unit.size);
  return operandsOf(node, swapped).map((operand, index) => {
    const signed = node.kind === 'multiply' ? node.signed[index] : index === 0 && unit.kind === 'sra';
    return operand ? resize(sheet.valueAt(stage, operand, cycle), widths[index], signed) : literal(0, widths[index]);
  });
}

/** A unit whose one output follows its operands. */
function combinational(compute: (unit: Unit, operands: Record<string, Expression>) => Expression): Declare {
  return (sheet, unit, name) => {
    const nodes = nodesOf(unit);
    const output = sheet.signal(name, unit.size.width);
    for (const node of nodes) sheet.results.set(node, slice(ref(output), 0, node.width));
    const isMixed = unit.kind === 'add' && new Set(nodes.map((node) => isOperation(node, 'add'))).size > 1;
    const operandsFor = (node: Node, use: Use): Operands => {
      const [a, b] = operandValues(sheet, unit, node, use);
      if (!isMixed) return { a, b };
      return isOperation(node, 'add')
        ? { a, b, carry: literal(0, 1) }
        : { a, b: operation('not', b), carry: literal(1, 1) };
    };
    return () => {
      const value = compute(unit, multiplex(sheet, { name: output.name, uses: unit.uses, operandsFor }));
      const comment = nodes.length === 1 ? placeText(nodes[0].position) : undefined;
      sheet.module.items.push({ ...assign(output.name, value), comment });
    };
  };
}

export const declareAdder = combinational((unit, { a, b, carry }) => {
  if (!carry) return operation(isOperation(unit.uses[0].nodes[0], 'add') ? 'add' : 'sub', a, b);
  // One adder, whose lowest bit only makes the carry.
  return slice(operation('add', concat([a, literal(1, 1)]), concat([b, carry])), 1, a.width);
});

export const declareMultiplier = combinational(({ size: { width, operands } }, { a, b }) =>
  operation('mul', resize(a, width, operands[0].signed), resize(b, width, operands[1].signed)),
);

export const declareShifter = (operator: 'shl' | 'shr' | 'sra'): Declare =>
  combinational((_, { a, b }) => operation(operator, a, b));

/** A restoring divider. From the edge at which `load` is high, each cycle shifts `steps` more bits into the quotient. */
function dividerModule(name: string, width: number, divisorWidth: number, steps: number): Module {
  const port = (direction: 'in' | 'out', portName: string, bits: number): Module['ports'][number] => ({
    name: portName,
    direction,
    width: bits,
  });
  const [dividend, divisor] = [port('in', 'dividend', width), port('in', 'divisor', divisorWidth)];
  const [quotient, remainder] = [port('out', 'quotient', width), port('out', 'remainder', divisorWidth)];
  const held: Signal = { name: 'held_divisor', width: divisorWidth };
  const module: Module = {
    name,
    comment: `Divides without signs, ${steps} bits a cycle. A shorter dividend comes in the high bits and ends sooner.`,
    ports: [{ ...port('in', CLOCK, 1), scalar: true }, port('in', 'load', 1), dividend, divisor, quotient, remainder],
    constants: [],
    signals: [held],
    memories: [],
    items: [],
  };
  const wire = (wireName: string, value: Expression): Expression => {
    module.signals.push({ name: wireName, width: value.width });
    module.items.push(assign(wireName, value));
    return ref({ name: wireName, width: value.width });
  };
  const bits = width > steps ? [slice(ref(quotient), 0, width - steps)] : [];
  let rest = ref(remainder);
  for (let step = 0; step < steps; step++) {
    const shifted = wire(`shifted_${step}`, concat([rest, slice(ref(quotient), width - 1 - step, 1)]));
    const trial = wire(`trial_${step}`, operation('sub', shifted, resize(ref(held), divisorWidth + 1)));
    const isShort = slice(trial, divisorWidth, 1);
    rest = operation('select', isShort, slice(shifted, 0, divisorWidth), slice(trial, 0, divisorWidth));
    bits.push(operation('not', isShort));
  }
  const loading = [
    assign(quotient.name, ref(dividend)),
    assign(remainder.name, literal(0, divisorWidth)),
    assign(held.name, ref(divisor)),
  ];
  const stepping = [assign(quotient.name, concat(bits)), assign(remainder.name, rest)];
  module.items.push({ kind: 'clocked', body: [when(bit('load'), loading, stepping)] });
  return module;
}

export const declareDivider: Declare = (sheet, unit, wanted) => {
  const { steps = 1, size, uses } = unit;
  const padded = (bits: number): number => Math.ceil(bits / steps) * steps;
  const [width, divisorWidth] = [padded(size.operands[0].width), size.operands[1].width];
  const name = sheet.freshName(wanted);
  const [quotient, remainder] = [
    sheet.signal(`${name}_quotient`, width),
    sheet.signal(`${name}_remainder`, divisorWidth),
  ];
  for (const node of nodesOf(unit)) {
    const [high, low] = node.inputs.map((input) => input.width);
    sheet.results.set(node, concat([slice(ref(quotient), 0, high), slice(ref(remainder), 0, low)]));
  }
  const operandsFor = (node: Node, { stage, cycle }: Use): Operands => {
    const [a, b] = node.inputs.map((input) => sheet.valueAt(stage, input, cycle));
    const own = resize(a, padded(a.width));
    const dividend = own.width < width ? concat([own, literal(0, width - own.width)]) : own;
    return { load: literal(1, 1), dividend, divisor: resize(b, divisorWidth) };
  };
  return () => {
    const operands = multiplex(sheet, { name, uses, operandsFor, resting: { load: literal(0, 1) } });
    const part = dividerModule(`${sheet.module.name}_${name}`, width, divisorWidth, steps);
    sheet.instantiate(name, part, operands, { quotient, remainder });
  };
};
