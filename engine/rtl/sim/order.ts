// Takes the combinational processes and gives an order in which one pass settles them all: each comes after those that
// drive what it reads. As in `checkDesign`, a process that depends on itself is a loop, and an error.
import { itemExpressions, itemTargets, namesRead } from '../walk.ts';
import { type Net, netOf, type Process } from './flatten.ts';

export interface Logic {
  process: Process;
  /** A net comes once for each place that reads it. */
  sources: Net[];
  targets: Net[];
}

interface Node extends Logic {
  readers: Node[];
  /** How many of its reads are of processes that are not yet in the order. */
  awaited: number;
}

export function orderLogic(processes: Process[]): Logic[] {
  const drivers = new Map<Net, Node>();
  const nodes = processes.map((process): Node => {
    const item = { kind: 'combinational', body: process.body } as const;
    const targets = itemTargets(item).map((name) => netOf(process.writes, name));
    const read = namesRead(itemExpressions(item)).map((name) => process.reads.nets.get(name));
    const node = { process, sources: read.filter((net) => net !== undefined), targets, readers: [], awaited: 0 };
    for (const net of targets) drivers.set(net, node);
    return node;
  });
  for (const node of nodes) for (const net of node.sources) if (drivers.get(net)?.readers.push(node)) node.awaited++;
  const ordered = nodes.filter((node) => node.awaited === 0);
  for (const { readers } of ordered) for (const reader of readers) if (--reader.awaited === 0) ordered.push(reader);
  if (ordered.length < nodes.length) throw new Error('the design has a logic loop');
  return ordered;
}
