import { describe, expect, test } from 'vitest';
import { constant } from '../../../engine/ir/program.ts';
import { parseVectors, verify } from '../../../engine/verify/index.ts';
import { answering, total } from './behaviours.ts';
import { accumulatorCase, gcdCase, inverterCase, totalCase } from './hardware.ts';

function check({ program, design, harness }, csv = undefined, options = {}) {
  const vectors = csv && parseVectors({ path: 'runs.csv', text: csv }, program);
  return verify(program, design, harness, { vectors, ...options });
}
const random = (subject, options = {}) => check(subject, undefined, options);

describe('calling a function', () => {
  test('gives results, cycle counts and block counts', () => {
    expect(check(gcdCase(), 'a,b\n12,18\n7,7')).toMatchObject({
      status: 'passed',
      protocol: 'call',
      runs: [
        { inputs: { a: 12n, b: 18n }, outputs: { ret: 6n }, cycles: 5 },
        { inputs: { a: 7n, b: 7n }, outputs: { ret: 7n }, cycles: 3 },
      ],
      skipped: [],
      blockCounts: [2, 4, 2, 2],
    });
  });

  test('stops at the first wrong result, and the waveform soon after', () => {
    const result = check(gcdCase('result'), 'a,b\n7,7\n12,18\n100,3', { waveform: true });
    expect(result).toMatchObject({ status: 'failed', blockCounts: [2, 4, 2, 2] });
    expect(result.runs).toHaveLength(2);
    const message = 'ret is 18, but the behaviour gives 6';
    const inputs = { a: 12n, b: 18n };
    expect(result.mismatch).toEqual({ run: 1, inputs, port: 'ret', expected: 6n, actual: 18n, cycle: 12, message });
    expect(result.vcd).toContain(`$comment Mismatch in cycle 12: ${message} $end\n#120\n`);
    expect(result.vcd).toMatch(/#160\n$/);
  });

  test.each([
    ['hang', /done does not rise within \d+ cycles/],
    ['long done', /done is high for more than one cycle/],
    ['early done', /done is high in the start cycle/],
  ])('catches the fault "%s"', (fault, message) => {
    const { status, mismatch } = random(gcdCase(fault));
    expect([status, mismatch.port]).toEqual(['failed', 'done']);
    expect(mismatch.message).toMatch(message);
  });

  test('fails hardware whose ports are not those of the behaviour', () => {
    const { status, mismatch } = random({ ...gcdCase(), design: gcdCase(undefined, 16).design });
    expect([status, mismatch.message]).toEqual(['failed', 'gcd has no 32-bit input a']);
  });

  test('a given row that is undefined or endless is an error, with its cause', () => {
    expect(() => check(gcdCase(), 'a,b\n1,1\n13,1')).toThrow(
      'runs.csv:3:1: error: the behaviour is undefined on this row\nsource:7:1: note: a is unlucky',
    );
    expect(() => check(gcdCase(), 'a,b\n0,1', { stepLimit: 5000 })).toThrow(
      /runs.csv:2:1: error: .* within 5000 steps on this row\nsource:9:1: note/,
    );
  });
});

describe('random vectors', () => {
  test('are varied, and those that do not finish are skipped', () => {
    const { status, runs, skipped } = random(gcdCase());
    expect([status, runs.length]).toEqual(['passed', 100]);
    const some = (holds) => runs.some(({ inputs }) => holds(inputs.a, inputs.b));
    expect(some((a, b) => a === b)).toBe(true);
    expect(some((a, b) => a !== b && a < 100n && b < 100n)).toBe(true);
    expect(some((a, b) => a !== b && a > 2n ** 30n && b > 2n ** 30n)).toBe(true);
    expect(skipped.some(({ reason }) => /does not finish within \d{4} steps \(source:9:1/.test(reason))).toBe(true);
  });

  test('depend on the seed and on nothing else', () => {
    const [first, again, other] = [5, 5, 6].map((seed) => random(gcdCase(), { seed, count: 10, waveform: true }));
    expect(again).toEqual(first);
    expect(other.runs).not.toEqual(first.runs);
  });

  test('a skipped run leaves no trace in the behaviour', () => {
    const { status, runs, skipped, blockCounts } = random(totalCase(), { count: 200 });
    expect([status, runs.length, blockCounts[0]]).toEqual(['passed', 200, 200]);
    expect(skipped[0]).toEqual({ inputs: { a: 3n }, reason: 'the behaviour is undefined (source:1:1: a is 3)' });
  });

  test('a behaviour that always takes a million steps is still checked', () => {
    const { status, runs } = random(totalCase(total(() => constant(150_000n, 32))), { count: 1 });
    expect([status, runs.length]).toEqual(['passed', 1]);
  }, 60_000);

  test('short runs do not crowd out the long ones that reach more of the behaviour', () => {
    const turns = (w, a) => w.operation('and', w.resize(w.slice(a, 7, 1), 32, true), constant(1000n, 32));
    expect(random(totalCase(total(turns))).runs.some(({ inputs }) => inputs.a >= 128n)).toBe(true);
  });

  test('with no run compared, nothing has passed', () => {
    const endless = random(totalCase(total(() => constant(-1n, 32))), { stepBudget: 50_000 });
    expect(endless).toMatchObject({ status: 'unchecked', runs: [], blockCounts: [0, 0, 0, 0] });
    expect(endless.reason).toMatch(/does not finish/);
    const limits = endless.skipped.map(({ reason }) => Number(/within (\d+)/.exec(reason)?.[1] ?? 0));
    expect(limits.reduce((sum, limit) => sum + limit)).toBeLessThan(50_100);
    expect(random(gcdCase(), { count: 0 }).status).toBe('unchecked');
    expect(random(gcdCase(), { vectors: [] }).status).toBe('unchecked');
  });
});

describe('calling a process', () => {
  const withBody = (body) => inverterCase({ program: answering(body) });
  const inverted = (w, a) => w.operation('not', w.read(a));

  test('compares the outputs that it has written, with or without knowing the wait states', () => {
    const subject = inverterCase();
    for (const harness of [subject.harness, { ...subject.harness, waits: undefined }]) {
      const { status, protocol, runs } = check({ ...subject, harness }, 'a\n1\n2');
      expect([status, protocol]).toEqual(['passed', 'call']);
      expect(runs.at(-1)).toEqual({ inputs: { a: 2n }, steps: 16, outputs: { y: 253n }, cycles: 2 });
    }
    expect(random(inverterCase({ wrong: true })).mismatch.port).toBe('y');
  });

  test('fails hardware that is not listening when start may come', () => {
    expect(random(inverterCase({ delay: 4 })).mismatch.message).toMatch(/done does not rise/);
  });

  test('takes an output from the end of the run, unless it is overwritten after done falls', () => {
    const late = withBody((w, { start, done, a, y }) => {
      w.wait(start);
      w.write(done, 0);
      w.write(done, 1);
      w.write(y, inverted(w, a));
    });
    const cleared = withBody((w, { start, done, a, y }) => {
      w.write(done, 0);
      w.write(y, 0);
      w.wait(start);
      w.write(y, inverted(w, a));
      w.write(done, 1);
    });
    for (const subject of [late, cleared]) expect(check(subject, 'a\n1').runs[0].outputs).toEqual({ y: 254n });
  });

  test('runs on through clock waits, and skips a vector that stands still among them', () => {
    const subject = withBody((w, { start, done, a, y }) => {
      w.wait(start);
      w.write(done, 0);
      const copy = w.variable('copy', 8);
      w.set(copy, w.read(a));
      w.wait();
      w.loop(
        () => w.operation('eq', w.get(copy), constant(2n, 8)),
        () => w.wait(),
      );
      w.write(y, inverted(w, a));
      w.write(done, 1);
    });
    const { status, protocol, skipped } = random(subject);
    expect([status, protocol, skipped[0].inputs]).toEqual(['passed', 'call', { a: 2n }]);
    expect(skipped[0].reason).toMatch(/never finishes/);
  });

  const misfits = {
    'done never rises': (w, { start }) => w.wait(start),
    'done never falls': (w, { start, done }) => {
      w.wait(start);
      w.write(done, 1);
    },
    'it is never at rest': (w, { done }) => {
      for (const level of [0, 1]) {
        w.wait();
        w.write(done, level);
      }
    },
  };

  test.each(Object.keys(misfits))('goes from wait to wait if %s', (name) => {
    expect(random(withBody(misfits[name])).protocol).toBe('wait');
    expect(() => check(withBody(misfits[name]), 'a\n1\n2')).toThrow(/runs.csv:2:1: .* add a column start/);
  });

  test('keeps steps back for going from wait to wait, in case no call ever ends', () => {
    const subject = withBody((w, { start }) => {
      const ticks = w.variable('ticks', 32, 1n);
      w.wait(start);
      w.loop(
        () => constant(1n, 1),
        () => {
          w.set(ticks, w.operation('add', w.get(ticks), constant(1n, 32)));
          w.wait();
        },
      );
    });
    const { protocol, runs } = random(subject, { stepBudget: 2000 });
    expect([protocol, runs.length > 0]).toEqual(['wait', true]);
  });

  test('goes from wait to wait if a wait watches another input, or if the vectors give start', () => {
    const subject = withBody((w, { start, done }) => {
      w.wait(start);
      w.write(done, 0);
      w.wait(w.port('in', 'proceed'));
      w.write(done, 1);
    });
    expect(random(subject).protocol).toBe('wait');
    const given = check(inverterCase(), 'start,a\n0,1\n1,2\n0,3\n1,4');
    expect(given).toMatchObject({ status: 'passed', protocol: 'wait', startup: { cycles: 0, outputs: {} } });
    expect(given.runs.map((run) => run.cycles)).toEqual([1, 2, 1, 2]);
  });
});

describe('going from wait to wait', () => {
  test('counts staying at a wait as a run', () => {
    expect(check(accumulatorCase(), 'request,a\n0,9\n1,2\n1,255')).toMatchObject({
      status: 'passed',
      protocol: 'wait',
      startup: { outputs: { sum: 5n }, cycles: 2 },
      runs: [
        { outputs: { sum: 5n, busy: 0n }, cycles: 1 },
        { outputs: { sum: 7n }, cycles: 5 },
        { outputs: { sum: 6n }, cycles: 5 },
      ],
    });
    expect(random(accumulatorCase()).status).toBe('passed');
  });

  test.each([
    ['sum', /^sum is \d+, but the behaviour gives \d+/],
    ['start-up', /^after the reset, sum is 4, but the behaviour gives 5/],
    ['no pulse', /^busy changes less often than in the behaviour, where it goes 0, 1, 0/],
    ['two pulses', /^busy changes more often/],
    ['hang', /does not come to a wait within \d+ cycles/],
  ])('catches the fault "%s"', (fault, message) => {
    const { status, mismatch } = random(accumulatorCase(fault));
    expect(status).toBe('failed');
    expect(mismatch.message).toMatch(message);
  });

  test('leaves alone the outputs that are not valid or not held', () => {
    const [sum, pulses] = [accumulatorCase('sum'), accumulatorCase('two pulses')];
    sum.harness.waits.at[0].valid = ['busy'];
    pulses.harness.waits.held = [];
    expect([random(sum).status, random(pulses).status]).toEqual(['passed', 'passed']);
  });

  test('is unchecked without the wait states', () => {
    const subject = accumulatorCase();
    expect(random({ ...subject, harness: { ...subject.harness, waits: undefined } }).status).toBe('unchecked');
  });
});
