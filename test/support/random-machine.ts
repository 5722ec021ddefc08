// Seeded state machines, as text.
import { toBinary } from '../../engine/base/bits.ts';
import { seededRandom } from '../../engine/base/random.ts';

export interface TableShape {
  states: number;
  inputs: number;
  outputs: number;
  /** The percentage of rows, next states and output bits that are left open. */
  open: number;
  /** How many of the inputs each state looks at. */
  tested?: number;
  /** The table unrolls a machine of this many states, so no more are needed. */
  core?: number;
}

/** A KISS2 table whose rows do not overlap. */
export function randomTable(seed: number, shape: TableShape): string {
  const { states, inputs, outputs, open, tested = inputs, core = states } = shape;
  const { below } = seededRandom(seed);
  const isOpen = () => below(100) < open;
  const copyOf = (state: number) => state + core * below(Math.ceil((states - state) / core));
  const rows: string[] = [];
  for (let state = 0; state < states; state++) {
    const model = seededRandom(seed * 100_003 + (state % core));
    const first = model.below(inputs - tested + 1);
    for (let value = 0; value < 2 ** tested; value++) {
      const cube = ('-'.repeat(first) + toBinary(BigInt(value), tested)).padEnd(inputs, '-');
      const next = copyOf(value === 0 ? (state + 1) % core : model.below(core));
      const bits = toBinary(model.bits(outputs), outputs).replace(/./g, (bit) => (isOpen() ? '-' : bit));
      if (value === 0 || !isOpen()) rows.push(`${cube} s${state} ${value > 0 && isOpen() ? '*' : `s${next}`} ${bits}`);
    }
  }
  return `.i ${inputs}\n.o ${outputs}\n.p ${rows.length}\n.s ${states}\n${rows.join('\n')}\n`;
}

/** `.fsm` text over the inputs a, b and c[1:0], with all that the format has. Its transitions may well clash. */
export function randomMachine(seed: number): string {
  const { below } = seededRandom(seed);
  const pick = (choices: string[]) => choices[below(choices.length)];
  const names = ['p', 'q', 'r', 's'].slice(0, 1 + below(4));
  const atom = () => pick(['a', '!a', 'b', '!b', 'c[0]', '!c[1]', 'c == 2', 'c != 1-', 'c[1:0] == 0b1']);
  const condition = () =>
    pick([
      atom(),
      `${atom()} & ${atom()}`,
      `${atom()} & (${atom()} ^ ${atom()} | ${atom()})`,
      'else',
      `${pick(['0', '1'])}-${pick(['01', '1-'])}`,
    ]);
  const value = (width: number) =>
    pick(['keep', '-', '-', Array.from({ length: width }, () => pick(['0', '1', '-', '-'])).join('')]);
  const settings = () => pick(['', ` / y=${value(3)}`, ` / z=${value(1)}`, ` / y=${value(3)} z=${value(1)}`]);
  const arrow = (from: string) => `${from} -> ${pick([...names, '-'])} when ${condition()}${settings()}`;
  return [
    `fsm 1 m${seed}\ninput a\ninput b\ninput c 2\noutput y 3 default ${pick(['0', '-', '-', '1-0'])}\noutput z default ${pick(['0', '-'])}`,
    `uncovered ${pick(['stay', 'free'])}\nreset ${pick(names)}`,
    ...names.map((name) => `state ${name}${settings()}`),
    ...names.flatMap((name) => Array.from({ length: 1 + below(3) }, () => arrow(name))),
    ...(below(5) === 0 ? [arrow('*')] : []),
    '',
  ].join('\n');
}
