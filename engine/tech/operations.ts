// Each operator as nets. Bitwise operators and shifts become gates; the others are priced from their measured curves,
// counting only the bits that are not constant.
import { evaluate, type Operator } from '../base/operators.ts';
import { type Cost, costOf, type Primitive } from './library.ts';
import { constantValue, constantWord, FREE, isConstant, type Net, type Netlist, type Word, ZERO } from './netlist.ts';

export function lowerOperation(netlist: Netlist, operator: Operator, width: number, operands: Word[]): Word {
  if (operands.every((operand) => operand.every(isConstant))) {
    const values = operands.map((operand) => constantValue(operand) ?? 0n);
    return constantWord(evaluate(operator, width, operands[0].length, values), width);
  }
  const [a, b, c] = operands;
  switch (operator) {
    case 'and':
    case 'or':
    case 'xor':
      return a.map((net, bit) => netlist[operator](net, b[bit]));
    case 'not':
      return a.map((net) => netlist.not(net));
    case 'select':
      return b.map((net, bit) => netlist.select(a[0], net, c[bit]));
    case 'zext':
    case 'sext':
      return Array.from({ length: width }, (_, bit) => a[bit] ?? (operator === 'sext' ? a[a.length - 1] : ZERO));
    case 'shl':
      return shiftRight(netlist, a.toReversed(), b, ZERO).toReversed();
    case 'shr':
    case 'sra':
      return shiftRight(netlist, a, b, operator === 'sra' ? a[width - 1] : ZERO);
    case 'add':
      return sum(netlist, 'add', a, b);
    case 'sub':
      return sum(netlist, 'subtract', a, b);
    case 'neg':
      return sum(netlist, 'subtract', constantWord(0n, width), a);
    case 'mul':
      return product(netlist, a, b);
    case 'div':
    case 'divu':
    case 'rem':
    case 'remu':
      return quotient(netlist, operator, a, b);
    case 'eq':
    case 'ne':
    case 'lt':
    case 'le':
    case 'gt':
    case 'ge':
    case 'ltu':
    case 'leu':
    case 'gtu':
    case 'geu':
      return [comparison(netlist, operator, a, b)];
  }
}

/** A barrel shifter: a row of multiplexers for each bit of the amount, and one row for all the bits that overshoot. */
function shiftRight(netlist: Netlist, value: Word, amount: Word, fill: Net): Word {
  const stages = Math.ceil(Math.log2(value.length));
  const shifted = amount
    .slice(0, stages)
    .reduce(
      (word, control, stage) => word.map((net, bit) => netlist.select(control, word[bit + 2 ** stage] ?? fill, net)),
      value,
    );
  const overshoots = anyOf(netlist, amount.slice(stages));
  return shifted.map((net) => netlist.select(overshoots, fill, net));
}

function anyOf(netlist: Netlist, nets: Net[]): Net {
  if (nets.length <= 1) return nets[0] ?? ZERO;
  const half = nets.length >> 1;
  return netlist.or(anyOf(netlist, nets.slice(0, half)), anyOf(netlist, nets.slice(half)));
}

/** What the two operands' bits at one place make of a primitive: its size, and that of its form for a constant. */
type Sizes = [both: number, one: number];

function grow([both, one]: Sizes, a: Net, b: Net): Sizes {
  const varying = Number(!isConstant(a)) + Number(!isConstant(b));
  return [both + Number(varying === 2), one + Number(varying === 1)];
}

function mixedCost([both, one]: Sizes, full: Primitive, withConstant: Primitive): Cost {
  if (both + one === 0) return FREE;
  const area = (both > 0 ? costOf(full, both).area : 0) + (one > 0 ? costOf(withConstant, one).area : 0);
  return { area, delay: costOf(both > 0 ? full : withConstant, both + one).delay };
}

/**
 * A result bit needs only the operands' bits up to its own, so unused high bits cost nothing. Each place adds its share
 * of the area. Where a carry ripples it adds its share of the delay too, so adders in series overlap.
 */
function byPlace(netlist: Netlist, primitive: Primitive, a: Word, b: Word, costUpTo: (bit: number) => Cost): Word {
  const ripples = primitive !== 'multiply';
  let [lower, paid] = [ZERO, FREE];
  return a.map((net, bit) => {
    const total = costUpTo(bit);
    const share = { area: total.area - paid.area, delay: ripples ? total.delay - paid.delay : 0 };
    lower = netlist.shared(primitive, share, [lower, net, b[bit]]);
    paid = total;
    return netlist.shared('result', { area: 0, delay: ripples ? 0 : total.delay }, [lower]);
  });
}

function sum(netlist: Netlist, primitive: 'add' | 'subtract', a: Word, b: Word): Word {
  if (constantValue(b) === 0n) return a;
  if (primitive === 'add' && constantValue(a) === 0n) return b;
  let sizes: Sizes = [0, 0];
  const result = byPlace(netlist, primitive, a, b, (bit) => {
    sizes = grow(sizes, a[bit], b[bit]);
    return mixedCost(sizes, primitive, 'increment');
  });
  const reach = primitive === 'add' ? Math.max(usedWidth(a), usedWidth(b)) + 1 : a.length;
  return result.map((net, bit) => (bit < reach ? net : ZERO));
}

const usedWidth = (word: Word): number => word.findLastIndex((net) => net !== ZERO) + 1;

/** Priced as the measured multiplier that has as many partial products. */
function product(netlist: Netlist, a: Word, b: Word): Word {
  if (a.every(isConstant)) return product(netlist, b, a);
  const rows = b.flatMap((net, row) => (net === ZERO ? [] : [row]));
  if (rows.length <= 1) return a.map((_, bit) => netlist.and(a[bit - rows[0]] ?? ZERO, b[rows[0]] ?? ZERO));
  let products = 0;
  const result = byPlace(netlist, 'multiply', a, b, (bit) => {
    products += rows.filter((row) => row <= bit && a[bit - row] !== ZERO).length;
    return products === 0 ? FREE : costOf('multiply', (Math.sqrt(8 * products + 1) - 1) / 2);
  });
  const reach = usedWidth(a) + usedWidth(b);
  return result.map((net, bit) => (bit < reach ? net : ZERO));
}

/** Every division and remainder is priced as an unsigned division of two variables. */
function quotient(netlist: Netlist, operator: Operator, a: Word, b: Word): Word {
  const divider = netlist.shared(operator, costOf('divide', Math.max(usedWidth(a), usedWidth(b))), [...a, ...b]);
  return a.map((_, bit) => netlist.shared(`bit ${bit}:`, FREE, [divider]));
}

/** A comparison, its negation and its mirror image are one circuit. */
function comparison(netlist: Netlist, operator: Operator, a: Word, b: Word): Net {
  const sizes = a.reduce((sofar: Sizes, net, bit) => grow(sofar, net, b[bit]), [0, 0]);
  if (operator === 'ne') return netlist.not(comparison(netlist, 'eq', a, b));
  if (operator === 'eq') return netlist.shared('equal', mixedCost(sizes, 'equal', 'equalConstant'), [...a, ...b]);
  const [low, high] = /^(lt|ge)/.test(operator) ? [a, b] : [b, a];
  const isSigned = !operator.endsWith('u');
  const less =
    isSigned && constantValue(high) === 0n
      ? low[low.length - 1]
      : netlist.shared(`less ${isSigned}`, mixedCost(sizes, 'less', 'lessConstant'), [...low, ...high]);
  return /^.e/.test(operator) ? netlist.not(less) : less;
}
