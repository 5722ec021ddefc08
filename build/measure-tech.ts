// Rewrites resources/tech/osu035.json. Each primitive is put between flip-flops, at a few sizes, and taken through
// the gate flow; the flip-flops' own area and delay are then subtracted.
import { writeFileSync } from 'node:fs';
import { indexWidth } from '../engine/base/bits.ts';
import { seededRandom } from '../engine/base/random.ts';
import type { Cost, Point, Primitive } from '../engine/tech/library.ts';
import { measureGates, runTool } from './gate-flow.ts';

/** Verilog that drives `y` from `a` and `b`. Every bit counts, or Yosys would drop a flip-flop. */
interface Circuit {
  a: number;
  b: number;
  y: number;
  body: string;
  /** How many of the primitive it holds, and how many of them its longest path crosses. */
  copies?: number;
  depth?: number;
}

interface Recipe {
  sizes: number[];
  circuit(size: number): Circuit;
}

const WIDTHS = [2, 4, 8, 16, 32, 64];
const COSTLY_WIDTHS = [2, 4, 8, 16, 32];
const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const driving = (a: number, b: number, y: number, value: string): Circuit => ({
  a,
  b,
  y,
  body: `assign y = ${value};`,
});
const binary = (value: string, sizes = WIDTHS): Recipe => ({ sizes, circuit: (n) => driving(n, n, n, value) });
const comparison = (value: string): Recipe => ({ sizes: WIDTHS, circuit: (n) => driving(n, n, 1, value) });
const test = (value: (n: number) => string): Recipe => ({ sizes: WIDTHS, circuit: (n) => driving(n, 0, 1, value(n)) });
const alternating = (n: number): string => `{${n / 2}{2'b01}}`;

/** Gates merge with their neighbours, so they are measured three deep. */
function gate(value: string, b: number): Recipe {
  return { sizes: [1], circuit: () => ({ ...driving(4, b, 1, value), copies: 3, depth: 3 }) };
}

/** Each output is high in `ones` rows, drawn at random from four times as many. */
function table(ones: number): Circuit {
  const [rows, columns] = [4 * ones, ones === 1 ? 4 : 16];
  const random = seededRandom(ones);
  const words = range(rows).map(() => 0);
  for (const column of range(columns)) {
    const left = range(rows);
    const chosen = ones === 1 ? [column] : range(ones).map(() => left.splice(random.below(left.length), 1)[0]);
    for (const row of chosen) words[row] |= 1 << column;
  }
  const arms = words.map((word, row) => `${row}: t = ${word};`).join('\n');
  const body = `reg [${columns - 1}:0] t; assign y = t; always @* case (a) ${arms} endcase`;
  return { a: indexWidth(rows), b: 0, y: columns, body, copies: columns };
}

function oneOf(n: number): Circuit {
  const terms = range(n).map((index) => `{4{b[${index}]}} & a[${4 * index} +: 4]`);
  return { ...driving(4 * n, n, 4, terms.join(' | ')), copies: 4 };
}

function indexed(n: number): Circuit {
  const bits = range(4).map(
    (bit) => `wire [${n - 1}:0] c${bit} = a[${n * bit} +: ${n}]; assign y[${bit}] = c${bit}[b];`,
  );
  return { a: 4 * n, b: indexWidth(n), y: 4, body: bits.join('\n'), copies: 4 };
}

const RECIPES: Record<Exclude<Primitive, 'flipFlop'>, Recipe> = {
  gate: gate('(a[0] & a[1] | a[2]) & a[3]', 0),
  xor: gate('a[0] ^ a[1] ^ a[2] ^ a[3]', 0),
  select: gate('b[2] ? a[3] : b[1] ? a[2] : b[0] ? a[1] : a[0]', 3),
  fanOut: { sizes: [1, 4, 16, 64, 256], circuit: (n) => driving(n, 2, n, `a & {${n}{b[0] & b[1]}}`) },
  oneOf: { sizes: [2, 4, 8, 16, 64], circuit: oneOf },
  indexed: { sizes: [2, 4, 16, 64, 256], circuit: indexed },
  table: { sizes: [1, 2, 4, 8, 16, 64, 256], circuit: table },
  add: binary('a + b'),
  subtract: binary('a - b'),
  increment: { sizes: WIDTHS, circuit: (n) => driving(n, 0, n, "a + 1'b1") },
  multiply: binary('a * b', COSTLY_WIDTHS),
  divide: binary('a / b', COSTLY_WIDTHS),
  equal: comparison('a == b'),
  equalConstant: test((n) => `a == ${alternating(n)}`),
  less: comparison('a < b'),
  lessConstant: test((n) => `a < ${alternating(n)}`),
};

function measureRegistered({ a, b, y, body }: Circuit): Cost {
  const text = `module primitive_under_test(input clk, input [${a + b - 1}:0] d, output reg [${y - 1}:0] q);
    reg [${a + b - 1}:0] held;
    wire [${a - 1}:0] a = held;
    ${b > 0 ? `wire [${b - 1}:0] b = held >> ${a};` : ''}
    wire [${y - 1}:0] y;
    ${body}
    always @(posedge clk) begin held <= d; q <= y; end
  endmodule\n`;
  return measureGates([{ path: 'primitive.v', text }]);
}

const point = (size: number, area: number, delay: number): Point => ({
  size,
  area: Math.round(area),
  delay: Number(delay.toFixed(3)),
});

const pair = measureRegistered(driving(1, 0, 1, 'a'));
const flipFlop = point(1, pair.area / 2, pair.delay);
const curves: Record<string, Point[]> = { flipFlop: [flipFlop] };
for (const [name, recipe] of Object.entries(RECIPES)) {
  console.error(`Measuring ${name}`);
  curves[name] = recipe.sizes.map((size) => {
    const circuit = recipe.circuit(size);
    const { a, b, y, copies = 1, depth = 1 } = circuit;
    const { area, delay } = measureRegistered(circuit);
    return point(size, (area - (a + b + y) * flipFlop.area) / copies, (delay - flipFlop.delay) / depth);
  });
}

const tools = [runTool('yosys', ['-V']).trim(), `OpenSTA ${runTool('sta', ['-version']).trim()}`];
const library = { name: 'osu035', units: { area: 'µm²', delay: 'ns' }, measuredWith: tools, curves };
const oneLinePoints = JSON.stringify(library, null, 2).replace(/\{\s+"size"[^}]*\}|\[\s+"[^\]]*\]/g, (text) =>
  text.replace(/\s+/g, ' ').replace('[ ', '[').replace(' ]', ']'),
);
writeFileSync(new URL('../resources/tech/osu035.json', import.meta.url), `${oneLinePoints}\n`);
