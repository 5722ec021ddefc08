// Seeded random vectors. Uniform bits alone would never meet an equality, and would keep many loops running for billions
// of steps, so each vector is drawn in one of several styles, and a style is chosen the more the oftener it finishes.
import { allOnes, truncate } from '../base/bits.ts';
import { type Random, seededRandom } from '../base/random.ts';
import type { PortValues } from '../ir/interpret.ts';
import { operandsOf, type Port, type Program } from '../ir/program.ts';
import { valuesFor } from './ports.ts';

type Draw = (port: Port) => bigint;

interface Style {
  /** Gives what draws the values of one vector. */
  begin(): Draw;
  tried: number;
  finished: number;
}

export class Stimulus {
  private readonly ports: Port[];
  private readonly random: Random;
  private readonly styles: Style[];
  private last: Style;

  constructor(program: Program, ports: Port[], seed: number) {
    this.ports = ports;
    this.random = seededRandom(seed);
    this.styles = stylesOf(program, this.random).map((begin) => ({ begin, tried: 0, finished: 0 }));
    this.last = this.styles[0];
  }

  next(): PortValues {
    const weights = this.styles.map(({ tried, finished }) => Math.ceil(1000 * ((finished + 1) / (tried + 1)) ** 2));
    let ticket = this.random.below(weights.reduce((sum, weight) => sum + weight));
    let chosen = 0;
    while (ticket >= weights[chosen]) ticket -= weights[chosen++];
    this.last = this.styles[chosen];
    this.last.tried++;
    const draw = this.last.begin();
    // One-bit inputs steer a process, so they take no part in a style.
    return valuesFor(this.ports, (port) => (port.width === 1 ? this.random.bits(1) : truncate(draw(port), port.width)));
  }

  /** Says that the last vector's run finished. */
  reward(): void {
    this.last.finished++;
  }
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
