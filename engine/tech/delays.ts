// What a scheduler and a binder need to know of whole operators, worked out from the measured primitives.
import { indexWidth } from '../base/bits.ts';
import { type Cost, costOf } from './library.ts';

export const FREE: Cost = { area: 0, delay: 0 };

/** One bit's cost, for a word. */
const wordOf = ({ area, delay }: Cost, width: number): Cost => ({ area: area * width, delay });

/** What it adds to a signal's delay to have so many readers. */
export const fanOutDelay = (readers: number): number =>
  costOf('fanOut', Math.max(1, readers)).delay - costOf('fanOut', 1).delay;

export const gateCost = (kind: 'gate' | 'xor', width: number): Cost => wordOf(costOf(kind), width);

/** A two-way choice, whose condition drives every bit. */
export function selectCost(width: number): Cost {
  const { area, delay } = wordOf(costOf('select'), width);
  return { area, delay: delay + fanOutDelay(width) / 2 };
}

/** The multiplexer before a shared unit or a register. */
export const multiplexerCost = (inputs: number, width: number): Cost =>
  inputs < 2 ? FREE : wordOf(costOf('oneOf', inputs), width);

export function registerCost(width: number): Cost {
  const flipFlop = costOf('flipFlop');
  return { area: (flipFlop.area + costOf('select').area) * width, delay: flipFlop.delay };
}

export const sumCost = (kind: 'add' | 'subtract' | 'increment', width: number): Cost =>
  width === 1 ? costOf('xor') : costOf(kind, width);

export function comparisonCost(kind: 'equal' | 'less', width: number, withConstant: boolean): Cost {
  return costOf(withConstant ? `${kind}Constant` : kind, Math.max(2, width));
}

/** A row of two-way choices for each bit of the amount. */
export function shiftCost(width: number, amountWidth: number): Cost {
  const levels = Math.min(amountWidth, indexWidth(width) + 1);
  const { area, delay } = wordOf(costOf('select'), width);
  return { area: area * levels, delay: 1.5 * delay * levels + fanOutDelay(width) };
}

/** As the measured multiplier with as many partial products, but no faster than its last adder. */
export function multiplierCost(a: number, b: number, width: number): Cost {
  let products = 0;
  for (let row = 0; row < Math.min(b, width); row++) products += Math.min(a, width - row);
  const { area, delay } = costOf('multiply', Math.max(2, Math.sqrt(2 * products)));
  return { area, delay: Math.max(delay, sumCost('add', width).delay + costOf('multiply', 4).delay) };
}

/** One bit of a quotient: a trial subtraction, and the choice of what remains. */
export function divisionStepCost(divisorWidth: number): Cost {
  const [trial, choice] = [sumCost('subtract', divisorWidth + 1), selectCost(divisorWidth)];
  return { area: trial.area + choice.area, delay: trial.delay + choice.delay + fanOutDelay(divisorWidth) / 2 };
}

/** One port that picks a word of an array by its address. */
export function wordChoiceCost(depth: number, width: number): Cost {
  const { area, delay } = wordOf(costOf('indexed', Math.max(2, depth)), width);
  return { area, delay: delay + fanOutDelay(width) };
}
