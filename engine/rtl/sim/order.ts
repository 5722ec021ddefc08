// Takes the combinational processes and gives an order in which one pass settles them all: each comes after those that
// drive what it reads. As in `checkDesign`, a process that depends on itself is a loop, and an error.
import { itemExpressions, itemTargets, namesRead } from '../walk.ts';
import { type Net, netOf, type Process } from './flatten.ts';

interface Node {
  process: Process;
  targets: Net[];
  readers: Node[];
  /** How many of the processes that it reads from are not yet in the order. */
  awaited: number;
}

export function orderLogic(processes: Process[]): Process[] {
  const nodes = processes.map((process): Node => {
    const targets = itemTargets({ kind: 'combinational', body: process.body });
    return { process, targets: targets.map((name) => netOf(process.writes, name)), readers: [], awaited: 0 };
  });
  const drivers = new Map<Net | undefined, Node>(nodes.flatMap((node) => node.targets.map((net) => [net, node])));
  for (const node of nodes) {
    const { body, reads } = node.process;
    const names = namesRead(itemExpressions({ kind: 'combinational', body }));
    const sources = new Set(names.flatMap((name) => drivers.get(reads.nets.get(name)) ?? []));
    for (const source of sources) source.readers.push(node);
    node.awaited = sources.size;
  }
  const ordered = nodes.filter((node) => node.awaited === 0);
  for (const { readers } of ordered) for (const reader of readers) if (--reader.awaited === 0) ordered.push(reader);
  if (ordered.length < nodes.length) throw new Error('the design has a logic loop');
  return ordered.map((node) => node.process);
}
