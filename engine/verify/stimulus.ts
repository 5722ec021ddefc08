// Seeded random vectors. Uniform bits alone would never meet an equality, and would keep many loops running for billions
// of steps, so each vector is drawn in one of several styles, and a style is chosen the more the oftener it finishes.
import { allOnes, truncate } from '../base/bits.ts';
import { type Random, seededRandom } from '../base/random.ts';
import type { Contents, PortValues } from '../ir/interpret.ts';
import { type Memory, operandsOf, type Port, type Program } from '../ir/program.ts';
import { externalsOf, valuesFor } from './ports.ts';

type Draw = (type: Pick<Port, 'width' | 'signed'>) => bigint;

interface Style {
  /** Gives what draws the values of one vector. */
  begin(): Draw;
  tried: number;
  finished: number;
}

class Styles {
  private readonly random: Random;
  private readonly styles: Style[];
  private last: Style;

  constructor(beginnings: (() => Draw)[], random: Random) {
    this.random = random;
    this.styles = beginnings.map((begin) => ({ begin, tried: 0, finished: 0 }));
    this.last = this.styles[0];
  }

  next(): Draw {
    const weights = this.styles.map(({ tried, finished }) => Math.ceil(1000 * ((finished + 1) / (tried + 1)) ** 2));
    let ticket = this.random.below(weights.reduce((sum, weight) => sum + weight));
    let chosen = 0;
    while (ticket >= weights[chosen]) ticket -= weights[chosen++];
    this.last = this.styles[chosen];
    this.last.tried++;
    const draw = this.last.begin();
    // One-bit inputs steer a process, so they take no part in a style.
    return (type) => (type.width === 1 ? this.random.bits(1) : truncate(draw(type), type.width));
  }

  reward(): void {
    this.last.finished++;
  }
}

/** Each external memory has styles of its own, since one may hold indices while another holds data. */
export class Stimulus {
  private readonly ports: Port[];
  private readonly scalars: Styles;
  private readonly memories: [Memory, Styles][];

  constructor(program: Program, ports: Port[], seed: number) {
    const random = seededRandom(seed);
    const externals = externalsOf(program);
    const beginnings = [...stylesOf(program, random), ...(externals.length > 0 ? indexStyles(program, random) : [])];
    this.ports = ports;
    this.scalars = new Styles(beginnings, random);
    this.memories = externals.map((memory) => [memory, new Styles(beginnings, random)]);
  }

  next(): { inputs: PortValues; contents: Contents } {
    const inputs = valuesFor(this.ports, this.scalars.next());
    const contents = this.memories.map(([memory, styles]) => {
      const draw = styles.next();
      return [memory.name, Array.from({ length: memory.depth }, () => draw(memory))];
    });
    return { inputs, contents: Object.fromEntries(contents) };
  }

  /** Says that the last vector's run finished. */
  reward(): void {
    this.scalars.reward();
    for (const [, styles] of this.memories) styles.reward();
  }
}

/** Values that can index one of the memories, and values that can count its words. */
function indexStyles(program: Program, random: Random): (() => Draw)[] {
  const depthIn = (memories: Memory[]): number => memories[random.below(memories.length)].depth;
  const below =
    (bound: number): Draw =>
    () =>
      BigInt(random.below(bound));
  const nearly =
    (count: number): Draw =>
    () =>
      BigInt(count - random.below(2));
  const externals = externalsOf(program);
  return [() => below(depthIn(externals)), () => below(depthIn(program.memories)), () => nearly(depthIn(externals))];
}

function stylesOf(program: Program, random: Random): (() => Draw)[] {
  const pick = <T>(choices: T[]): T => choices[random.below(choices.length)];
  const landmarks = [...new Set([0n, ...constantsOf(program)])];
  const tiny: Draw = () => BigInt(random.below(8));
  const small: Draw = ({ width }) => 1n + random.bits(Math.min(width - 1, 6));
  const scaled: Draw = ({ width, signed }) =>
    random.bits(1 + random.below(width)) * (signed && random.below(3) === 0 ? -1n : 1n);
  const full: Draw = ({ width }) => random.bits(width);
  const edge: Draw = ({ width }) => pick([0n, 1n, -1n, -2n, allOnes(width - 1), allOnes(width - 1) + 1n]);
  const landmark: Draw = () => pick(landmarks) + pick([0n, 0n, 1n, -1n]);
  const mixed: Draw = (port) => pick([tiny, small, scaled, full, edge, landmark])(port);
  const equal = (): Draw => {
    let shared: bigint | undefined;
    return (port) => {
      shared ??= mixed(port);
      return random.below(5) === 0 ? shared + pick([1n, -1n]) : shared;
    };
  };
  return [...[tiny, small, scaled, full, full, edge, mixed, mixed].map((draw) => () => draw), equal];
}

/** The behaviour's own constants are the values that it is likeliest to treat specially. */
function constantsOf({ blocks }: Program): bigint[] {
  const operands = blocks.flatMap((block) => block.instructions).flatMap(operandsOf);
  return operands.flatMap((operand) => (operand.kind === 'constant' ? [operand.value] : []));
}
