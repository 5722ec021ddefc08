// What the report says of each loop: how often its iterations start, and what keeps that from being more often.
import { type Diagnostic, type Position, warning } from '../../base/diagnostics.ts';
import { counted } from '../../base/wording.ts';
import type { Memory } from '../../ir/program.ts';
import { rounded } from '../../verify/summary.ts';
import type { Bound } from './design.ts';
import type { Hindrance, LoopPlan } from './schedule/plan.ts';
import type { Pool } from './schedule/target.ts';

export interface LoopReport {
  position: Position;
  pipelined: boolean;
  /** The cycles between starts. If it is not pipelined, the mean over its ways; absent if it holds another loop. */
  interval?: number;
  /** How many iterations each start begins. */
  iterations: number;
  /** The cycles that one pipelined iteration takes. */
  latency?: number;
  limit: { kind: Hindrance['kind'] | 'ports' | 'none'; text: string; position?: Position };
}

const nameOf = ({ name, sourceName }: Memory): string => sourceName ?? name;

const PLAIN_LIMITS = {
  none: 'nothing: it starts every cycle',
  'exit test': 'the time to find out whether it goes on',
  pragma: 'its pragma',
  'inner loop': 'the loop or the shared function inside it',
  waits: 'its waits and outputs, which keep their order',
  size: 'the size of its body',
  'side entry': 'a jump into its body, or a call of a shared function',
  method: 'the method, which does not pipeline',
};

function poolLimit({ kind, slots, memory }: Pool): LoopReport['limit'] {
  if (memory) {
    const ports = counted(slots, kind === 'port' ? 'port' : `${kind} port`);
    return { kind: 'ports', text: `the ${ports} of ${nameOf(memory)}`, position: memory.position };
  }
  return {
    kind: 'units',
    text: `the ${counted(slots, kind === 'add' ? 'adder' : kind === 'mul' ? 'multiplier' : 'divider')}`,
  };
}

function limitOf(hindrance: Hindrance | undefined): LoopReport['limit'] {
  switch (hindrance?.kind) {
    case 'units':
      return poolLimit(hindrance.pool);
    case 'recurrence': {
      const { position } = hindrance.node;
      return { kind: 'recurrence', text: `a value from line ${position.line} that the next iteration needs`, position };
    }
    case 'memory': {
      const { from, to, distance } = hindrance;
      const later = distance === 1 ? 'the next iteration' : `the iteration ${distance} later`;
      const first = `the ${from.kind} of ${nameOf(from.memory)} at line ${from.position.line}`;
      const text = `${first}, which may meet a ${to.kind} at line ${to.position.line} in ${later}`;
      return { kind: 'memory', text, position: from.position };
    }
    default:
      return { kind: hindrance?.kind ?? 'none', text: PLAIN_LIMITS[hindrance?.kind ?? 'none'] };
  }
}

/** In C, loops that only the sharing of a function makes are left out. */
export function loopReports({ loops, source }: Bound): LoopReport[] {
  const { blocks, style } = source.program;
  return loops.flatMap(({ header, interval, copies, pipelined, hindrance }: LoopPlan): LoopReport[] => {
    const { loop, terminator } = blocks[header];
    if (!loop && style === 'function') return [];
    return [
      {
        position: loop?.position ?? terminator.position,
        pipelined: pipelined !== undefined,
        interval: interval && rounded(interval),
        iterations: copies,
        latency: pipelined?.length,
        limit: limitOf(hindrance),
      },
    ];
  });
}

/** A warning for each loop that is not pipelined as its pragma asks. */
export function unmetIntervals({ loops, source }: Bound): Diagnostic[] {
  return loops.flatMap(({ header, interval, pipelined, hindrance }) => {
    const { loop } = source.program.blocks[header];
    if (!loop?.pipeline || (pipelined && interval === loop.pipeline)) return [];
    const got = pipelined ? `starts every ${interval} cycles, not every ${loop.pipeline}` : 'cannot be pipelined';
    return [warning(loop.position, `this loop ${got}; the limit is ${limitOf(hindrance).text}`)];
  });
}
