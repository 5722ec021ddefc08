// Takes a row's control values and its tags; gives the transfers that the row really makes. The control values decide:
// a tag is believed only while they, and the datapath, still do what it says.
import type { StateMachine, Tag } from '../../../fsm/model.ts';
import { type Controls, fieldsOf, type TransferTag, transfersTagged } from './format.ts';
import type { Wiring } from './wiring.ts';

export interface RowTransfer {
  /** What to write down for it. */
  tag: TransferTag;
  /** What to call it. On a changed datapath that is never the tag's own text, since the same path may now do otherwise. */
  text: string;
  kind: 'store' | 'show' | 'test';
  /** The controls on its path that have no value. */
  open: string[];
}

export interface RowTransfers {
  transfers: RowTransfer[];
  /** The tags that are no longer true. */
  stale: TransferTag[];
}

export interface RowFacts {
  controls: Controls;
  tags: Tag[];
  /** The conditions that it tests. */
  tested: string[];
  /** Outputs that it counts as showing, if their paths are set. */
  shown?: string[];
}

export const isForDatapath = ({ tags }: StateMachine, { digest }: Wiring): boolean =>
  fieldsOf(tags, 'datapath')?.[0] === digest;

/** Synthesis leaves open the paths of bits that it has no use for, so a tag may name less than the whole path. */
function isTrue(wiring: Wiring, { target, needs, parts, wires }: TransferTag, { controls, tested }: RowFacts): boolean {
  const isGiven = ([control, value]: [string, bigint]): boolean =>
    (controls.get(control) ?? (wiring.points.get(control)?.enable ? 0n : undefined)) === value;
  if (![...needs].every(isGiven) || wiring.enableOf(target, needs) !== wiring.enableOf(target, controls)) return false;
  if (wiring.network.statuses.has(target) && !tested.includes(target)) return false;
  const path = wiring.pathTo(target, needs);
  if (!path || (wires.length === 0 && path.wires.length > 0)) return false;
  const lacksControl = path.open.some((control) => wiring.points.get(control)?.part === target && !isRead(control));
  const isOnPath = wires.every((wire) => path.wires.includes(wire)) && parts.every((part) => path.parts.includes(part));
  return isOnPath && !lacksControl;
}

const isRead = (control: string): boolean => /\.read_address\d+$/.test(control);

export function transfersIn(wiring: Wiring, row: RowFacts, isSameDatapath: boolean): RowTransfers {
  const { statuses, outputs } = wiring.network;
  const kindOf = (target: string): RowTransfer['kind'] =>
    statuses.has(target) ? 'test' : outputs.has(target) ? 'show' : 'store';
  const tagged = transfersTagged(row.tags);
  const believed = new Set(tagged.filter((tag) => isTrue(wiring, tag, row)));
  const covered = new Set([...believed].map(({ target }) => target));
  const described = (target: string): RowTransfer[] => {
    const path = covered.has(target) ? undefined : wiring.pathTo(target, row.controls);
    covered.add(target);
    // An output whose path is left open shows nothing that matters.
    if (!path || (kindOf(target) === 'show' && path.open.length > 0)) return [];
    return [{ tag: path, text: path.text, kind: kindOf(target), open: path.open }];
  };
  const fromTags = tagged.flatMap((tag): RowTransfer[] => {
    const { target, needs } = tag;
    if (!believed.has(tag)) {
      const now = kindOf(target) === 'test' && !row.tested.includes(target) ? [] : described(target);
      // The same transfer by another path, as through a renamed part, still comes from the same line.
      return now.map((made) => (made.text === tag.text ? { ...made, tag: { ...made.tag, place: tag.place } } : made));
    }
    const text = isSameDatapath ? tag.text : (wiring.pathTo(target, needs)?.text ?? tag.text);
    return [{ tag, text, kind: kindOf(target), open: [] }];
  });
  const untagged = [...row.tested, ...wiring.enabledBy(row.controls), ...(row.shown ?? [])].flatMap(described);
  return { transfers: [...fromTags, ...untagged], stale: tagged.filter((tag) => !believed.has(tag)) };
}

/** The first control of which two transfers need different values. */
export function clashOf(one: TransferTag, other: TransferTag): string | undefined {
  const clash = [...one.needs].find(([control, value]) => (other.needs.get(control) ?? value) !== value);
  if (!clash) return undefined;
  const [control, value] = clash;
  return `\`${one.text}\` needs ${control} = ${value}, but \`${other.text}\` needs ${other.needs.get(control)}`;
}
