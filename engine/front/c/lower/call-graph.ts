// Takes the entry and gives the routines that it can reach, with who calls each and which of them recurse together.
import { present } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import type { PointsTo } from './points-to.ts';
import type { Routine } from './routine.ts';

export interface CallGraph {
  /** The entry first, and each of the others after one of its callers. */
  routines: Routine[];
  /** For each routine, the caller of each call that can reach it. */
  callers: Map<Routine, Routine[]>;
  /** For a recursive routine, all that it recurses with, itself included. Those share one list. */
  cycles: Map<Routine, Routine[]>;
}

export function findCallGraph(entry: Routine, pointsTo: PointsTo): CallGraph {
  const callers = new Map<Routine, Routine[]>([[entry, []]]);
  const finished: Routine[] = [];
  const visit = (routine: Routine): { routine: Routine; callees: Routine[] } => ({
    routine,
    callees: routine.instructions
      .flatMap((each) => (each.kind === 'call' ? pointsTo.callees(routine, each) : []))
      .reverse(),
  });
  for (const path = [visit(entry)]; path.length > 0; ) {
    const { routine, callees } = path[path.length - 1];
    const callee = callees.pop();
    if (!callee) finished.push(present(path.pop(), 'a routine').routine);
    else {
      if (!callers.has(callee)) path.push(visit(callee));
      append(callers, callee, routine);
    }
  }
  const routines = finished.reverse();
  return { routines, callers, cycles: findCycles(routines, callers) };
}

/** The second half of Kosaraju's algorithm. */
function findCycles(routines: Routine[], callers: CallGraph['callers']): CallGraph['cycles'] {
  const cycles: CallGraph['cycles'] = new Map();
  const left = new Set(routines);
  for (const first of left) {
    left.delete(first);
    const members = [first];
    for (const member of members) {
      for (const caller of callers.get(member) ?? []) if (left.delete(caller)) members.push(caller);
    }
    if (members.length > 1 || callers.get(first)?.includes(first))
      for (const each of members) cycles.set(each, members);
  }
  return cycles;
}
