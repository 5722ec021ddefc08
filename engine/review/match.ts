// Takes two versions of a structure; gives which nodes and links of the first are which of the second. A node that was
// renamed is known by its links, or by its place among the declarations. What is in doubt is left unpaired.
import { append } from '../base/groups.ts';
import { pairBy } from './pairs.ts';
import { WORK_KEYS } from './result.ts';
import type { Link, Node, Structure } from './structure.ts';

export interface Matching {
  nodes: Map<Node, Node>;
  links: Map<Link, Link>;
}

type Pairs = Map<Node, Node>;
type Naming = (name: string) => string;

const keyOf = (...fields: unknown[]): string => JSON.stringify(fields);
const unchanged: Naming = (name) => name;
const linkKey = ({ ends, shape }: Link, named: Naming): string => keyOf(ends.map(named), shape);

/** The names that the first version's nodes have in the second. One that is gone gets a name that nothing has. */
export function namingBy(before: Structure, pairs: Pairs): Naming {
  const names = new Map(before.nodes.map((node) => [node.name, pairs.get(node)?.name ?? `\0${node.name}`]));
  return (name) => names.get(name) ?? name;
}

/** For each node with links, those links in words that call the node itself `@` and the others as `named` does. */
function surroundings({ links }: Structure, named: Naming): Map<string, string[]> {
  const around = new Map<string, string[]>();
  for (const link of links) {
    for (const own of new Set(link.ends))
      append(
        around,
        own,
        linkKey(link, (end) => (end === own ? '@' : named(end))),
      );
  }
  for (const list of around.values()) list.sort();
  return around;
}

function pairBySurroundings(pairs: Pairs, sides: Structure[], namings: Naming[]): void {
  const [first, second] = sides.map((side, at) => {
    const around = surroundings(side, namings[at]);
    return ({ name, sort }: Node) => (around.has(name) ? keyOf(sort, around.get(name)) : undefined);
  });
  pairBy(pairs, sides[0].nodes, sides[1].nodes, first, second);
}

/** Names for both sides in which a paired node has its later name, and any other only its kind. */
function knownNames(pairs: Pairs, before: Structure, after: Structure): Naming[] {
  const taken = new Set(pairs.values());
  return [
    new Map(before.nodes.map((node) => [node.name, pairs.get(node)?.name ?? `?${node.sort}`])),
    new Map(after.nodes.map((node) => [node.name, taken.has(node) ? node.name : `?${node.sort}`])),
  ].map((names) => (name) => names.get(name) ?? name);
}

/** A declaration in the same place under another name is the same node, unless its links say otherwise. */
function pairByPlace(pairs: Pairs, before: Structure, after: Structure): void {
  const taken = new Set(pairs.values());
  const placesIn = (nodes: Node[], pairedName: (node: Node) => string | undefined): Map<Node, string> => {
    let last = '';
    return new Map(
      nodes.map((node) => {
        last = pairedName(node) ?? last;
        return [node, keyOf(last, node.sort)];
      }),
    );
  };
  const first = placesIn(before.nodes, (node) => pairs.get(node)?.name);
  const second = placesIn(after.nodes, (node) => (taken.has(node) ? node.name : undefined));
  const guesses = new Map(pairs);
  pairBy(
    guesses,
    before.nodes,
    after.nodes,
    (node) => first.get(node),
    (node) => second.get(node),
  );
  const namings = knownNames(pairs, before, after);
  const [earlier, later] = [before, after].map((side, at) => surroundings(side, namings[at]));
  const isOnlyNew = after.nodes.length === pairs.size + 1;
  for (const [node, guess] of guesses) {
    if (pairs.has(node)) continue;
    const [had, has] = [earlier.get(node.name) ?? [], new Set(later.get(guess.name))];
    const shared = new Set(had.filter((link) => has.has(link))).size;
    const keepsLinks =
      2 * shared > had.length || (isOnlyNew && shared > 0 && (2 * shared === had.length || shared === has.size));
    // While a new name is being typed, the links still have the old one.
    const isRetyped = node.detail === guess.detail && (after.undeclared?.has(node.name) || had.length + has.size === 0);
    if (keepsLinks || isRetyped) pairs.set(node, guess);
  }
}

function completed(pairs: Pairs, before: Structure, after: Structure): Pairs {
  pairBy(pairs, before.nodes, after.nodes, ({ name }) => name);
  if (pairs.size === before.nodes.length || pairs.size === after.nodes.length) return pairs;
  pairBySurroundings(pairs, [before, after], knownNames(pairs, before, after));
  pairByPlace(pairs, before, after);
  return pairs;
}

function keptLinks(pairs: Pairs, before: Structure, after: Structure): Link[] {
  const [named, there] = [namingBy(before, pairs), new Set(after.links.map((link) => linkKey(link, unchanged)))];
  return before.links.filter((link) => there.has(linkKey(link, named)));
}

/** Names come first, unless they were swapped or handed on: then another pairing keeps all the links that they do, and more. */
function matchWritten(before: Structure, after: Structure): Pairs {
  const byName = completed(new Map(), before, after);
  const kept = keptLinks(byName, before, after);
  if (kept.length === Math.min(before.links.length, after.links.length)) return byName;
  const byShape: Pairs = new Map();
  pairBySurroundings(byShape, [before, after], knownNames(byShape, before, after));
  const isAligned =
    before.nodes.length === after.nodes.length && before.nodes.every(({ sort }, at) => sort === after.nodes[at].sort);
  const byOrder: Pairs = new Map(isAligned ? before.nodes.map((node, at) => [node, after.nodes[at]]) : []);
  const isBetter = (pairs: Pairs): boolean => {
    const own = new Set(keptLinks(pairs, before, after));
    return own.size > kept.length && kept.every((link) => own.has(link));
  };
  return [byOrder, completed(byShape, before, after)].find(isBetter) ?? byName;
}

function matchGenerated(before: Structure, after: Structure): Pairs {
  const pairs: Pairs = new Map();
  pairBy(pairs, before.nodes, after.nodes, (node) => keyOf(node.name, WORK_KEYS.work(node)));
  for (const key of Object.values(WORK_KEYS)) pairBy(pairs, before.nodes, after.nodes, key);
  return completed(pairs, before, after);
}

function matchLinks(before: Structure, after: Structure, named: Naming): Map<Link, Link> {
  const pairs = new Map<Link, Link>();
  const by = (key: (link: Link, naming: Naming) => string | undefined): void =>
    pairBy(
      pairs,
      before.links,
      after.links,
      (link) => key(link, named),
      (link) => key(link, unchanged),
    );
  // A table may have the same row twice, so equal links are paired in their order.
  const equals = new Map<string, Link[]>();
  for (const link of after.links.toReversed()) append(equals, keyOf(linkKey(link, unchanged), link.detail), link);
  for (const link of before.links) {
    const equal = equals.get(keyOf(linkKey(link, named), link.detail))?.pop();
    if (equal) pairs.set(link, equal);
  }
  by(linkKey);
  by(({ ends }, naming) => keyOf(ends.map(naming)));
  by(({ ends, shape, pin }, naming) => (pin === undefined ? keyOf(naming(ends[0]), shape) : undefined));
  by(({ ends, shape, pin }, naming) => keyOf(naming(ends[ends.length - 1]), pin ?? shape));
  return pairs;
}

export function matchStructures(before: Structure, after: Structure): Matching {
  const isGenerated = !before.undeclared && !after.undeclared;
  const nodes = isGenerated ? matchGenerated(before, after) : matchWritten(before, after);
  return { nodes, links: matchLinks(before, after, namingBy(before, nodes)) };
}
