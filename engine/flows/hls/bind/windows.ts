// Gives each node of a stage a span of its cycle: its inputs are ready by the start, and its readers expect it by the
// end. Spare time goes to the nodes that might share a unit, to pay for multiplexers. A unit serves only nodes whose
// spans overlap enough for it, so no path through shared units, real or false, is a loop or longer than the clock.
import type { Node } from '../graph/node.ts';
import { slotOf } from '../schedule/region.ts';
import type { Target } from '../schedule/target.ts';
import type { Stage } from './stages.ts';

export interface Window {
  from: number;
  to: number;
}

export function windowsOf(stage: Stage, target: Target, mayShare: (node: Node) => boolean): Map<Node, Window> {
  const { nodes, scheduled } = stage;
  const delays = new Map(nodes.map((node) => [node, target.timingOf(node).delay]));
  const delayOf = (node: Node): number => delays.get(node) ?? 0;
  const fixedStart = (node: Node): number | undefined =>
    target.poolOf(node)?.starts ? slotOf(scheduled, node).time : undefined;
  const chainedInto = (node: Node): Node[] =>
    stage.inputsOf(node).filter((input) => {
      const { cycle, resultCycle } = slotOf(scheduled, input);
      return cycle === resultCycle && cycle === stage.cycleOf(node);
    });

  // For each node: the latest end, and the most nodes that want spare time on a path after it.
  const after = new Map(nodes.map((node) => [node, { end: target.period - 1, sharers: 0 }]));
  for (const node of nodes.toReversed()) {
    const { end, sharers } = after.get(node) ?? { end: 0, sharers: 0 };
    for (const input of chainedInto(node)) {
      const known = after.get(input) ?? { end: 0, sharers: 0 };
      known.end = Math.min(known.end, fixedStart(node) ?? end - delayOf(node));
      known.sharers = Math.max(known.sharers, sharers + (mayShare(node) ? 1 : 0));
    }
  }
  const windows = new Map<Node, Window>();
  for (const node of nodes) {
    const { end, sharers } = after.get(node) ?? { end: 0, sharers: 0 };
    const fixed = fixedStart(node);
    const from = fixed ?? Math.max(0, ...chainedInto(node).map((input) => windows.get(input)?.to ?? 0));
    const spare = fixed === undefined && mayShare(node) ? Math.max(0, end - from - delayOf(node)) : 0;
    windows.set(node, { from, to: from + delayOf(node) + Math.floor(spare / (sharers + 1)) });
  }
  return windows;
}
