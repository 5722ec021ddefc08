// A graph of one-bit nets, each with the cost of what drives it. As logic synthesis does, it folds constants and
// builds equal gates only once. It keeps costs, not functions: it cannot be simulated.
import { Graph } from './graph.ts';
import { type Cost, costOf } from './library.ts';

/** A place in the netlist's lists. A large design has millions, so none is an object. */
export type Net = number;

/** The lowest bit first. */
export type Word = Net[];

export const FREE: Cost = { area: 0, delay: 0 };
export const ZERO: Net = 0;
export const ONE: Net = 1;

export const isConstant = (net: Net): boolean => net <= ONE;

export function constantWord(value: bigint, width: number): Word {
  const digits = value.toString(2);
  const word: Word = [];
  for (let bit = 1; bit <= width; bit++)
    word.push(bit <= digits.length && digits[digits.length - bit] === '1' ? ONE : ZERO);
  return word;
}

export function constantValue(word: Word): bigint | undefined {
  return word.every(isConstant) ? BigInt(`0b0${word.toReversed().join('')}`) : undefined;
}

/** The bits of information in a row of a table's column, when this share of the rows are ones. */
const entropy = (share: number): number =>
  share >= 1 ? 0 : -share * Math.log2(share) - (1 - share) * Math.log2(1 - share);

export class Netlist extends Graph {
  /** For storage, what it samples at the clock edge. */
  readonly sampled = new Map<Net, Net[]>();
  /** The runs of nets that make up memories: their cells, their decoders and their read multiplexers. */
  readonly memoryRuns: [first: Net, end: Net][] = [];

  /** Counts the nets that `build` adds as part of a memory. */
  inMemory<Built>(build: () => Built): Built {
    const first = this.size;
    const built = build();
    this.memoryRuns.push([first, this.size]);
    return built;
  }

  /** Free, since the cells come in both polarities. */
  not(a: Net): Net {
    if (isConstant(a)) return a === ZERO ? ONE : ZERO;
    return this.shared('not', FREE, [a]);
  }

  and(a: Net, b: Net): Net {
    if (a > b) return this.and(b, a);
    if (a === ZERO) return ZERO;
    return a === ONE || a === b ? b : this.shared('and', costOf('gate'), [a, b]);
  }

  or(a: Net, b: Net): Net {
    if (a > b) return this.or(b, a);
    if (a === ONE) return ONE;
    return a === ZERO || a === b ? b : this.shared('or', costOf('gate'), [a, b]);
  }

  xor(a: Net, b: Net): Net {
    if (a > b) return this.xor(b, a);
    if (a === b) return ZERO;
    if (isConstant(a)) return a === ZERO ? b : this.not(b);
    return this.shared('xor', costOf('xor'), [a, b]);
  }

  select(condition: Net, ifOne: Net, ifZero: Net): Net {
    if (condition === ONE || ifOne === ifZero) return ifOne;
    if (condition === ZERO) return ifZero;
    if (ifZero === ZERO) return this.and(condition, ifOne);
    if (ifOne === ONE) return this.or(condition, ifZero);
    if (isConstant(ifOne) || isConstant(ifZero)) return this.select(this.not(condition), ifZero, ifOne);
    return this.shared('select', costOf('select'), [condition, ifOne, ifZero]);
  }

  /** The value whose condition holds, where just one does. */
  oneOf(choices: [condition: Net, value: Net][]): Net {
    const gated = choices.filter(([, value]) => !isConstant(value));
    const terms = choices.filter(([, value]) => value === ONE).map(([condition]) => condition);
    if (gated.length === 1) terms.push(this.and(...gated[0]));
    if (gated.length > 1) terms.push(this.shared('oneOf', costOf('oneOf', gated.length), gated.flat()));
    return terms.reduce((a, b) => this.or(a, b), ZERO);
  }

  /**
   * Whether the subject has one of these values, in decimal, out of the `rows` that a table lists. Priced as the measured
   * column, a quarter ones, that holds as much information.
   */
  matches(subject: Word, values: string[], rows: number): Net {
    if (values.length === 0) return ZERO;
    if (values.length === 2 ** subject.length) return ONE;
    if (subject.length === 1) return values[0] === '1' ? subject[0] : this.not(subject[0]);
    const { area } = costOf('table', Math.max(1, (rows * entropy(values.length / rows)) / (4 * entropy(1 / 4))));
    const { delay } = costOf('table', Math.max(1, rows / 4));
    // The measured delay includes the subject's fan-out, so all its tables count as one load.
    return this.shared(`matches ${values}:`, { area, delay }, [this.shared('subject', FREE, subject)]);
  }
}
