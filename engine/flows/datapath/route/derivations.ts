// Where in the datapath a pattern can come into being, and what that takes. Nothing here depends on what the registers
// hold, so the answers are kept for as long as the block and the datapath are.
import type { Operator } from '../../../base/operators.ts';
import { add } from '../values/algebra.ts';
import { deriving } from '../values/identities.ts';
import { disorder, isNearlyInPlace } from '../values/rearrange.ts';
import { type Licence, type Means, type OperatorShape, passingRecipes, recipesFor } from '../values/recipes.ts';
import { ANY, type Atom, type Bit, bitsOf, type Pattern, type Values, type Word } from '../values/words.ts';
import { CYCLE, Distances, givesConstant, OPERATING, PASSING, passesStraight } from './distances.ts';
import { type Bank, inputsOf, type Network, type Node } from './network.ts';

export interface Need {
  pattern: Pattern;
  node: Node;
}

/** The pattern appears at `node` once every need is met. */
export interface Derivation {
  node: Node;
  needs: Need[];
  cost: number;
  /** For a read of an array, which is right only between two of the block's stores. */
  load?: Extract<Atom, { kind: 'load' }>;
}

export interface ArrayPlace {
  bank: Bank;
  base: number;
  depth: number;
  /** How many bits of each word are meaningful. */
  length: number;
}

/** A network with what is worked out from it once. */
export class Fabric {
  readonly network: Network;
  readonly distances: Distances;
  readonly operators: ReadonlySet<Operator>;
  /** The nodes where a pattern can begin or change. */
  readonly makers: Node[];
  /** The banks whose cells can hold variables and temporaries. */
  readonly stores: Bank[];

  constructor(network: Network, identities: boolean) {
    this.network = network;
    this.distances = new Distances(network, identities);
    this.operators = new Set(network.nodes.flatMap((node) => (node.kind === 'operator' ? [node.operator] : [])));
    this.makers = network.nodes.filter((node) =>
      node.kind === 'wiring' ? !passesStraight(node, node.width) : node.kind !== 'choice' && node.kind !== 'port',
    );
    this.stores = network.banks.filter(
      (bank) => bank.kind !== 'latch' && (bank.kind !== 'ram' || this.distances.addressable.has(bank)),
    );
  }
}

/** Past this many patterns for one block, the search has lost its way, and the rest count as out of reach. */
const MOST_PATTERNS = 6000;

export class Derivations {
  readonly values: Values;
  readonly fabric: Fabric;
  readonly arrays: ReadonlyMap<string, ArrayPlace>;
  private readonly means: Means;
  private studied = 0;
  private readonly everywhere: Derivation[][] = [];
  private readonly atNode: Derivation[][][] = [];

  constructor(values: Values, fabric: Fabric, arrays: ReadonlyMap<string, ArrayPlace>, licence: Licence) {
    this.values = values;
    this.fabric = fabric;
    this.arrays = arrays;
    const supplies = ({ bits }: Pattern): boolean =>
      fabric.distances.suppliers.some((node) => node.width >= bits.length && givesConstant(bits, node));
    const stepsByOne = (shifter: OperatorShape, { bits }: Pattern): boolean => {
      const [, pin] = inputsOf(shifter as Node);
      return (
        fabric.distances.toConstant(bits, pin) === Infinity &&
        fabric.distances.toConstant(bitsOf(1n, pin.width), pin) < Infinity
      );
    };
    this.means = { values, licence, operators: fabric.operators, supplies, stepsByOne };
  }

  /** Every way to make the pattern, other than carrying it from a place where it is already. */
  of(pattern: Pattern): Derivation[] {
    if (!this.everywhere[pattern.id] && this.studied++ > MOST_PATTERNS) return [];
    this.everywhere[pattern.id] ??= this.fabric.makers.flatMap((node) =>
      node.kind === 'wiring' && passesStraight(node, pattern.bits.length) ? [] : this.make(pattern, node),
    );
    return this.everywhere[pattern.id];
  }

  /** Every way for a wiring or an operator to give the pattern. */
  at(pattern: Pattern, node: Node): Derivation[] {
    this.atNode[pattern.id] ??= [];
    const known = this.atNode[pattern.id];
    known[node.id] ??= [...this.of(pattern).filter((way) => way.node === node), ...this.carrying(pattern, node)];
    return known[node.id];
  }

  addressOf(place: ArrayPlace, index: Word): Need[] {
    const node = place.bank.address;
    const address = add(this.values, index, this.values.number(BigInt(place.base)));
    return node ? [{ pattern: this.values.low(address, node.width), node }] : [];
  }

  private carrying(pattern: Pattern, node: Node): Derivation[] {
    if (node.kind === 'wiring') {
      const straight = passesStraight(node, pattern.bits.length);
      return straight ? [{ node, needs: [{ pattern, node: node.strands[0].from }], cost: 0 }] : [];
    }
    if (node.kind !== 'operator' || this.means.licence === 'strict' || pattern.bits.length > node.width) return [];
    return passingRecipes(this.values, pattern, node).map((recipe) => onOperands(node, recipe, PASSING));
  }

  private make(pattern: Pattern, node: Node): Derivation[] {
    if (pattern.bits.length > node.width) return [];
    const free = (possible: boolean, cost = 0): Derivation[] => (possible ? [{ node, needs: [], cost }] : []);
    switch (node.kind) {
      case 'field':
        return free(pattern.constant);
      case 'input': {
        const atom = this.values.wholeAtom(pattern);
        return free(atom?.kind === 'input' && atom.name === node.port);
      }
      case 'bank':
        return node.bank.kind === 'latch'
          ? this.loading(pattern, node.bank)
          : free(node.bank.clear && isZero(pattern), CYCLE);
      case 'wiring':
        return this.rewiring(pattern, node);
      case 'operator':
        return recipesFor(this.means, pattern, node).map((recipe) => onOperands(node, recipe, OPERATING));
      default:
        return [];
    }
  }

  private loading(pattern: Pattern, latch: Bank): Derivation[] {
    const load = this.values.wholeAtom(pattern);
    if (load?.kind !== 'load') return [];
    const place = this.arrays.get(load.name);
    if (!place || place.bank !== latch.twin || pattern.bits.length > place.length) return [];
    const needs = deriving(this.values, load, () => this.addressOf(place, load.operands[0]), 0);
    return [{ node: latch.node, needs, cost: CYCLE, load }];
  }

  private rewiring(pattern: Pattern, node: Extract<Node, { kind: 'wiring' }>): Derivation[] {
    const wanted = splitAlong(pattern.bits, node);
    if (!wanted) return [];
    const needs = [...wanted].map(([from, bits]) => ({ pattern: this.values.pattern(bits), node: from }));
    // A wire may lead away from order once, as when a status taps a register's top bit, but only from a tidy pattern.
    const mayDetour = node.wire !== undefined && (pattern.bits.length === 1 || this.means.licence === 'wide');
    const tidy = mayDetour && (pattern.bits.length === 1 || this.values.wholeAtom(pattern) !== undefined);
    const level = disorder(pattern);
    const nearer = (need: Need): boolean =>
      need.pattern === pattern || isWiredConstant(need) || disorder(need.pattern) < level;
    // A one-place shifter is stepped many times over only for want of a better one.
    const stepping =
      node.wire === undefined &&
      !(this.means.licence === 'wide' && isNearlyInPlace(pattern)) &&
      this.fabric.operators.has('shl') &&
      this.fabric.operators.has('shr');
    if (
      stepping &&
      !needs.every(
        (need) => need.pattern.constant || need.pattern.bits.length === 1 || this.values.isSpelled(need.pattern),
      )
    )
      return [];
    return tidy || needs.every(nearer) ? [{ node, needs, cost: 1 }] : [];
  }
}

const isWiredConstant = ({ pattern, node }: Need): boolean => pattern.constant && givesConstant(pattern.bits, node);

export const isZero = (pattern: Pattern): boolean => pattern.bits.every((bit) => bit <= 0);

function onOperands(node: Extract<Node, { kind: 'operator' }>, recipe: Pattern[], cost: number): Derivation {
  return { node, needs: recipe.map((pattern, i) => ({ pattern, node: node.operands[i] })), cost };
}

/** What each node behind the wiring must give, unless the wiring's own bits rule the pattern out. */
function splitAlong(bits: Bit[], { strands, fixed }: Extract<Node, { kind: 'wiring' }>): Map<Node, Bit[]> | undefined {
  if (bits.some((bit, i) => bit !== ANY && fixed[i] !== ANY && fixed[i] !== bit)) return undefined;
  const wanted = new Map<Node, Bit[]>();
  for (const { from, fromLow, low, width } of strands) {
    for (let i = 0; i < width && low + i < bits.length; i++) {
      const bit = bits[low + i];
      if (bit === ANY) continue;
      const there = wanted.get(from) ?? new Array<Bit>(from.width).fill(ANY);
      if (there[fromLow + i] !== ANY && there[fromLow + i] !== bit) return undefined;
      there[fromLow + i] = bit;
      wanted.set(from, there);
    }
  }
  return wanted;
}
