// Takes a behaviour and gives the program that is scheduled: optimized, with no operation too slow for the clock.
import { isDivision } from '../../../base/operators.ts';
import { instructionsOf } from '../../../ir/edit.ts';
import { optimize } from '../../../ir/optimize/index.ts';
import { splitSlow, type Widest } from '../../../ir/optimize/split-slow.ts';
import { cutBlocks, phiCount } from '../../../ir/passes/cut.ts';
import { localize } from '../../../ir/passes/localize.ts';
import { operandsOf, type Program } from '../../../ir/program.ts';
import { comparisonCost, divisionStepCost, multiplierCost, shiftCost, sumCost } from '../../../tech/delays.ts';
import { flagsAfterData } from '../../process.ts';
import { CYCLE_OVERHEAD, SHARING_ROOM } from '../schedule/target.ts';
import { sampleInputs, separateWakings } from './waits.ts';

/** A longer block is cut, since the time to schedule a region grows faster than its size. */
const LONGEST_BLOCK = 1500;
const WIDEST_OPERATION = 1 << 14;

/** In ns, rounded up to a tenth: the least in which a shared adder of two bits fits. */
export const SHORTEST_CLOCK = Math.ceil(10 * (CYCLE_OVERHEAD + SHARING_ROOM + sumCost('add', 3).delay)) / 10;

function largestWithin(time: number, least: number, delayOf: (size: number) => number): number {
  let [low, high] = [least, WIDEST_OPERATION];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (delayOf(middle) <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

function widestFor(program: Program, clock: number): Widest {
  const time = clock - CYCLE_OVERHEAD - SHARING_ROOM;
  const operations = instructionsOf(program).filter((step) => step.kind === 'operation');
  const widestOf = (steps: typeof operations): number =>
    steps.reduce((most, step) => Math.max(most, ...operandsOf(step).map(({ width }) => width)), 1);
  const widthOf = (...operators: string[]): number =>
    widestOf(operations.filter(({ operator }) => operators.includes(operator)));
  const [product, shifted] = [widthOf('mul'), widthOf('shl', 'shr', 'sra')];
  const divided = widestOf(operations.filter(({ operator }) => isDivision(operator)));
  // A signed division negates around its divider, and those adders cannot be split.
  const divisionDelay = Math.max(divisionStepCost(divided).delay - SHARING_ROOM, sumCost('add', divided + 1).delay);
  return {
    add: largestWithin(time, 2, (width) => sumCost('add', width + 1).delay),
    multiply: largestWithin(time, 2, (width) => multiplierCost(width, width, Math.min(product, 2 * width)).delay),
    compare: largestWithin(time, 2, (width) => comparisonCost('less', width, false).delay),
    shiftLevels: largestWithin(time, 1, (levels) => shiftCost(shifted, levels).delay),
    divide: divisionDelay > time,
  };
}

export function optimizeBehaviour(behaviour: Program): Program {
  return optimize(behaviour.style === 'process' ? sampleInputs(flagsAfterData(localize(behaviour))) : behaviour);
}

export function fitToClock(optimized: Program, clock: number): Program {
  return cutBlocks(separateWakings(splitSlow(optimized, widestFor(optimized, clock))), (block) => {
    const first = phiCount(block);
    const count = Math.floor((block.instructions.length - first) / LONGEST_BLOCK);
    return Array.from({ length: count }, (_, index) => first + (index + 1) * LONGEST_BLOCK);
  });
}
