// The things that a cycle can be asked to do, the ways to begin routing each, and the transfer that a route makes of them.
import { type Position, present } from '../../../base/diagnostics.ts';
import { controlKey } from '../../../front/dp/parts.ts';
import type { Cell, Contents } from '../route/contents.ts';
import { type ArrayPlace, isZero, type Need } from '../route/derivations.ts';
import { OPERATING } from '../route/distances.ts';
import { type Bank, inputsOf, type Node } from '../route/network.ts';
import { type Leaf, leavesOf, type Opening, type Route, type Visit } from '../route/search.ts';
import type { TransferNote } from '../state-table.ts';
import { describe, plainName } from '../values/describe.ts';
import type { Probe } from '../values/identities.ts';
import { constantValue, type Pattern, type Word } from '../values/words.ts';
import type { Settings, Showing, Transfer } from './transfer.ts';

export type Action = {
  position: Position;
} /** Without `cell`, any free cell of the bank will do. `name` is the variable that lives there. */ & (
  | { kind: 'fill'; pattern: Pattern; bank: Bank; cell?: number; name?: string; fence?: boolean }
  | { kind: 'store'; pattern: Pattern; memory: string; place: ArrayPlace; index: Word }
  | { kind: 'show'; pattern: Pattern; port: string }
  | { kind: 'test'; probes: Probe[] }
);

/** How one action is begun. */
export interface Start {
  needs: Need[];
  /** The enables, by role. */
  enables: Record<string, bigint>;
  /** The RAM cell that it reads. */
  word?: number;
  test?: Probe & { status: string };
}

const WRITE = { write: 1n, read: 0n };
const READ = { write: 0n, read: 1n };

export function startsOf(contents: Contents, action: Action): Start[] {
  const { derivations } = contents;
  const { outputs, statuses } = derivations.fabric.network;
  switch (action.kind) {
    case 'fill':
      return fillStarts(contents, action);
    case 'store': {
      const { place, pattern, index, position } = action;
      derivations.values.position = position;
      derivations.values.generation = 0;
      return [{ needs: [...dataNeed(place.bank, pattern), ...derivations.addressOf(place, index)], enables: WRITE }];
    }
    case 'show':
      return [
        {
          needs: [{ pattern: action.pattern, node: present(outputs.get(action.port), action.port).node }],
          enables: {},
        },
      ];
    case 'test':
      return action.probes.flatMap((probe) =>
        [...statuses].map(([status, node]) => ({
          needs: [{ pattern: probe.pattern, node }],
          enables: {},
          test: { ...probe, status },
        })),
      );
  }
}

const dataNeed = (bank: Bank, pattern: Pattern): Need[] => [{ pattern, node: present(bank.data, `${bank.part}.d`) }];

function fillStarts(contents: Contents, { pattern, bank, cell }: Extract<Action, { kind: 'fill' }>): Start[] {
  const { derivations } = contents;
  const { values } = derivations;
  const addressOf = (words: Bank, id: number): Need[] =>
    derivations.addressOf({ bank: words, base: id - words.first, depth: 1, length: words.width }, values.number(0n));
  switch (bank.kind) {
    case 'reg': {
      const load = { needs: dataNeed(bank, pattern), enables: { load: 1n } };
      return bank.clear && isZero(pattern) ? [{ needs: [], enables: { clear: 1n } }, load] : [load];
    }
    case 'regfile':
      return [{ needs: dataNeed(bank, pattern), enables: { write: 1n } }];
    case 'ram':
      return [{ needs: [...dataNeed(bank, pattern), ...addressOf(bank, present(cell, 'a RAM word'))], enables: WRITE }];
    case 'latch': {
      const kept = contents.holdersOf(pattern).filter((holding) => holding.bank === bank.twin);
      const loads = derivations.of(pattern).filter((way) => way.node === bank.node && contents.allows(way));
      return [
        ...kept.map((holding) => ({ needs: addressOf(holding.bank, holding.id), enables: READ, word: holding.id })),
        ...loads.map(({ needs, load }) => {
          const place = present(derivations.arrays.get(load?.name ?? ''), 'an array');
          return { needs, enables: READ, word: place.bank.first + place.base };
        }),
      ];
    }
  }
}

/** Every combination of one start for each action. */
export function openingsOf(contents: Contents, actions: Action[]): Opening<Start[]>[] {
  const combinations = actions.reduce<Start[][]>(
    (partial, action) => startsOf(contents, action).flatMap((start) => partial.map((starts) => [...starts, start])),
    [[]],
  );
  // A clear leaves the wires free for others.
  const costOf = (starts: Start[]): number => OPERATING * starts.filter(({ needs }) => needs.length > 0).length;
  return combinations.map((starts) => ({ needs: starts.map(({ needs }) => needs), cost: costOf(starts), tag: starts }));
}

export const wordName = ({ id, bank }: Cell): string => {
  if (bank.kind === 'latch') return `${bank.part}.q`;
  return bank.kind === 'reg' ? bank.part : `${bank.part}[${id - bank.first}]`;
};

/** The settings of the route's choices and fields, and of the read ports whose cells are known. */
export function settingsOf(contents: Contents, route: Route<unknown>, visits: Visit[]): Map<string, bigint> {
  const settings = new Map<string, bigint>();
  const latest = (node: Node): Pattern =>
    present(
      route.visits.find((visit) => visit.node === node),
      'a visit',
    ).pattern;
  for (const { node, value } of visits) {
    if (node.kind === 'choice' && node.control && value !== undefined) settings.set(node.control, value);
    if (node.kind === 'field') settings.set(node.control, constantValue(latest(node)));
    if (node.kind === 'port' && node.control) {
      const holder = contents.holderIn(node.bank, latest(node));
      if (holder) settings.set(node.control, BigInt(holder.id - node.bank.first));
    }
  }
  return settings;
}

export function cellsRead(contents: Contents, leaves: Leaf[]): number[] {
  return leaves.flatMap(
    ({ bank, pattern }) => contents.holderIn(bank, pattern)?.id ?? (bank.size === 1 ? bank.first : []),
  );
}

const readsInput = (visits: Visit[]): boolean => visits.some(({ node }) => node.kind === 'input');

function setWrite(settings: Map<string, bigint>, { enables }: Start, { id, bank }: Cell): void {
  for (const [role, value] of Object.entries(enables)) settings.set(controlKey(bank.part, role), value);
  if (bank.kind === 'regfile' && bank.size > 1)
    settings.set(controlKey(bank.part, 'write_address'), BigInt(id - bank.first));
}

/** The route's leaves must all be in place. `targets` has the cell of each fill. */
export function transferOf(
  contents: Contents,
  actions: Action[],
  route: Route<Start[]>,
  targets: (Cell | undefined)[],
): Transfer {
  const { outputs } = contents.derivations.fabric.network;
  const leaves = leavesOf(route);
  const settings = settingsOf(contents, route, route.visits);
  const reads = [...cellsRead(contents, leaves), ...route.tag.flatMap(({ word }) => word ?? [])];
  const [writes, shows, notes]: [number[], Showing[], TransferNote[]] = [[], [], []];
  for (const [owner, action] of actions.entries()) {
    const visits = route.visits.filter((visit) => visit.owner === owner);
    const target =
      action.kind === 'store'
        ? { id: action.place.bank.first + action.place.base, bank: action.place.bank }
        : targets[owner];
    const needs = actions.length === 1 ? settings : settingsOf(contents, route, visits);
    const note = noteOf(contents, action, route.tag[owner], visits, needs, target);
    notes.push(note);
    if (target) {
      writes.push(target.id);
      setWrite(settings, route.tag[owner], target);
      if (needs !== settings) setWrite(needs, route.tag[owner], target);
    }
    if (action.kind !== 'show') continue;
    writes.push(present(outputs.get(action.port), action.port).cell);
    const own = leaves.filter(({ port }) => visits.some(({ node }) => node === port));
    const value = action.pattern.constant ? constantValue(action.pattern) : undefined;
    shows.push({
      port: action.port,
      settings: settingsOf(contents, route, visits),
      reads: cellsRead(contents, own),
      readsInput: readsInput(visits),
      value,
      note,
    });
  }
  const status = route.tag[0].test?.status;
  return {
    settings,
    reads,
    writes,
    readsInput: readsInput(route.visits),
    fence: actions.some((action) => action.kind === 'show' || (action.kind === 'fill' && action.fence === true)),
    status,
    shows,
    notes,
    links: route.visits.flatMap(({ node, sink }) =>
      sink && node.wire !== undefined && inputsOf(node).every(({ source }) => source)
        ? [{ wire: node.wire, to: sink }]
        : [],
    ),
    key: `${status ?? writes} ${[...settings].sort().join(' ')}`,
  };
}

function noteOf(
  contents: Contents,
  action: Action,
  start: Start,
  visits: Visit[],
  needs: Settings,
  target?: Cell,
): TransferNote {
  const ends = [target?.bank.part, ...visits.flatMap(({ node }) => [node.part, node.sink?.part])];
  return {
    // Most transfers belong to plans that are thrown away, so the text is made only when it is read.
    get text(): string {
      return actionText(contents, action, start, target);
    },
    position: action.position,
    wires: [...new Set(visits.flatMap(({ node }) => node.wire ?? []))],
    parts: [...new Set(ends.filter((part) => part !== undefined))],
    target: action.kind === 'show' ? action.port : (target?.bank.part ?? start.test?.status),
    needs,
  };
}

function actionText(contents: Contents, action: Action, { test }: Start, target?: Cell): string {
  const { values } = contents.derivations;
  if (action.kind === 'test') return `test ${describe(values, present(test, 'a probe').pattern)}`;
  const value = describe(values, action.pattern);
  if (action.kind === 'show') return `${action.port} <= ${value}`;
  if (action.kind === 'store') {
    return `${plainName(action.memory)}[${describe(values, values.pattern(action.index.bits))}] <- ${value}`;
  }
  const cell = wordName(present(target, 'a target'));
  const name = action.name && plainName(action.name);
  return `${name && name.toLowerCase() !== cell.toLowerCase() ? `${name} (${cell})` : cell} <- ${value}`;
}
