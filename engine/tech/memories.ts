// Memories as nets. A RAM is a few nets for each port, whatever its depth. A ROM is a table, built once for each address.
import { present } from '../base/diagnostics.ts';
import { append } from '../base/groups.ts';
import type { Memory } from '../rtl/design.ts';
import type { Codes } from './codes.ts';
import { costOf } from './library.ts';
import { constantWord, FREE, type Net, type Netlist, type Word } from './netlist.ts';
import { lowerTable, type Row } from './tables.ts';

export interface Store {
  memory: Memory;
  /** One net for all its flip-flops. A ROM has none. */
  cells?: Net;
  /** A ROM's contents, once it has been read. */
  table?: { rows: Row[]; values: Set<bigint> };
}

interface Context {
  netlist: Netlist;
  codes: Codes;
}

/** The cells start with no area: each word is paid for once a write can reach it. */
export function declareCells(netlist: Netlist, store: Store): void {
  store.cells ??= netlist.inMemory(() => netlist.add({ area: 0, delay: costOf('flipFlop').delay }));
}

/** A decoder, and a multiplexer before each flip-flop. */
export function lowerWrite({ netlist, codes }: Context, store: Store, guards: Net[], address: Word, value: Word): void {
  const cells = present(store.cells, 'the cells of a memory');
  const words = codes.countBelow(address, store.memory.depth);
  const bits = words * value.length;
  const decoding = { area: words * costOf('gate').area, delay: costOf('fanOut', value.length).delay };
  const { area, delay } = costOf('select');
  const port = netlist.inMemory(() =>
    netlist.add({ area: bits * area, delay }, [netlist.add(decoding, [...guards, ...address]), ...value]),
  );
  append(netlist.sampled, cells, port);
  netlist.areas[cells] = Math.max(netlist.areas[cells], bits * costOf('flipFlop').area);
}

export function lowerRead(context: Context, store: Store, address: Word): Word {
  const { cells } = store;
  return context.netlist.inMemory(() =>
    cells === undefined ? readRom(context, store, address) : readRam(context, store.memory, cells, address),
  );
}

function readRam({ netlist, codes }: Context, { width, depth }: Memory, cells: Net, address: Word): Word {
  const words = codes.countBelow(address, depth);
  const cost = words > 1 ? costOf('indexed', words) : FREE;
  const port = netlist.shared('read', { area: width * cost.area, delay: cost.delay }, [cells, ...address]);
  return Array.from({ length: width }, (_, bit) => netlist.shared(`bit ${bit}:`, FREE, [port]));
}

function readRom({ netlist, codes }: Context, store: Store, address: Word): Word {
  const { width, depth, initial } = store.memory;
  store.table ??= {
    rows: initial.map((word, at): Row => [`${at}`, constantWord(word, width)]),
    values: new Set([0n, ...initial]),
  };
  const rows = store.table.rows.slice(0, 2 ** address.length);
  return codes.readFrom(lowerTable(netlist, address, rows, constantWord(0n, width), depth), store.table.values);
}
