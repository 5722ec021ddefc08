// Path search. Given patterns wanted on some nodes in one cycle, it lists the settings of the datapath that give them
// all at once, cheapest first (A*). A route ends at inputs, constants and read ports; a register that does not hold
// what the route wants of it yet adds the cost of filling it in an earlier cycle.
import { Heap } from '../../../base/heap.ts';
import type { Pin } from '../../../front/dp/model.ts';
import type { Pattern } from '../values/words.ts';
import type { Contents } from './contents.ts';
import type { Need } from './derivations.ts';
import { passesStraight } from './distances.ts';
import { type Bank, inputsOf, type Node } from './network.ts';

/** One way to begin: what is wanted where, on behalf of each of several actions. */
export interface Opening<Tag> {
  needs: Need[][];
  cost: number;
  tag: Tag;
}

/** One node of a route. */
export interface Visit {
  node: Node;
  /** The action that it serves. */
  owner: number;
  /** For a field or a read port, all that has been asked of it so far. */
  pattern: Pattern;
  /** For a choice, its control value. */
  value?: bigint;
  /** The pin that it feeds. */
  sink?: Pin;
  previous?: Visit;
}

export interface Route<Tag> {
  tag: Tag;
  cost: number;
  /** The latest first. */
  visits: Visit[];
}

/** Counts the steps of a search, so that its effort does not depend on the machine. */
export interface Effort {
  left: number;
}

/** The extra cost of filling the bank with the pattern first; infinite if that is ruled out. */
export type FillPenalty = (bank: Bank, pattern: Pattern) => number;

interface Open extends Need {
  owner: number;
  sink?: Pin;
  estimate: number;
  rest?: Open;
}

interface Partial<Tag> {
  tag: Tag;
  cost: number;
  open?: Open;
  trail?: Visit;
}

const STEPS_PER_SEARCH = 1500;
const REGISTERS_TRIED = 3;

export class RouteSearch<Tag> {
  private readonly contents: Contents;
  private readonly penalty: FillPenalty;
  private readonly effort: Effort;
  private readonly heap = new Heap<Partial<Tag>>();
  private steps = 0;

  constructor(contents: Contents, openings: Opening<Tag>[], penalty: FillPenalty, effort: Effort) {
    this.contents = contents;
    this.penalty = penalty;
    this.effort = effort;
    for (const { needs, cost, tag } of openings.toReversed()) {
      let partial: Partial<Tag> = { tag, cost };
      for (const [owner, wanted] of needs.entries()) partial = this.opened(partial, wanted, owner);
      this.push(partial);
    }
  }

  /** The next route, unless it would cost more than `limit`. */
  next(limit = Infinity): Route<Tag> | undefined {
    while (this.steps++ < STEPS_PER_SEARCH && this.effort.left-- > 0) {
      const partial = this.heap.pop();
      if (!partial) break;
      if (partial.cost > limit) {
        this.push(partial);
        break;
      }
      if (partial.open) this.expand(partial, partial.open);
      else return { tag: partial.tag, cost: partial.cost, visits: listed(partial.trail) };
    }
    return undefined;
  }

  private push(partial: Partial<Tag>): void {
    if (partial.cost < Infinity) this.heap.push(partial.cost, partial);
  }

  private opened({ tag, cost, open, trail }: Partial<Tag>, needs: Need[], owner: number, sink?: Pin): Partial<Tag> {
    const partial = { tag, cost, open, trail };
    for (let i = needs.length - 1; i >= 0; i--) {
      const { pattern, node } = needs[i];
      const estimate = this.contents.cost(pattern, node);
      partial.cost += estimate;
      partial.open = { pattern, node, owner, sink: node.sink ?? sink, estimate, rest: partial.open };
    }
    return partial;
  }

  private expand(partial: Partial<Tag>, { node, pattern, owner, sink, estimate, rest }: Open): void {
    const { contents } = this;
    const advance = (cost: number, needs: Need[], seen: Pattern, value?: bigint): void => {
      const trail = { node, owner, pattern: seen, value, sink, previous: partial.trail };
      this.push(
        this.opened({ tag: partial.tag, cost: partial.cost - estimate + cost, open: rest, trail }, needs, owner, sink),
      );
    };
    if (node.kind === 'choice') {
      const chosen = node.control === undefined ? undefined : settingOf(partial.trail, node.control);
      const options =
        chosen === undefined
          ? this.worthTrying(node.options, pattern, partial.trail)
          : node.options.filter(({ value }) => value === chosen);
      for (const { value, from } of options.toReversed()) advance(0, [{ pattern, node: from }], pattern, value);
    } else if (node.kind === 'field' || node.kind === 'port') {
      const earlier = askedOf(partial.trail, node);
      const merged = earlier ? contents.derivations.values.merge(earlier, pattern) : pattern;
      if (merged) advance(this.leafCost(node, merged) - (earlier ? this.leafCost(node, earlier) : 0), [], merged);
    } else {
      const ways = contents.derivations.at(pattern, node);
      for (let i = ways.length - 1; i >= 0; i--)
        if (contents.allows(ways[i])) advance(ways[i].cost, ways[i].needs, pattern);
    }
  }

  /** Among many registers that would each have to be filled first, a few are as good as all. */
  private worthTrying<Option extends { from: Node }>(options: Option[], pattern: Pattern, trail?: Visit): Option[] {
    if (options.length <= REGISTERS_TRIED) return options;
    const fills = options.flatMap((option) => {
      const [port] =
        option.from.kind === 'wiring' && passesStraight(option.from, pattern.bits.length) ? inputsOf(option.from) : [];
      const isEmpty = port?.kind === 'port' && port.bank.kind === 'reg' && !this.contents.holderIn(port.bank, pattern);
      return isEmpty && !askedOf(trail, port) ? [{ option, port }] : [];
    });
    if (fills.length <= REGISTERS_TRIED) return options;
    const priced = fills.map(({ option, port }) => ({
      option,
      cost: Math.min(Number.MAX_VALUE, this.leafCost(port, pattern)),
    }));
    const dropped = new Set(
      priced
        .sort((a, b) => a.cost - b.cost)
        .slice(REGISTERS_TRIED)
        .map(({ option }) => option),
    );
    return options.filter((option) => !dropped.has(option));
  }

  private leafCost(node: Node, pattern: Pattern): number {
    if (node.kind !== 'port' || this.contents.holderIn(node.bank, pattern)) return 0;
    return this.contents.cost(pattern, node) + this.penalty(node.bank, pattern);
  }
}

function settingOf(trail: Visit | undefined, control: string): bigint | undefined {
  for (let visit = trail; visit; visit = visit.previous) {
    if (visit.node.kind === 'choice' && visit.node.control === control) return visit.value;
  }
  return undefined;
}

function askedOf(trail: Visit | undefined, node: Node): Pattern | undefined {
  for (let visit = trail; visit; visit = visit.previous) if (visit.node === node) return visit.pattern;
  return undefined;
}

function listed(trail: Visit | undefined): Visit[] {
  const visits: Visit[] = [];
  for (let visit = trail; visit; visit = visit.previous) visits.push(visit);
  return visits;
}

/** What a route reads from storage. */
export interface Leaf {
  bank: Bank;
  pattern: Pattern;
  port: Node;
}

export function leavesOf({ visits }: Route<unknown>): Leaf[] {
  const leaves: Leaf[] = [];
  for (const { node, pattern } of visits) {
    if (node.kind === 'port' && !leaves.some(({ port }) => port === node))
      leaves.push({ bank: node.bank, pattern, port: node });
  }
  return leaves.reverse();
}
