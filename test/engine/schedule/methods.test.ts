import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../engine/base/random.ts';
import { raiseBound, simpleBound } from '../../../engine/schedule/bounds.ts';
import { faultIn } from '../../../engine/schedule/check.ts';
import { ExactSearch } from '../../../engine/schedule/exact.ts';
import { forceSchedule } from '../../../engine/schedule/force.ts';
import { LocalSearch } from '../../../engine/schedule/local.ts';
import { METHODS, solve } from '../../../engine/schedule/methods.ts';
import { latencyOf, networkOf, type Problem, reversed } from '../../../engine/schedule/problem.ts';
import { randomOperations } from '../../support/random-graph.ts';

/** Tries every set of starts in every cycle, idling included. A state is what each operation has left; -1 is all. */
function leastLatency({ classes, operations }: Problem): number {
  const seen = new Set();
  let states = [operations.map(() => -1)];
  for (let cycle = 0; ; cycle++) {
    if (states.some((state) => state.every((left) => left === 0))) return cycle;
    states = states.flatMap((state) => {
      let options = [state];
      for (const [at, { unitClass, predecessors }] of operations.entries()) {
        if (state[at] >= 0 || predecessors.some((before) => state[before] !== 0)) continue;
        const { units, cycles } = classes[unitClass];
        const busy = (option) => option.filter((left, other) => left > 0 && operations[other].unitClass === unitClass);
        const open = options.filter((option) => busy(option).length < units);
        options = [...options, ...open.map((option) => option.with(at, cycles))];
      }
      const next = options.map((option) => option.map((left) => (left > 0 ? left - 1 : left)));
      return next.filter((option) => !seen.has(`${option}`) && seen.add(`${option}`));
    });
  }
}

function expectLegal({ classes, operations }: Problem, starts): void {
  const endOf = (at) => starts[at] + classes[operations[at].unitClass].cycles;
  const isLegal = operations.every(({ unitClass, predecessors }, at) => {
    const busy = operations.filter(
      (other, index) => other.unitClass === unitClass && starts[index] <= starts[at] && starts[at] < endOf(index),
    );
    const isReady = starts[at] >= 0 && predecessors.every((before) => endOf(before) <= starts[at]);
    return isReady && busy.length <= classes[unitClass].units;
  });
  expect(isLegal).toBe(true);
}

function smallProblem(seed: number): Problem {
  const { below } = seededRandom(seed);
  const classes = [0, 1].map((at) => ({ units: 1 + (below(5) >> 1), cycles: 1 + below(4 - at) }));
  return { classes, operations: randomOperations(seed, 5 + below(10), 3 + below(6)) };
}

const problemOf = (operations, mul, alu): Problem => ({
  classes: [
    { units: mul, cycles: 2 },
    { units: alu, cycles: 1 },
  ],
  operations,
});

describe('against brute force', () => {
  const cases = Array.from({ length: 1000 }, (_, seed) => smallProblem(seed)).map((problem) => ({
    problem,
    least: leastLatency(problem),
  }));

  test('the default finds and proves the optimum, and no method claims more than is true', () => {
    let improved = 0;
    for (const { problem, least } of cases) {
      for (const method of METHODS) {
        const { starts, latency, lowerBound, latencies } = solve(problem, method);
        expectLegal(problem, starts);
        expect(lowerBound).toBeLessThanOrEqual(least);
        expect(latencies[method]).toBe(latency);
        if (method !== 'default') continue;
        expect([latency, lowerBound]).toEqual([least, least]);
        if (latency < Math.min(latencies.list, latencies.force)) improved++;
      }
    }
    expect(improved).toBeGreaterThan(0);
  });

  // Turns of one step leave no effort for counting, so that the branching rules have to do all the work.
  test.each([1, 300, 1e6])('the exact search decides each deadline, in turns of %i steps', (turn) => {
    const decide = (network, deadline) => {
      const search = new ExactSearch(network, deadline);
      let outcome = search.run(turn);
      while (outcome === 'undecided') outcome = search.run(turn);
      return outcome;
    };
    for (const { problem, least } of cases) {
      const network = networkOf(problem);
      const starts = decide(network, least);
      expectLegal(problem, starts);
      expect(latencyOf(network, starts)).toBe(least);
      expect(latencyOf(network, decide(reversed(network), least))).toBe(least);
      expect([decide(network, least - 1), decide(reversed(network), least - 1)]).toEqual(['impossible', 'impossible']);
    }
  });

  test('windows raise the simple bound, and never past the optimum', () => {
    const raised = cases.filter(({ problem, least }) => {
      const network = networkOf(problem);
      const bound = raiseBound(network, simpleBound(network), least + 9, { left: 1e7 });
      expect(bound).toBeLessThanOrEqual(least);
      return bound > simpleBound(network);
    });
    expect(raised.length).toBeGreaterThan(20);
  });

  test('local search alone gets from one operation at a time to the optimum', () => {
    for (const { problem, least } of cases) {
      const network = networkOf(problem);
      const search = new LocalSearch(
        network,
        network.cycles.map((_, at) => 4 * at),
      );
      search.run(1e7, least);
      expectLegal(problem, search.best);
      expect(search.latency).toBe(least);
    }
  });
});

test('of two operations with equal slack, the force-directed method defers the one whose successor has room later', () => {
  const add = (...predecessors) => ({ unitClass: 1, predecessors });
  const multiply = (...predecessors) => ({ unitClass: 0, predecessors });
  // The adder's loads are 1, 1.5, 1 and 0.5, so deferring 0 or 1 has a self force of 0.25. Deferring 1 also moves
  // addition 4 to a lighter cycle, by -0.25; multiplication 3 meets the same load either way.
  const operations = [add(), add(), multiply(), multiply(0), add(1), add(4), multiply(2)];
  const problem = problemOf(operations, 2, 1);
  const { starts, latency } = solve(problem, 'force');
  expect([starts[0], starts[1], latency]).toEqual([0, 1, 4]);
});

test('the force-directed method still gives a schedule when it has no effort to spend', () => {
  const problem = problemOf(randomOperations(1, 200, 60), 2, 3);
  expectLegal(problem, forceSchedule(networkOf(problem), { left: 0 }));
});

test('unlimited units give the longest path, and a class without operations needs no units', () => {
  const operations = [[], [0], [0], [1, 2]].map((predecessors) => ({ unitClass: 1, predecessors }));
  expect(solve(problemOf(operations, 0, Infinity), 'default')).toMatchObject({
    starts: [0, 1, 1, 2],
    units: [0, 0, 1, 0],
    lowerBound: 3,
  });
});

test('the same problem gives the same schedule', () => {
  const problem = problemOf(randomOperations(3, 150, 25), 3, 3);
  expect(solve(problem, 'default')).toEqual(solve(problem, 'default'));
});

test('a chain of 50,000 operations needs no deep stack', () => {
  const operations = Array.from({ length: 50_000 }, (_, at) => ({ unitClass: 0, predecessors: at ? [at - 1] : [] }));
  expect(solve(problemOf(operations, 1, 1), 'default')).toMatchObject({ latency: 100_000, lowerBound: 100_000 });
});

test.each([
  [{}, undefined],
  [{ starts: [0, 2] }, 'an operation is left out'],
  [{ starts: [-1, 2, 2] }, 'operation 0 has no start'],
  [{ starts: [0, 2, 1] }, 'operation 2 starts before operation 0 ends'],
  [{ starts: [0, 1, 2] }, 'operation 1 is on a unit that is busy'],
  [{ units: [0, 1, 0] }, 'operation 1 is on a unit that does not exist'],
  [{ latency: 3 }, 'the schedule takes 4 cycles, not 3'],
])('the checker, given %j, says: %s', (change, fault) => {
  const operations = [[], [], [0]].map((predecessors, at) => ({ unitClass: at >> 1, predecessors }));
  const schedule = { latency: 4, starts: [0, 2, 2], units: [0, 0, 0], ...change };
  expect(faultIn(problemOf(operations, 1, 1), schedule)).toBe(fault);
});
