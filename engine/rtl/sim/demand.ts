// Takes a netlist and gives code that computes a net only when something asks for it, and at most once between two
// changes. In a large state machine nearly all logic belongs to other states than the present one, and costs nothing.
import { itemExpressions, namesRead } from '../walk.ts';
import { expressionCode, slotCode } from './expressions.ts';
import type { Net, Netlist } from './flatten.ts';
import type { Functions } from './functions.ts';
import type { Logic } from './order.ts';
import { processCode, type Target } from './statements.ts';

/** Requests nest no deeper: the process at this depth runs unasked, in order, and the count starts again. */
const DEEPEST = 200;

export interface Demand extends Target {
  /** What must run after each change, before any net is asked for. */
  opening: string[];
}

/** The code needs `stamps`, a number for each process, and `now`. The `shown` nets are left in their slots. */
export function demandCode(netlist: Netlist, logic: Logic[], shown: Net[], functions: Functions): Demand {
  const uses = countUses(netlist, logic);
  for (const net of shown) uses[net.index] = Number.POSITIVE_INFINITY;
  const texts = netlist.nets.map(slotCode);
  const depths = netlist.nets.map(() => 0);
  const demand: Demand = { functions, netCode: (net) => texts[net.index], opening: [] };
  for (const [place, { process, sources, targets }] of logic.entries()) {
    const depth = 1 + sources.reduce((deepest, net) => Math.max(deepest, depths[net.index]), 0);
    if (depth >= DEEPEST) {
      demand.opening.push(processCode(process, demand, false));
      continue;
    }
    for (const net of targets) depths[net.index] = depth;
    const [first] = process.body;
    if (process.body.length === 1 && first.kind === 'assign' && uses[targets[0].index] <= 1) {
      // Its one reader runs at most once, so nothing has to be remembered.
      texts[targets[0].index] = expressionCode(first.value, process.reads, functions, demand.netCode).text;
      continue;
    }
    const run = functions.define(`stamps[${place}]=now;${processCode(process, demand, false)}`);
    for (const net of targets) texts[net.index] = `(stamps[${place}]===now||${run}(),${slotCode(net)})`;
  }
  return demand;
}

/** For each net, the places in the text that read it. */
function countUses({ nets, clocked }: Netlist, logic: Logic[]): number[] {
  const uses = nets.map(() => 0);
  for (const { sources } of logic) for (const net of sources) uses[net.index]++;
  for (const { body, reads } of clocked) {
    for (const name of namesRead(itemExpressions({ kind: 'clocked', body }))) {
      const net = reads.nets.get(name);
      if (net) uses[net.index]++;
    }
  }
  return uses;
}
