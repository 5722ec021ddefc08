// Chooses the runs of a check, in the interpreter alone: the hardware sees only vectors on which the behaviour is
// defined and finishes. Effort is counted in steps, so the same options always give the same plan.
import { fail, formatPosition, note } from '../base/diagnostics.ts';
import type { Port, Program } from '../ir/program.ts';
import { hasHandshake } from './handshake.ts';
import { argumentsOf, inputsOf, START, valuesFor } from './ports.ts';
import { type Attempt, type Expectation, Reference } from './reference.ts';
import { scriptFor } from './scripts.ts';
import { Stimulus } from './stimulus.ts';
import type { Protocol, Skipped, Vector, VerifyOptions } from './verification.ts';

const DEFAULT_SEED = 1;
const DEFAULT_COUNT: Record<Protocol, number> = { call: 100, wait: 300 };
const DEFAULT_STEP_LIMIT = 10_000_000;
const DEFAULT_STEP_BUDGET = 30_000_000;
/** Unless a count is asked for, a check ends early when it has this many runs and has spent this many steps. */
const ENOUGH = { runs: 8, steps: 1_000_000 };
const FIRST_LIMIT = 1000;
const LIMIT_GROWTH = 4;
/** Up to here the limit also grows to let runs finish that reach new blocks. */
const EXPLORING_LIMIT = 50_000;
const TRIES_PER_RUN = 20;
const SHARE_BEFORE_FALLING_BACK = 0.75;

export interface Plan {
  protocol: Protocol;
  /** Absent if the behaviour never gets as far as its first wait. */
  startup?: Expectation;
  runs: Expectation[];
  skipped: Skipped[];
  blockCounts: readonly number[];
}

type Unfinished = Exclude<Attempt, { outcome: 'finished' | 'misfit' }>;

interface Draft {
  plan: Plan;
  reference: Reference;
  /** The inputs that a vector gives. */
  ports: Port[];
  options: VerifyOptions;
}

export function planRuns(program: Program, options: VerifyOptions): Plan {
  const first = options.vectors?.[0];
  const drivesStart = program.style === 'process' && first !== undefined && Object.hasOwn(first.inputs, START);
  let spent = 0;
  if (hasHandshake(program) && !drivesStart) {
    const draft = newDraft(program, 'call', options, spent);
    const fits = fill(draft);
    if (program.style === 'function' || (fits && (first || draft.plan.runs.length > 0))) return finish(draft);
    if (first) {
      const why = `${program.name} does not answer each pulse on start by raising done and coming to rest`;
      fail(
        first.position,
        `${why}, so each row must give all its inputs from one wait to the next; add a column start`,
      );
    }
    spent = draft.reference.spent;
  }
  const draft = newDraft(program, 'wait', options, spent);
  fill(draft);
  return finish(draft);
}

/** The block counts after the start-up and the first `count` runs. */
export function blockCountsAfter(program: Program, { protocol, startup, runs }: Plan, count: number): number[] {
  const reference = new Reference(program, scriptFor(program, protocol));
  if (startup) for (const { inputs, steps } of [startup, ...runs.slice(0, count)]) reference.attempt(inputs, steps);
  return [...reference.interpreter.blockCounts];
}

function newDraft(program: Program, protocol: Protocol, options: VerifyOptions, spent: number): Draft {
  const reference = new Reference(program, scriptFor(program, protocol));
  reference.spent = spent;
  const ports = protocol === 'call' ? argumentsOf(program) : inputsOf(program);
  return { plan: { protocol, runs: [], skipped: [], blockCounts: [] }, reference, ports, options };
}

const finish = ({ plan, reference }: Draft): Plan => ({ ...plan, blockCounts: reference.interpreter.blockCounts });

/** False if the behaviour does not fit the protocol. */
function fill(draft: Draft): boolean {
  const { vectors } = draft.options;
  return vectors ? addGiven(draft, vectors) : addRandom(draft);
}

/** The most steps that the next attempt may take. */
function allowance({ plan, reference, options }: Draft): number {
  const budget = options.stepBudget ?? (options.vectors ? Number.POSITIVE_INFINITY : DEFAULT_STEP_BUDGET);
  // If no call of a process ever finishes, steps must be left to take it from wait to wait.
  const mayFallBack = plan.protocol === 'call' && plan.runs.length === 0 && reference.program.style === 'process';
  const usable = mayFallBack ? Math.floor(budget * SHARE_BEFORE_FALLING_BACK) : budget;
  return Math.min(options.stepLimit ?? DEFAULT_STEP_LIMIT, usable - reference.spent);
}

function accept({ plan }: Draft, expectation: Expectation): void {
  if (plan.startup) plan.runs.push(expectation);
  else plan.startup = expectation;
}

function describe(attempt: Unfinished, limit: number): { problem: string; detail: string } {
  switch (attempt.outcome) {
    case 'undefined':
      return { problem: 'is undefined', detail: attempt.message };
    case 'limit':
      return { problem: `does not finish within ${limit} steps`, detail: 'it was still running here' };
    case 'stuck':
      return { problem: 'never finishes', detail: 'it passes this wait again and again, and nothing changes' };
  }
}

function addGiven(draft: Draft, vectors: Vector[]): boolean {
  const { reference, ports } = draft;
  if (vectors.length === 0) return true;
  const zeros = valuesFor(ports, () => 0n);
  const startup = reference.attempt(zeros, allowance(draft));
  if (startup.outcome === 'finished') accept(draft, startup.expectation);
  // A start-up that reads its inputs may be defined only for real ones.
  for (const { inputs, position } of draft.plan.startup ? vectors : [vectors[0], ...vectors]) {
    const limit = allowance(draft);
    const attempt = reference.attempt({ ...zeros, ...inputs }, limit);
    if (attempt.outcome === 'misfit') return false;
    if (attempt.outcome !== 'finished') {
      const { problem, detail } = describe(attempt, limit);
      fail(position, `the behaviour ${problem} on this row`, note(attempt.position, detail));
    }
    accept(draft, attempt.expectation);
  }
  return true;
}

function addRandom(draft: Draft): boolean {
  const { plan, reference, ports, options } = draft;
  const count = options.count ?? DEFAULT_COUNT[plan.protocol];
  const stimulus = new Stimulus(reference.program, ports, options.seed ?? DEFAULT_SEED);
  const pace = new Pace(reference.program);
  const isEnough = (): boolean =>
    plan.runs.length >= count ||
    (options.count === undefined && plan.runs.length >= ENOUGH.runs && reference.spent >= ENOUGH.steps);
  for (let tries = 0; tries < TRIES_PER_RUN * (count + 1) && !isEnough(); tries++) {
    const limit = Math.min(pace.limit, allowance(draft));
    const inputs = tries === 0 ? valuesFor(ports, () => 0n) : stimulus.next();
    const attempt = reference.attempt(inputs, limit);
    if (attempt.outcome === 'misfit') return false;
    if (attempt.outcome === 'finished') {
      if (plan.startup) {
        stimulus.reward();
        pace.finished();
      }
      accept(draft, attempt.expectation);
      continue;
    }
    const { problem, detail } = describe(attempt, limit);
    const reason = `the behaviour ${problem} (${formatPosition(attempt.position)}: ${detail})`;
    plan.skipped.push({ inputs, reason });
    if (attempt.outcome !== 'limit') continue;
    if (allowance(draft) < limit) break;
    pace.missed(attempt.novel);
  }
  return true;
}

/** The step limit for one random run. It starts small, and grows only while too few runs finish within it. */
class Pace {
  limit: number;
  private finishes = 0;
  private misses = 0;
  private novelMisses = 0;

  constructor({ blocks }: Program) {
    this.limit = blocks.reduce((sum, block) => sum + block.instructions.length + 1, FIRST_LIMIT);
  }

  finished(): void {
    this.finishes++;
  }

  missed(novel: boolean): void {
    this.misses++;
    if (novel) this.novelMisses++;
    const tooFew = this.misses >= 2 + 3 * this.finishes;
    if (!tooFew && (this.novelMisses < 3 || this.limit > EXPLORING_LIMIT)) return;
    this.limit *= LIMIT_GROWTH;
    [this.finishes, this.misses, this.novelMisses] = [0, 0, 0];
  }
}
