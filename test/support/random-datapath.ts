// Seeded random datapaths that can run a given program: each has enough storage, a complete set of operations, and some
// way from every register to every unit and back. The way differs: buses, latches, multiplexers, units in series.
import { type Random, seededRandom } from '../../engine/base/random.ts';
import type { Program } from '../../engine/ir/program.ts';

const WIDTH = 32;

class Drawing {
  readonly random: Random;
  readonly parts: string[] = [];
  readonly drivers = new Map<string, string[]>();

  constructor(seed: number) {
    this.random = seededRandom(seed);
  }

  oneIn(count: number): boolean {
    return this.random.below(count) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.random.below(items.length)];
  }

  some<T>(items: T[]): T[] {
    return items.filter(() => this.oneIn(2));
  }

  add(kind: string, name: string, ...rest: (string | number)[]): string {
    this.parts.push([kind, name, ...rest].join(' '));
    return name;
  }

  /** Several drivers of one pin get a multiplexer or a bus when the text is written. */
  wire(sources: string[], ...sinks: string[]): void {
    for (const sink of sinks) this.drivers.set(sink, [...new Set([...(this.drivers.get(sink) ?? []), ...sources])]);
  }

  /** A node that carries any one of the sources. */
  trunk(name: string, sources: string[]): string {
    this.wire(sources, this.add('bus', name, WIDTH));
    return name;
  }

  text(): string {
    const wires = [...this.drivers].flatMap(([sink, sources]) => {
      if (sources.length === 1 || this.parts.includes(`bus ${sink} ${WIDTH}`))
        return sources.map((source) => `${source} -> ${sink}`);
      const mux = this.add('mux', `to_${sink.replace('.', '_')}`, WIDTH, sources.length);
      return [...sources.map((source, i) => `${source} -> ${mux}.i${i}`), `${mux}.y -> ${sink}`];
    });
    return ['datapath random', ...this.parts, ...wires, ''].join('\n');
  }
}

/** Enough for any program, though often only through identities. */
function operations(drawing: Drawing): string[] {
  const arithmetic = drawing.pick([['add', 'sub'], ['add', 'sub'], ['sub'], ['add', 'not'], ['add', 'neg']]);
  const logic = drawing.pick([
    ['and', 'or', 'xor'],
    ['and', 'or', 'xor'],
    ['and', 'xor'],
    ['and', 'or', 'not'],
  ]);
  const tests = drawing.pick([['eq', 'lt', 'ltu'], ['ne', 'ge', 'geu'], ['ltu', 'eq'], ['gt'], ['leu', 'le', 'ne']]);
  return [
    ...new Set([
      ...arithmetic,
      ...logic,
      ...tests,
      'mul',
      'shl',
      'shr',
      'sra',
      ...drawing.some(['pass', 'inc', 'dec']),
    ]),
  ];
}

const isTest = (operation: string) => /^(eq|ne|[lg][te]u?)$/.test(operation);

/** Deals the operations out to one or more units, and gives their result pins. */
function addUnits(drawing: Drawing, left: string[], right: string[]): string[] {
  const hands: string[][] = Array.from({ length: drawing.pick([1, 1, 2, 3]) }, () => []);
  for (const operation of operations(drawing)) drawing.pick(hands).push(operation);
  const results: string[] = [];
  for (const [index, hand] of hands.filter((dealt) => dealt.length > 0).entries()) {
    const unit = drawing.add('unit', `unit${index}`, WIDTH, ...hand);
    drawing.wire([...left, ...drawing.some(results)], `${unit}.a`);
    if (hand.some((operation) => !['not', 'neg', 'pass', 'inc', 'dec'].includes(operation)))
      drawing.wire(right, `${unit}.b`);
    if (hand.some(isTest)) drawing.wire([`${unit}.c`], drawing.add('status', `flag${index}`));
    if (!hand.every(isTest)) results.push(`${unit}.y`);
  }
  return results;
}

interface Ends {
  /** Inputs, the literal and the RAM's word. */
  sources: string[];
  words: number;
}

/** Gives the nodes that can drive the RAM's address, its data and the result. */
type Family = (drawing: Drawing, ends: Ends) => { address: string; data: string; result: string };

const singleBus: Family = (drawing, { sources, words }) => {
  drawing.add('regfile', 'words', WIDTH, words, 1);
  for (const name of ['operand', 'result', 'address']) drawing.add('reg', name, WIDTH);
  const trunk = drawing.trunk('trunk', [...sources, 'words.q0', 'result.q']);
  const second = drawing.oneIn(2) ? `${drawing.add('reg', 'second', WIDTH)}.q` : trunk;
  drawing.wire([trunk], 'words.d', 'operand.d', 'address.d', ...(second === trunk ? [] : ['second.d']));
  drawing.wire(addUnits(drawing, ['operand.q'], [second]), 'result.d');
  return { address: 'address.q', data: trunk, result: drawing.pick([trunk, 'result.q']) };
};

const threeBus: Family = (drawing, { sources, words }) => {
  drawing.add('regfile', 'words', WIDTH, words, 2);
  const [left, right] = [drawing.trunk('left', ['words.q0']), drawing.trunk('right', ['words.q1', 'literal'])];
  drawing.wire(
    [
      ...addUnits(drawing, [left], [right]),
      ...sources.filter((source) => source !== 'literal' || drawing.oneIn(2)),
      right,
    ],
    'words.d',
  );
  return { address: left, data: right, result: left };
};

const accumulator: Family = (drawing, { sources, words }) => {
  drawing.add('regfile', 'words', WIDTH, words, 1);
  drawing.add('reg', 'acc', WIDTH, ...drawing.some(['clear']));
  const operand = drawing.trunk('operand', [...sources, 'words.q0']);
  drawing.wire([operand, ...addUnits(drawing, ['acc.q'], [operand])], 'acc.d');
  drawing.wire(['acc.q'], 'words.d');
  return { address: operand, data: 'acc.q', result: 'acc.q' };
};

/** Some registers bear the names of the random programs' variables. */
const crossbar: Family = (drawing, { sources, words }) => {
  const names = [...drawing.some([...'uvwxyz']), ...Array.from({ length: words }, (_, i) => `r${i}`)];
  const registers = names.map((name) => `${drawing.add('reg', name, WIDTH, ...drawing.some(['clear']))}.q`);
  const [left, right] = [
    drawing.trunk('left', [...registers, 'literal']),
    drawing.trunk('right', [...registers, ...sources]),
  ];
  const results = addUnits(drawing, [left], [right]);
  const back = drawing.trunk('back', [...results, right]);
  for (const name of names)
    drawing.wire([back, ...(drawing.oneIn(3) ? [drawing.pick([...results, ...registers])] : [])], `${name}.d`);
  return { address: left, data: right, result: back };
};

export function randomDatapath(seed: number, program: Program): string {
  const drawing = new Drawing(seed);
  const inputs = program.ports.filter(({ direction }) => direction === 'in');
  for (const { name, direction, width } of program.ports) drawing.add(direction, name, width);
  const widened = inputs.map(({ name, width }) => (width === WIDTH ? name : `{${WIDTH - width}'d0, ${name}}`));
  const hasRam = !drawing.oneIn(4);
  const sources = [
    ...widened,
    drawing.add('field', 'literal', WIDTH),
    ...(hasRam ? [`${drawing.add('ram', 'store', WIDTH, 64)}.q`] : []),
  ];
  const family = drawing.pick([singleBus, threeBus, accumulator, crossbar]);
  const { address, data, result } = family(drawing, { sources, words: hasRam ? drawing.pick([5, 8, 24]) : 40 });
  if (hasRam) {
    drawing.wire([`${address}[5:0]`], 'store.addr');
    drawing.wire([data], 'store.d');
  }
  for (const { name, width } of program.ports.filter(({ direction }) => direction === 'out'))
    drawing.wire([`${result}[${width - 1}:0]`], name);
  return drawing.text();
}
