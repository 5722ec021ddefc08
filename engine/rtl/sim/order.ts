// Takes the combinational processes and gives an order in which one pass settles them all. A process runs whole if it
// can. One whose outputs come back to it through other logic, as a controller's do through a status bit, is run in
// parts, each for the targets that are ready. A true loop is an error.
import type { Expression, Statement } from '../design.ts';
import { type Net, netOf, type Process } from './flatten.ts';

/** A process, run only for some of the nets that it drives. */
export interface Step {
  process: Process;
  targets: ReadonlySet<Net>;
}

interface Progress {
  process: Process;
  /** Targets whose sources are all settled, and which have not run. */
  ready: Net[];
  /** How many targets still wait for a source. */
  blocked: number;
}

interface Target {
  net: Net;
  owner: Progress;
  unsettled: Set<Net>;
  readers: Target[];
}

export function orderLogic(processes: Process[]): Step[] {
  const targets = linkTargets(processes);
  const steps: Step[] = [];
  const whole: Progress[] = [];
  const partial: Progress[] = [];
  const release = ({ net, owner }: Target): void => {
    owner.ready.push(net);
    if (--owner.blocked === 0) whole.push(owner);
    else if (owner.ready.length === 1) partial.push(owner);
  };
  for (const target of targets.values()) if (target.unsettled.size === 0) release(target);
  for (let nextPartial = 0; whole.length > 0 || nextPartial < partial.length; ) {
    const progress = whole.pop() ?? partial[nextPartial++];
    const ready = progress.ready.splice(0);
    if (ready.length > 0) steps.push({ process: progress.process, targets: new Set(ready) });
    for (const net of ready) {
      for (const reader of targets.get(net)?.readers ?? []) {
        reader.unsettled.delete(net);
        if (reader.unsettled.size === 0) release(reader);
      }
    }
  }
  const stuck = [...targets.values()].find((target) => target.unsettled.size > 0);
  if (stuck) throw new Error(`the design has a logic loop through ${onLoop(stuck, targets).path.join('.')}`);
  return steps;
}

function linkTargets(processes: Process[]): Map<Net, Target> {
  const targets = new Map<Net, Target>();
  for (const process of processes) {
    const sources = sourcesByTarget(process);
    const owner = { process, ready: [], blocked: sources.size };
    for (const [net, unsettled] of sources) targets.set(net, { net, owner, unsettled, readers: [] });
  }
  for (const target of targets.values()) {
    for (const source of target.unsettled) {
      const driver = targets.get(source);
      if (driver) driver.readers.push(target);
      else target.unsettled.delete(source);
    }
  }
  return targets;
}

/** A stuck target may only hang from a loop, so walk back until a net comes round again. */
function onLoop(stuck: Target, targets: Map<Net, Target>): Net {
  const seen = new Set<Net>();
  let net = stuck.net;
  while (!seen.has(net)) {
    seen.add(net);
    [net] = targets.get(net)?.unsettled ?? [net];
  }
  return net;
}

/** For each net that the process drives, the nets in its values and in the conditions around them. */
function sourcesByTarget({ body, reads, writes }: Process): Map<Net, Set<Net>> {
  const sources = new Map<Net, Set<Net>>();
  const netsIn = (expression: Expression): Net[] => namesIn(expression).flatMap((name) => reads.nets.get(name) ?? []);
  const pending: { statements: Statement[]; guards: Net[] }[] = [{ statements: body, guards: [] }];
  for (const { statements, guards } of pending) {
    for (const statement of statements) {
      if (statement.kind === 'assign') {
        const target = netOf(writes, statement.target);
        const found = sources.get(target) ?? new Set();
        for (const net of guards.concat(netsIn(statement.value))) found.add(net);
        sources.set(target, found);
      } else if (statement.kind !== 'write') {
        const [tested, branches] =
          statement.kind === 'if'
            ? [statement.condition, [statement.ifTrue, statement.ifFalse]]
            : [statement.subject, [...statement.arms.map((arm) => arm.body), statement.otherwise]];
        const inner = [...new Set(guards.concat(netsIn(tested)))];
        for (const branch of branches) pending.push({ statements: branch, guards: inner });
      }
    }
  }
  return sources;
}

function namesIn(root: Expression): string[] {
  const names: string[] = [];
  const pending = [root];
  for (const expression of pending) {
    if (expression.kind === 'name') names.push(expression.name);
    else if (expression.kind === 'slice') pending.push(expression.operand);
    else if (expression.kind === 'read') pending.push(expression.address);
    else if (expression.kind !== 'constant') for (const operand of expression.operands) pending.push(operand);
  }
  return names;
}
