// The functions that the top needs, with their sizes, their calls, and how often each call is expected to run.
import { isFloatOperation } from './floats.ts';
import { INTERVAL, loopsOf, propertiesOf } from './loops.ts';
import type { ProgramText, Reached } from './program.ts';
import { calleeOf, hasBody, localsIn, namesIn, resultOf, type SymbolText } from './text.ts';
import { FLOAT_OPERATION, LOOP_WEIGHT, PIPELINE_WEIGHT } from './tuning.ts';

export interface Routine extends Reached {
  /** Its own operations. */
  size: number;
  calls: CallSite[];
  callers: CallSite[];
  addressTaken: boolean;
}

export interface CallSite {
  caller: Routine;
  callee: Routine;
  /** The index of its line. */
  line: number;
  /** In one run of the top. */
  frequency: number;
  /** It closes a cycle of calls. Without these sites there is no cycle. */
  recursive: boolean;
  /** Its block ends the program, as with `exit`. */
  beforeEnd: boolean;
}

/** What costs no logic: labels, debug records, slots, jumps and changes of width. */
const FREE = /^(?! {2}[%a-z])|^ {2}(br label|ret|unreachable)| = (alloca|[sz]ext|trunc|bitcast|freeze) /;

/** Callees come before their callers, recursive sites aside. */
export function callGraph(program: ProgramText, reached: Reached[]): Routine[] {
  const routines = new Map<string | undefined, Routine>();
  for (const each of reached.filter(({ symbol }) => hasBody(symbol))) {
    routines.set(each.symbol.name, { ...each, size: sizeOf(each.symbol), calls: [], callers: [], addressTaken: false });
  }
  for (const { symbol } of reached) {
    for (const line of symbol.kind === 'variable' ? [symbol.head] : symbol.body) {
      for (const name of namesIn(line).slice(calleeOf(line) === undefined ? 0 : 1)) {
        const routine = routines.get(name);
        if (routine) routine.addressTaken = true;
      }
    }
  }
  for (const caller of routines.values()) {
    const weights = weightsOf(program, caller.symbol);
    const ending = endingLines(caller.symbol);
    for (const [line, text] of caller.symbol.body.entries()) {
      const callee = routines.get(calleeOf(text));
      if (!callee) continue;
      const site = { caller, callee, line, frequency: weights[line], recursive: false, beforeEnd: ending[line] };
      caller.calls.push(site);
      callee.callers.push(site);
    }
  }
  const order = calleesFirst([...routines.values()]);
  for (const { callers, calls, addressTaken } of order.toReversed()) {
    const runs = callers.reduce((sum, site) => sum + (site.recursive ? 0 : site.frequency), 0);
    const repeats = addressTaken || callers.some(({ recursive }) => recursive) ? LOOP_WEIGHT : 1;
    for (const site of calls) site.frequency *= Math.max(1, runs) * repeats;
  }
  return order;
}

/** Unoptimized code keeps each variable in a slot, whose loads and stores will go. */
function sizeOf({ body }: SymbolText): number {
  const slots = new Set(body.filter((line) => line.includes(' = alloca ')).map(resultOf));
  const isSlotAccess = (line: string): boolean => /^ {2}store | = load /.test(line) && slots.has(localsIn(line).at(-1));
  return body
    .filter((line) => !FREE.test(line) && !isSlotAccess(line))
    .reduce((sum, line) => sum + (isFloatOperation(line) ? FLOAT_OPERATION : 1), 0);
}

/** How often each line runs in one call. */
function weightsOf(program: ProgramText, symbol: SymbolText): number[] {
  const weights = symbol.body.map(() => 1);
  for (const { node, first, last } of loopsOf(symbol)) {
    const weight = LOOP_WEIGHT * (propertiesOf(program, node).has(INTERVAL) ? PIPELINE_WEIGHT : 1);
    for (let line = first; line <= last; line++) weights[line] *= weight;
  }
  return weights;
}

/** For each line, whether its block ends in `unreachable`. An empty line follows each block but the last. */
function endingLines({ body }: SymbolText): boolean[] {
  const ending = body.map((line) => line.startsWith('  unreachable'));
  for (let line = body.length - 2; line >= 0; line--) ending[line] ||= body[line] !== '' && ending[line + 1];
  return ending;
}

/** Marks the recursive sites on its way. */
function calleesFirst(routines: Routine[]): Routine[] {
  const entered = new Set<Routine>();
  const finished = new Set<Routine>();
  for (const root of routines) {
    const path = entered.has(root) ? [] : [{ routine: root, next: 0 }];
    for (let at = path.at(-1); at; at = path.at(-1)) {
      entered.add(at.routine);
      const site = at.routine.calls.at(at.next++);
      if (!site) {
        finished.add(at.routine);
        path.pop();
      } else if (!entered.has(site.callee)) path.push({ routine: site.callee, next: 0 });
      else site.recursive = !finished.has(site.callee);
    }
  }
  return [...finished];
}
