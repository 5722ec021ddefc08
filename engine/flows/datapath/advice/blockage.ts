// Finds out why an action could not be planned: the value that cannot reach a pin, or the operation that no unit does.
import { present } from '../../../base/diagnostics.ts';
import type { Piece, Pin } from '../../../front/dp/model.ts';
import type { WrittenPiece } from '../../../front/dp/text.ts';
import { type Action, startsOf } from '../plan/actions.ts';
import type { Contents } from '../route/contents.ts';
import type { Derivation, Need } from '../route/derivations.ts';
import type { Bank, Node } from '../route/network.ts';
import { isRelation } from '../values/algebra.ts';
import { directForms } from '../values/identities.ts';
import { type Atom, type Bit, indexOf, isAtomBit, ONE, type Pattern } from '../values/words.ts';
import { wholePin } from './edits.ts';

export interface Blockage {
  /** The value cannot be carried to the pin, or cannot be made at all. */
  kind: 'unreachable' | 'unmade';
  pattern: Pattern;
  /** Absent for a condition, which any status would serve. */
  sink?: Pin;
  /** Where a wire to the pin could start. */
  sources: Piece[][];
  /** The operation that is held up. */
  culprit?: Atom;
}

const MOST_BLOCKAGES = 16;
const WAYS_FOLLOWED = 4;

/** Each wanted pattern with its pin. For a test, the condition itself and its opposite, on no status in particular. */
function wantsOf(contents: Contents, action: Action): Partial<Need>[] {
  if (action.kind !== 'test') return startsOf(contents, action).at(-1)?.needs ?? [{ pattern: action.pattern }];
  const reachable = startsOf(contents, action).some(
    ({ needs }) => contents.cost(needs[0].pattern, needs[0].node) < Infinity,
  );
  return reachable ? [] : action.probes.slice(0, 2).map(({ pattern }) => ({ pattern }));
}

/** The most likely first. Empty if each value could get there on its own, so that they only get in one another's way. */
export function blockagesOf(contents: Contents, actions: Action[]): Blockage[] {
  const { values } = contents.derivations;
  const found: Blockage[] = [];
  const seen = new Set<string>();
  const isBlocked = ({ pattern, node }: Need): boolean => contents.cost(pattern, node) === Infinity;
  const visit = (pattern: Pattern, node: Node | undefined, outer: Pin | undefined, waiting: Atom | undefined): void => {
    const key = `${pattern.id} ${node?.id}`;
    if (found.length >= MOST_BLOCKAGES || seen.has(key) || (node && !isBlocked({ pattern, node }))) return;
    seen.add(key);
    const sink = node?.sink ?? outer;
    const sources = sourcesOf(contents, pattern);
    const whole = values.wholeAtom(pattern) ?? [...values.piecesOf(pattern).keys()].find((atom) => 'operands' in atom);
    const culprit = whole && 'operands' in whole && whole.generation === 0 ? whole : waiting;
    const all = contents.derivations.of(pattern).filter((way) => contents.allows(way));
    // The wires that could rearrange a result are beside the point while it cannot be computed.
    const computing = all.filter(
      ({ node }) => node.kind === 'operator' && (node.width === 1) === (pattern.bits.length === 1),
    );
    const ways =
      whole === values.wholeAtom(pattern) && whole && 'operands' in whole && computing.length > 0 ? computing : all;
    const blockedIn = (way: Derivation): number => way.needs.filter(isBlocked).length;
    if (sources.length > 0) found.push({ kind: 'unreachable', pattern, sink, sources, culprit: waiting });
    if (sources.length > 0 && contents.holdersOf(pattern).length > 0) return;
    // Identities may lead far from the source, where the plain cause is that no unit does the operation.
    const lacking =
      sources.length === 0 &&
      whole === values.wholeAtom(pattern) &&
      whole !== undefined &&
      isLacking(contents, whole, ways);
    if (lacking) found.push({ kind: 'unmade', pattern, sink, sources, culprit });
    if (lacking && whole.kind !== 'mul') return;
    const before = found.length;
    for (const way of ways.toSorted((a, b) => blockedIn(a) - blockedIn(b)).slice(0, WAYS_FOLLOWED)) {
      for (const need of way.needs) visit(need.pattern, need.node, sink, culprit);
    }
    if (sources.length === 0 && !lacking && found.length === before)
      found.push({ kind: 'unmade', pattern, sink, sources, culprit });
  };
  for (const { pattern, node } of actions.flatMap((action) => wantsOf(contents, action))) {
    if (pattern) visit(pattern, node, undefined, undefined);
  }
  return found;
}

function isLacking({ derivations: { values, fabric } }: Contents, atom: Atom, ways: Derivation[]): boolean {
  if (isRelation(atom.kind)) return !ways.some(({ node }) => node.kind === 'operator' && node.width === 1);
  const forms = directForms(values, atom);
  return forms.length > 0 && !forms.some(({ operator }) => fabric.operators.has(operator));
}

const readPin = ({ kind, part }: Bank): Pin => ({ part, pin: kind === 'regfile' ? 'q0' : 'q' });

/** The pins that can give the pattern now, or after steps that work. */
export function sourcesOf(contents: Contents, pattern: Pattern): Piece[][] {
  const { fabric } = contents.derivations;
  const held = contents.holdersOf(pattern).map(({ bank }) => wholePin(readPin(bank), bank.width));
  const made = contents.derivations
    .of(pattern)
    .filter((way) => contents.costOfWay(way) < Infinity)
    .flatMap(({ node }): Piece[][] => {
      if (node.wire !== undefined) return [fabric.network.datapath.wires[node.wire].source];
      if (node.kind === 'bank') return [wholePin(readPin(node.bank), node.width)];
      const gives = (end: Node): boolean =>
        end.part === node.part && fabric.distances.between(node, end, pattern.bits.length) === 0;
      return fabric.network.nodes.flatMap((end) => (end.source && gives(end) ? [wholePin(end.source, end.width)] : []));
    });
  const gathered = held.length === 0 ? gatheredFrom(contents, pattern) : undefined;
  return [...held, ...made, ...(gathered ? [gathered] : [])];
}

/** The pattern as slices of registers and inputs, and literals, if all its bits are at hand. */
function gatheredFrom(contents: Contents, { bits }: Pattern): Piece[] | undefined {
  const pieces: WrittenPiece[] = [];
  for (const bit of bits) {
    const [last] = pieces;
    const place = isAtomBit(bit) ? placeOf(contents, bit) : undefined;
    if (isAtomBit(bit) && !place) return undefined;
    if (place && last?.kind === 'pin' && last.pin.part === place.pin.part && last.low + last.width === place.low) {
      pieces[0] = { ...last, width: last.width + 1, sliced: last.width + 1 < place.of };
    } else if (place) pieces.unshift({ kind: 'pin', pin: place.pin, low: place.low, width: 1, sliced: place.of > 1 });
    else if (last?.kind !== 'literal') pieces.unshift({ kind: 'literal', value: BigInt(bit === ONE), width: 1 });
    else
      pieces[0] = {
        kind: 'literal',
        value: last.value | (BigInt(bit === ONE) << BigInt(last.width)),
        width: last.width + 1,
      };
  }
  return pieces;
}

function placeOf(contents: Contents, bit: Bit): { pin: Pin; low: number; of: number } | undefined {
  const { values, fabric } = contents.derivations;
  const holding = contents.holdings.find(({ bank, pattern }) => bank.kind !== 'ram' && pattern.bits.includes(bit));
  if (holding) return { pin: readPin(holding.bank), low: holding.pattern.bits.indexOf(bit), of: holding.bank.width };
  const atom = values.atomOf(bit);
  const input = fabric.network.nodes.find(
    (node) => atom.kind === 'input' && node.kind === 'input' && node.port === atom.name && node.source,
  );
  return input && { pin: present(input.source, 'a port'), low: indexOf(bit), of: input.width };
}
