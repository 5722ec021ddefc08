import { expect, test } from 'vitest';
import { evaluate } from '../../../../engine/base/operators.ts';
import { seededRandom } from '../../../../engine/base/random.ts';
import { Aliases } from '../../../../engine/flows/hls/graph/alias.ts';
import { Nodes } from '../../../../engine/flows/hls/graph/nodes.ts';
import { Target } from '../../../../engine/flows/hls/schedule/target.ts';

const WIDTH = 3;
const VALUES = Array.from({ length: 2 ** WIDTH }, (_, value) => BigInt(value));
const PAIRS = VALUES.flatMap((a) => VALUES.map((b) => [a, b]));

function valueIn(node, cells: Record<string, bigint>): bigint {
  const inputs = node.inputs.map((input) => valueIn(input, cells));
  if (node.kind === 'constant') return node.value;
  if (node.kind === 'cell') return cells[node.cell.name];
  if (node.kind === 'slice') return BigInt.asUintN(node.width, inputs[0] >> BigInt(node.low));
  if (node.kind === 'concat') return (inputs[0] << BigInt(node.inputs[1].width)) | inputs[1];
  return evaluate(node.operator, node.width, node.inputs[0].width, inputs);
}

/** Two indices over a counter `i` and a value `v`, with parts in common. */
function indicesOf(seed: number) {
  const random = seededRandom(seed);
  const nodes = new Nodes(new Target(20, {}, new Set(), true), { file: 'f', line: 1, column: 1 });
  const made = ['i', 'v'].map((name) => nodes.cell({ name, width: WIDTH }));
  const any = (width = 1 + random.below(6)) =>
    random.below(3) === 0
      ? nodes.constant(random.below(64), width)
      : nodes.resize(
          made[Math.max(random.below(made.length), random.below(made.length))],
          width,
          random.below(4) === 0,
        );
  const makers = [
    (a) => nodes.operation('add', a, any(a.width)),
    (a) => nodes.operation('sub', a, any(a.width)),
    (a) => nodes.operation(random.below(2) ? 'not' : 'neg', a),
    (a) => nodes.concat([a, any(1 + random.below(2))]),
    (a) => nodes.slice(a, a.width >> 1, a.width - (a.width >> 1)),
  ];
  for (let count = 0; count < 5; count++) made.push(makers[random.below(makers.length)](any()));
  return { nodes, counter: made[0], a: any(5), b: nodes.operation('add', any(5), nodes.constant(random.below(3), 5)) };
}

test('what is said of two indices holds for all values', () => {
  const seen = { same: 0, different: 0, unknown: 0 };
  for (let seed = 0; seed < 3000; seed++) {
    const { a, b } = indicesOf(seed);
    const verdict = new Aliases().compare(a, b);
    seen[verdict]++;
    const equal = new Set(PAIRS.map(([i, v]) => valueIn(a, { i, v }) === valueIn(b, { i, v })));
    if (verdict !== 'unknown') expect([...equal], `seed ${seed}`).toEqual([verdict === 'same']);
  }
  expect(Math.min(seen.same, seen.different)).toBeGreaterThan(100);
});

test('indices that are said not to meet some iterations apart never do', () => {
  let apart = 0;
  for (let seed = 0; seed < 2000; seed++) {
    const { counter, a, b } = indicesOf(seed);
    const [step, distance] = [BigInt(seed % 5), 1 + (seed % 3)];
    if (new Aliases().canMeet(a, b, distance, (node) => (node === counter ? { step, bits: WIDTH } : undefined)))
      continue;
    apart++;
    const later = (i: bigint) => BigInt.asUintN(WIDTH, i + step * BigInt(distance));
    const meets = PAIRS.some(([i, v]) =>
      VALUES.some((w) => valueIn(a, { i, v }) === valueIn(b, { i: later(i), v: w })),
    );
    expect(meets, `seed ${seed}`).toBe(false);
  }
  expect(apart).toBeGreaterThan(100);
});
