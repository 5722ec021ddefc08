// A graph of one-bit nets, each with the cost of what drives it. As logic synthesis does, it folds constants and
// builds equal gates only once. It keeps costs, not functions: it cannot be simulated.
import { type Cost, costOf } from './library.ts';

export interface Net extends Cost {
  id: number;
  inputs: Net[];
  /** For storage, what it samples at the clock edge. */
  sampled?: Net[];
}

/** The lowest bit first. */
export type Word = Net[];

export const FREE: Cost = { area: 0, delay: 0 };
export const ZERO: Net = { id: 0, inputs: [], ...FREE };
export const ONE: Net = { id: 1, inputs: [], ...FREE };

export const isConstant = (net: Net): boolean => net.id <= 1;

export function constantWord(value: bigint, width: number): Word {
  const digits = value.toString(2);
  return Array.from({ length: width }, (_, bit) => (digits[digits.length - 1 - bit] === '1' ? ONE : ZERO));
}

export function constantValue(word: Word): bigint | undefined {
  return word.every(isConstant) ? word.reduceRight((value, net) => 2n * value + BigInt(net.id), 0n) : undefined;
}

/** The bits of information in a row of a table's column, when this share of the rows are ones. */
const entropy = (share: number): number =>
  share >= 1 ? 0 : -share * Math.log2(share) - (1 - share) * Math.log2(1 - share);

export class Netlist {
  /** In the order of their ids; each comes after its inputs. */
  readonly nets: Net[] = [ZERO, ONE];
  private readonly known = new Map<string, Net>();

  add({ area, delay }: Cost, inputs: Net[] = []): Net {
    const net = { id: this.nets.length, inputs, area, delay };
    this.nets.push(net);
    return net;
  }

  /** One net for all requests with the same label and inputs. */
  shared(label: string, cost: Cost, inputs: Net[]): Net {
    let key = label;
    for (const input of inputs) key += ` ${input.id}`;
    const net = this.known.get(key) ?? this.add(cost, inputs);
    this.known.set(key, net);
    return net;
  }

  /** Free, since the cells come in both polarities. */
  not(a: Net): Net {
    if (isConstant(a)) return a === ZERO ? ONE : ZERO;
    return this.shared('not', FREE, [a]);
  }

  and(a: Net, b: Net): Net {
    if (a.id > b.id) return this.and(b, a);
    if (a === ZERO) return ZERO;
    return a === ONE || a === b ? b : this.shared('and', costOf('gate'), [a, b]);
  }

  or(a: Net, b: Net): Net {
    if (a.id > b.id) return this.or(b, a);
    if (a === ONE) return ONE;
    return a === ZERO || a === b ? b : this.shared('or', costOf('gate'), [a, b]);
  }

  xor(a: Net, b: Net): Net {
    if (a.id > b.id) return this.xor(b, a);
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
   * Whether the subject has one of these values, out of the `rows` that a table lists. Priced as the measured column,
   * a quarter ones, that holds as much information.
   */
  matches(subject: Word, values: bigint[], rows: number): Net {
    if (values.length === 0) return ZERO;
    if (values.length === 2 ** subject.length) return ONE;
    if (subject.length === 1) return values[0] === 1n ? subject[0] : this.not(subject[0]);
    const { area } = costOf('table', Math.max(1, (rows * entropy(values.length / rows)) / (4 * entropy(1 / 4))));
    const { delay } = costOf('table', Math.max(1, rows / 4));
    // The measured delay includes the subject's fan-out, so all its tables count as one load.
    return this.shared(`matches ${values}:`, { area, delay }, [this.shared('subject', FREE, subject)]);
  }
}
