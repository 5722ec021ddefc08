// The transfer functions against the operator table, on every fact that a small width has.
import { describe, expect, it } from 'vitest';
import { truncate } from '../../../../engine/base/bits.ts';
import { evaluate, OPERATORS, resultWidth, shapeOf } from '../../../../engine/base/operators.ts';
import type { Definition } from '../../../../engine/ir/edit.ts';
import { factOfCounter } from '../../../../engine/ir/optimize/counters.ts';
import { type Fact, factOf, factOfResult, factWhen, join, only, widen } from '../../../../engine/ir/optimize/facts.ts';
import type { Value } from '../../../../engine/ir/program.ts';

const position = { file: 'facts', line: 1, column: 1 };
const numbers = (count: number) => Array.from({ length: count }, (_, at) => BigInt(at));
const value = (id: number, width: number): Value => ({ kind: 'value', id, width });

type Claim = Pick<Fact, 'width' | 'zeros' | 'ones' | 'low' | 'high'>;
const holds = (fact: Claim | undefined, x: bigint): boolean =>
  fact !== undefined &&
  (x & fact.zeros) === 0n &&
  (x & fact.ones) === fact.ones &&
  truncate(x - fact.low, fact.width) <= fact.high - fact.low;

/** Every pair of known bits and a range, as it is claimed and as it is kept. */
function claims(width: number) {
  const all = numbers(2 ** width);
  const bits = all.flatMap((zeros) => all.filter((ones) => (zeros & ones) === 0n).map((ones) => ({ zeros, ones })));
  const ranges = all.flatMap((low) => all.map((span) => ({ low, high: low + span })));
  return bits.flatMap((known) =>
    ranges.map((range) => ({ claim: { width, ...known, ...range }, fact: factOf(width, known, range) })),
  );
}

function everyFact(width: number): { fact: Fact; members: bigint[] }[] {
  const facts = claims(width).flatMap(({ fact }) => fact ?? []);
  const distinct = new Map(facts.map((fact) => [Object.values(fact).join(), fact]));
  return [...distinct.values()].map((fact) => ({ fact, members: numbers(2 ** width).filter((x) => holds(fact, x)) }));
}

const FACTS = everyFact(3);

/** Gives the first pair of facts and members for which the check fails. */
function counterexample(check: (a: Fact, b: Fact) => (x: bigint, y: bigint) => boolean) {
  for (const a of FACTS) {
    for (const b of FACTS) {
      const isRight = check(a.fact, b.fact);
      for (const x of a.members) for (const y of b.members) if (!isRight(x, y)) return { a, b, x, y };
    }
  }
  return undefined;
}

describe('facts', () => {
  it('lose no value when bits and range sharpen each other', () => {
    const lost = claims(4).filter(({ claim, fact }) => numbers(16).some((x) => holds(claim, x) && !holds(fact, x)));
    expect(lost).toEqual([]);
    expect(FACTS.length).toBeGreaterThan(60);
  });

  it.each(OPERATORS)('cover every result of %s', (operator) => {
    const shape = shapeOf(operator);
    const widths = shape === 'select' ? [1, 3, 3] : shape === 'unary' || shape === 'extend' ? [3] : [3, 3];
    const result = value(9, shape === 'extend' ? 5 : resultWidth(operator, widths));
    const step: Definition = {
      kind: 'operation',
      operator,
      result,
      operands: widths.map((width, id) => value(id, width)),
      position,
    };
    const either = join(only(0n, 1), only(1n, 1))!;
    const found = counterexample((a, b) => {
      const fact = factOfResult(step, shape === 'select' ? [either, a, b] : [a, b].slice(0, widths.length));
      if (shape === 'select') return (x, y) => holds(fact, x) && holds(fact, y);
      return (x, y) => holds(fact, evaluate(operator, result.width, 3, [x, y]));
    });
    expect(found).toBeUndefined();
  });

  it('cover every slice and concatenation', () => {
    const operands = [value(0, 3), value(1, 3)];
    const found = counterexample((a, b) => {
      const both = factOfResult({ kind: 'concat', result: value(2, 6), operands, position }, [a, b]);
      const cut = factOfResult({ kind: 'slice', result: value(3, 3), operand: value(2, 6), low: 2, position }, [both]);
      return (x, y) => holds(both, x * 8n + y) && holds(cut, ((x * 8n + y) >> 2n) & 7n);
    });
    expect(found).toBeUndefined();
  });

  it.each(OPERATORS.filter((operator) => shapeOf(operator) === 'compare'))(
    'follow from the outcome of %s',
    (operator) => {
      const found = counterexample((a, b) => {
        const when = [false, true].map((outcome) => [0, 1].map((side) => factWhen(operator, outcome, [a, b], side)));
        return (x, y) => {
          const [first, second] = when[Number(evaluate(operator, 1, 3, [x, y]))];
          return holds(first, x) && holds(second, y);
        };
      });
      expect(found).toBeUndefined();
    },
  );

  it('cover both sides of a join and of a widening', () => {
    const found = counterexample((a, b) => {
      const facts = [join(a, b), widen(a, b, [], false), widen(a, b, [2n, 5n], true)];
      return (x, y) => facts.every((fact) => holds(fact, x) && holds(fact, y));
    });
    expect(found).toBeUndefined();
  });

  it.each([1n, -1n, 2n, -2n, 3n, -4n])('cover every value of a counter that steps by %s', (step) => {
    let bounded = 0;
    const found = counterexample((start, end) => {
      const fact = factOfCounter({ starts: [], step, offset: truncate(step, 3), end: value(0, 3) }, start, end);
      if (fact) bounded++;
      return (first, last) => {
        const values = numbers(8).map((turn) => truncate(first + turn * step, 3));
        const count = values.findIndex((x) => truncate(x + step, 3) === last) + 1 || 8;
        return !fact || values.slice(0, count).every((x) => holds(fact, x));
      };
    });
    expect(found).toBeUndefined();
    expect(bounded).toBeGreaterThan(10);
  });
});
