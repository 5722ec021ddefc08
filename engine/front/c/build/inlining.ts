// Decides for each call whether it gets its own copy of the function, and marks the text so.
// A call that stays costs cycles, stops its loop from being pipelined and blurs what pointers can point at; a copy
// costs area. So a call is inlined if the function is small for how often the call runs, and the bar is raised until
// all the copies fit the budget. What the source demands comes first.
import { fail } from '../../../base/diagnostics.ts';
import { counted } from '../../../base/wording.ts';
import { type CallSite, callGraph, type Routine } from './call-graph.ts';
import type { ProgramText, Reached } from './program.ts';
import { debugOf, type SymbolText, withAttribute } from './text.ts';
import { GROWTH_BUDGET, GROWTH_PER_CALL, LARGEST_FUNCTION, TINY_FUNCTION } from './tuning.ts';
import type { InliningDecision } from './types.ts';

/** By function, whether a pragma wants it inlined. */
export type InlineWishes = Map<SymbolText, boolean>;

/** What is demanded of a function or of a call, if anything. */
type Demands = Map<Routine | CallSite, boolean | undefined>;

interface Plan {
  inlined: Set<CallSite>;
  /** With all that is inlined into them. */
  sizes: Map<Routine, number>;
  growth: number;
}

const SMALLEST_ALLOWANCE = 1e-9;

/** Gives the decisions by symbol. The optimizer may still find that it cannot inline a function. */
export function decideInlining(
  program: ProgramText,
  reached: Reached[],
  wishes: InlineWishes,
): Map<string, InliningDecision> {
  const routines = callGraph(program, reached);
  const demands = demandsOf(program, routines, wishes);
  const limit = planFor(routines, demands, 0).growth + GROWTH_BUDGET;
  let plan = planFor(routines, demands, GROWTH_PER_CALL);
  for (let allowance = GROWTH_PER_CALL / 2; plan.growth > limit; allowance /= 2) {
    plan = planFor(routines, demands, allowance < SMALLEST_ALLOWANCE ? 0 : allowance);
  }
  const decisions = new Map<string, InliningDecision>();
  for (const routine of routines) {
    const decision = describe(program, routine, plan, demands.get(routine));
    if (decision.size > LARGEST_FUNCTION) {
      fail(decision.position, `'${decision.name}' is too large once its calls are inlined; let it share some of them`);
    }
    mark(routine, plan, demands.get(routine));
    // The library's wrappers and helpers are of no interest.
    const trivial =
      debugOf(routine.symbol.head) === undefined && (demands.get(routine) || decision.size <= TINY_FUNCTION);
    if (routine.symbol !== reached[0].symbol && !trivial) decisions.set(routine.symbol.name, decision);
  }
  return decisions;
}

function demandsOf(program: ProgramText, routines: Routine[], wishes: InlineWishes): Demands {
  const stated = (line: string): boolean | undefined =>
    program.hasAttribute(line, 'noinline') ? false : program.hasAttribute(line, 'alwaysinline') || undefined;
  const demands: Demands = new Map();
  for (const routine of routines) {
    const demand = wishes.get(routine.symbol) ?? stated(routine.symbol.head);
    demands.set(routine, demand);
    for (const site of routine.callers) {
      demands.set(site, site.recursive ? false : (stated(site.caller.symbol.body[site.line]) ?? demand));
    }
  }
  // From here on the plan speaks for the source. These would overrule it, or hold the optimizer back.
  for (const [number, words] of program.attributes) {
    const kept = words.replace(/(?<=^| )(noinline|alwaysinline|optnone|optsize|minsize|cold)(?: |$)/g, '');
    program.attributes.set(number, kept || 'nounwind');
  }
  return demands;
}

/** `allowance` is the size that a copy may have for each time that its call runs. */
function planFor(routines: Routine[], demands: Demands, allowance: number): Plan {
  const plan: Plan = { inlined: new Set(), sizes: new Map(), growth: 0 };
  for (const routine of routines) {
    const copies = routine.calls.filter((site) => plan.inlined.has(site));
    const size = copies.reduce((sum, { callee }) => sum + (plan.sizes.get(callee) ?? 0) - 1, routine.size);
    plan.sizes.set(routine, Math.max(1, size));
    const pays = ({ frequency }: CallSite): boolean =>
      size <= TINY_FUNCTION || (allowance > 0 && size <= allowance * frequency);
    const staying = new Set(routine.callers.filter((site) => !(demands.get(site) ?? pays(site))));
    // The only call that is left can have the function itself.
    const [last] = staying;
    if (staying.size === 1 && !routine.addressTaken && demands.get(last) === undefined) staying.clear();
    for (const site of routine.callers) if (!staying.has(site)) plan.inlined.add(site);
    const instances = routine.callers.length - staying.size + (staying.size > 0 || routine.addressTaken ? 1 : 0);
    plan.growth += Math.max(0, instances - 1) * size;
  }
  return plan;
}

function mark(routine: Routine, plan: Plan, demand: boolean | undefined): void {
  const { symbol, callers, addressTaken } = routine;
  // The optimizer may find out where a pointer leads. Such a call is inlined too, unless the function is large.
  const guarded = addressTaken && !(demand ?? Number(plan.sizes.get(routine)) <= GROWTH_PER_CALL);
  if (guarded) symbol.head = withAttribute(symbol.head, 'noinline');
  // Left to itself, LLVM sees no gain in a call that is followed by `exit`.
  for (const site of callers) {
    const { body } = site.caller.symbol;
    if (!plan.inlined.has(site)) body[site.line] = withAttribute(body[site.line], 'noinline');
    else if (guarded || site.beforeEnd) body[site.line] = withAttribute(body[site.line], 'alwaysinline');
  }
}

function describe(program: ProgramText, routine: Routine, plan: Plan, demand: boolean | undefined): InliningDecision {
  const { symbol, callers, addressTaken } = routine;
  const size = plan.sizes.get(routine) ?? routine.size;
  const copies = callers.filter((site) => plan.inlined.has(site)).length;
  const reasons: [boolean, string][] = [
    [callers.some(({ recursive }) => recursive), 'it is recursive'],
    [demand !== undefined, 'the source asks for it'],
    [addressTaken, 'its address is taken'],
    [copies === 0, 'copies would cost too much area'],
    [copies < callers.length, `only the busiest ${counted(copies, 'call')} got a copy`],
    [copies === 1, 'it has one call'],
    [size <= TINY_FUNCTION, 'it is as small as a call'],
  ];
  const declaration = debugOf(symbol.head);
  return {
    name: (declaration === undefined ? undefined : program.debug.named(declaration).name) ?? symbol.name,
    position: program.positionOf(symbol.head, routine),
    inlined: copies === callers.length,
    size,
    callSites: callers.length,
    reason: reasons.find(([holds]) => holds)?.[1] ?? 'its copies fit the budget',
  };
}
