// Multiplications and divisions as nodes no wider than their operands really are. A divider is unsigned, so signs, and
// the operator table's results for a zero divisor, are logic around it.
import { bitLength, toSigned } from '../../../base/bits.ts';
import { evaluate, isQuotient, type Operator } from '../../../base/operators.ts';
import { isExtension, type Node } from './node.ts';
import type { Nodes } from './nodes.ts';

/** A value that is `node`, extended with its sign or with zeros. */
interface Narrow {
  node: Node;
  signed: boolean;
}

/** `maySign` allows a value whose high bits are copies of its sign to lose them. */
function narrowed(nodes: Nodes, node: Node, maySign: boolean): Narrow {
  if (node.kind === 'constant') {
    const value = maySign ? toSigned(node.value, node.width) : node.value;
    const width = value < 0n ? bitLength(~value) + 1 : Math.max(1, bitLength(value));
    return { node: nodes.constant(value, width), signed: value < 0n };
  }
  const [high, ...rest] = node.inputs;
  if (isExtension(node) && node.operator === 'zext') return narrowed(nodes, high, false);
  if (isExtension(node) && maySign) return narrowed(nodes, high, true);
  if (node.kind === 'concat' && high.kind === 'constant' && high.value === 0n) {
    return narrowed(nodes, nodes.concat(rest), false);
  }
  return { node, signed: maySign };
}

export function product(nodes: Nodes, a: Node, b: Node): Node {
  const { width } = a;
  if (a.kind === 'constant' && b.kind === 'constant') return nodes.constant(a.value * b.value, width);
  const factors = [a, b].map((node) => narrowed(nodes, node, true)).sort((x, y) => y.node.width - x.node.width);
  // The sign of a factor as wide as the result changes no bit of it.
  const signed = factors.map((factor) => factor.signed && factor.node.width < width);
  const inputs = factors.map(({ node }) => node);
  const needed = Math.min(width, inputs[0].width + inputs[1].width);
  return nodes.resize(nodes.pure({ kind: 'multiply', signed }, signed, needed, inputs), width, signed.includes(true));
}

function magnitude(nodes: Nodes, { node, signed }: Narrow): { size: Node; negative: Node } {
  const negative = signed ? nodes.slice(node, node.width - 1, 1) : nodes.constant(0, 1);
  return { size: negatedIf(nodes, negative, node), negative };
}

const negatedIf = (nodes: Nodes, condition: Node, node: Node): Node =>
  nodes.operation('select', condition, nodes.operation('neg', node), node);

export function division(nodes: Nodes, operator: Operator, a: Node, b: Node): Node {
  const { width } = a;
  if (a.kind === 'constant' && b.kind === 'constant') {
    return nodes.constant(evaluate(operator, width, width, [a.value, b.value]), width);
  }
  const isSigned = operator === 'div' || operator === 'rem';
  const [dividend, divisor] = [a, b].map((node) => magnitude(nodes, narrowed(nodes, node, isSigned)));
  const [high, low] = [dividend.size.width, divisor.size.width];
  const both = nodes.pure({ kind: 'divide' }, '', high + low, [dividend.size, divisor.size]);
  const byZero = nodes.operation('eq', divisor.size, nodes.constant(0, low));
  const signed = (size: Node, negative: Node): Node => {
    if (negative.kind === 'constant' && negative.value === 0n) return nodes.resize(size, width, false);
    const withSign = nodes.resize(size, Math.min(width, size.width + 1), false);
    return nodes.resize(negatedIf(nodes, negative, withSign), width, true);
  };
  if (!isQuotient(operator)) {
    return nodes.operation('select', byZero, a, signed(nodes.slice(both, 0, low), dividend.negative));
  }
  const quotient = signed(nodes.slice(both, low, high), nodes.operation('xor', dividend.negative, divisor.negative));
  return nodes.operation('select', byZero, nodes.constant(-1, width), quotient);
}
