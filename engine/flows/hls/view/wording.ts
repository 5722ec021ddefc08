// How a transfer's text writes a node, given the texts of its operands.
import { toSigned } from '../../../base/bits.ts';
import type { Operator } from '../../../base/operators.ts';
import type { Memory } from '../../../ir/program.ts';
import { isExtension, type Node } from '../graph/node.ts';

const SIGNS: Partial<Record<Operator, string>> = {
  ...{ add: '+', sub: '-', and: '&', or: '|', xor: '^', shl: '<<', shr: '>>', sra: '>>>', eq: '==', ne: '!=' },
  ...{ lt: '<', le: '<=', gt: '>', ge: '>=', ltu: '<', leu: '<=', gtu: '>', geu: '>=' },
};
const LONGEST_JOIN = 6;

/** A whole name, number, call or concatenation needs no brackets. */
export const bracketed = (text: string): string =>
  /^([^ ]*|\{[^{}]*\}|\w+\([^()]*\))$/.test(text) ? text : `(${text})`;

export const wordText = ({ name, sourceName }: Memory, index: string): string => `${sourceName ?? name}[${index}]`;

export function constantText(value: bigint, width: number): string {
  if (value < 65_536n) return `${value}`;
  return toSigned(value, width) > -256n && toSigned(value, width) < 0n
    ? `${toSigned(value, width)}`
    : `0x${value.toString(16)}`;
}

function operationText(operator: Operator, width: number, texts: string[]): string {
  const [a, b, c] = texts.map(bracketed);
  if (operator === 'select') return `${a} ? ${b} : ${c}`;
  if (operator === 'not') return `${width === 1 ? '!' : '~'}${a}`;
  if (operator === 'neg') return `-${a}`;
  return SIGNS[operator] ? `${a} ${SIGNS[operator]} ${b}` : `${operator}(${texts.join(', ')})`;
}

/** An extension goes without saying. */
export function nodeText(node: Node, texts: string[]): string {
  const [a, b] = texts.map(bracketed);
  if (isExtension(node)) return texts[0];
  switch (node.kind) {
    case 'constant':
      return constantText(node.value, node.width);
    case 'slice':
      if (node.width === 1) return `${a}[${node.low}]`;
      return `${a}[${node.low + node.width - 1}:${node.low}]`;
    case 'concat': {
      const sized = node.inputs.map((input, i) =>
        input.kind === 'constant' ? `${input.width}'d${input.value}` : texts[i],
      );
      return `{${(sized.length > LONGEST_JOIN ? [...sized.slice(0, LONGEST_JOIN), '…'] : sized).join(', ')}}`;
    }
    case 'operation':
      return operationText(node.operator, node.width, texts);
    case 'multiply':
      return `${a} * ${b}`;
    case 'divide':
      return `${a} / ${b}`;
    case 'load':
      return wordText(node.memory, texts[0]);
    default:
      throw new Error(`a ${node.kind} is no expression`);
  }
}
