// Tells whether two indices can be equal, within one run of a region or some iterations of a loop apart. An index is
// taken as a linear form over the nodes that are not sums, which holds modulo a power of two.
import { allOnes, toSigned, trailingZeros } from '../../../base/bits.ts';
import { isExtension, type Node } from './node.ts';

/** Modulo 2 ** bits, the value is the constant plus each term's unsigned value times its factor. */
interface Form {
  terms: Map<Node, bigint>;
  constant: bigint;
  bits: number;
}

/** Deeper or longer sums than this are not looked into. */
const LIMIT = { depth: 40, terms: 8 };

const term = (node: Node): Form => ({ terms: new Map([[node, 1n]]), constant: 0n, bits: Number.POSITIVE_INFINITY });
const number = (constant: bigint): Form => ({ terms: new Map(), constant, bits: Number.POSITIVE_INFINITY });
const within = (form: Form, bits: number): Form => ({ ...form, bits: Math.min(form.bits, bits) });

/** `a + factor * b` */
function sum(a: Form, b: Form, factor: bigint): Form {
  const terms = new Map(a.terms);
  for (const [node, own] of b.terms) {
    const total = (terms.get(node) ?? 0n) + factor * own;
    if (total === 0n) terms.delete(node);
    else terms.set(node, total);
  }
  return { terms, constant: a.constant + factor * b.constant, bits: Math.min(a.bits, b.bits + trailingZeros(factor)) };
}

/** Makes forms in one way: a narrow sum within a wider one is a term, or is `opened` at the price of high bits. */
class Forms {
  private readonly known = new Map<Node, Form>();
  private readonly opened: boolean;

  constructor(opened: boolean) {
    this.opened = opened;
  }

  of(node: Node, depth = 0): Form {
    const made = this.known.get(node) ?? (depth > LIMIT.depth ? undefined : this.make(node, depth + 1));
    const form = made && made.terms.size <= LIMIT.terms ? made : term(node);
    this.known.set(node, form);
    return form;
  }

  private make(node: Node, depth: number): Form | undefined {
    const { width, inputs } = node;
    const input = (index: number): Form => this.of(inputs[index], depth);
    const widened = (part: Node): Form => {
      const form = this.of(part, depth);
      return this.opened || form.bits === Number.POSITIVE_INFINITY ? form : term(part);
    };
    if (node.kind === 'constant') return number(node.value);
    if (node.kind === 'slice') return sliced(input(0), node.low, width);
    if (node.kind === 'concat') {
      return inputs.reduce((high, part) => sum(widened(part), high, 1n << BigInt(part.width)), number(0n));
    }
    if (isExtension(node)) {
      if (node.operator === 'zext') return widened(inputs[0]);
      return this.opened ? within(input(0), inputs[0].width) : undefined;
    }
    if (node.kind !== 'operation') return undefined;
    if (node.operator === 'add') return within(sum(input(0), input(1), 1n), width);
    if (node.operator === 'sub') return within(sum(input(0), input(1), -1n), width);
    if (node.operator === 'neg') return within(sum(number(0n), input(0), -1n), width);
    return node.operator === 'not' ? sum(number(allOnes(width)), input(0), -1n) : undefined;
  }
}

function sliced({ terms, constant, bits }: Form, low: number, width: number): Form | undefined {
  if (bits <= low || [...terms.values()].some((factor) => trailingZeros(factor) < low)) return undefined;
  const shift = BigInt(low);
  const shifted = new Map([...terms].map(([node, factor]) => [node, factor >> shift]));
  return { terms: shifted, constant: constant >> shift, bits: Math.min(bits - low, width) };
}

/** A difference of indices: a constant, and values that are free within their widths, each with its factor. */
function canBeZero(constant: bigint, free: [Node, bigint][], bits: number): boolean {
  const modulus = 1n << BigInt(bits);
  let least = toSigned(constant, bits);
  let most = least;
  let stride = bits;
  for (const [{ width }, given] of free) {
    const factor = toSigned(given, bits);
    stride = Math.min(stride, trailingZeros(factor));
    if (factor < 0n) least += factor * allOnes(width);
    else most += factor * allOnes(width);
  }
  const firstMultiple = least + BigInt.asUintN(bits, -least);
  return trailingZeros(constant % modulus) >= stride && firstMultiple <= most;
}

/** How a node changes from one iteration to the next: by a step that holds modulo 2 ** bits, or in no known way. */
export type Steps = (node: Node) => { step: bigint; bits: number } | undefined;

export class Aliases {
  private readonly ways = [new Forms(false), new Forms(true)];

  /** Of indices in one run of a region. */
  compare(a: Node, b: Node): 'same' | 'different' | 'unknown' {
    if (a === b) return 'same';
    const width = Math.max(a.width, b.width);
    for (const forms of this.ways) {
      const { terms, constant, bits } = within(sum(forms.of(a), forms.of(b), -1n), width);
      if (!canBeZero(constant, [...terms], bits)) return 'different';
      if (bits === width && [...terms.values()].every((factor) => trailingZeros(factor) >= bits)) return 'same';
    }
    return 'unknown';
  }

  /** What `next` adds to `current`, if that is a constant. */
  stepBetween(current: Node, next: Node): ReturnType<Steps> {
    const { terms, constant, bits } = within(sum(this.ways[1].of(next), term(current), -1n), current.width);
    return terms.size === 0 ? { step: constant, bits } : undefined;
  }

  /** Whether `later`, that many iterations on, can be what `earlier` was. */
  canMeet(earlier: Node, later: Node, distance: number, steps: Steps): boolean {
    return this.ways.every((forms) => {
      const [first, second] = [forms.of(earlier), forms.of(later)];
      const difference = within(sum(second, first, -1n), Math.max(earlier.width, later.width));
      let { constant, bits } = difference;
      const free = [...difference.terms].filter(([node]) => steps(node));
      for (const [node, factor] of first.terms) if (!steps(node)) free.push([node, -factor]);
      for (const [node, factor] of second.terms) {
        const change = steps(node);
        if (!change) free.push([node, factor]);
        constant += factor * (change?.step ?? 0n) * BigInt(distance);
        bits = Math.min(bits, (change?.bits ?? bits) + trailingZeros(factor));
      }
      return canBeZero(constant, free, bits);
    });
  }
}
