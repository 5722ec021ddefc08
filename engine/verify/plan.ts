// Chooses the runs of a check, in the interpreter alone: the hardware sees only vectors on which the behaviour is
// defined and finishes. Effort is counted in steps, so the same options always give the same plan.
import { fail, formatPosition, note } from '../base/diagnostics.ts';
import type { PortValues } from '../ir/interpret.ts';
import type { Port, Program } from '../ir/program.ts';
import { hasHandshake } from './handshake.ts';
import { argumentsOf, externalsOf, hasInputs, inputsOf, START, valuesFor } from './ports.ts';
import { type Attempt, type Expectation, Reference } from './reference.ts';
import { sameStorage, scriptFor } from './scripts.ts';
import { SourceJudge } from './source.ts';
import { Stimulus } from './stimulus.ts';
import type { Protocol, Skipped, Vector, VerifyOptions } from './verification.ts';

const DEFAULT_SEED = 1;
const DEFAULT_COUNT: Record<Protocol, number> = { call: 100, wait: 300 };
const DEFAULT_STEP_LIMIT: Record<Program['style'], number> = { function: 50_000_000, process: 10_000_000 };
const DEFAULT_STEP_BUDGET = 30_000_000;
/** A function that has no run yet may spend enough for the limit to grow to its greatest. */
const FIRST_RUN_BUDGET = 100_000_000;
/** Unless a count is asked for, a check ends early when it has this many runs and has spent this many steps. */
const ENOUGH = { runs: 8, steps: 1_000_000 };
/** The same for the words of external memories, all of which go into the test bench. */
const ENOUGH_WORDS = { runs: 4, words: 20_000 };
/** What it costs to draw and to copy a word of an external memory. */
const STEPS_PER_WORD = 10;
/** A function without inputs gets a second call up to the first of these steps, and further ones up to the other. */
const REPEATS = { second: 5_000_000, further: 10_000 };
const FIRST_LIMIT = 1000;
const STEPS_TO_VISIT_WORD = 50;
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
  /** It has seen the runs, if a source was given. */
  judge?: SourceJudge;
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
  if (program.style === 'function') return planFunction(program, options);
  const first = options.vectors?.[0];
  const drivesStart = first !== undefined && Object.hasOwn(first.inputs, START);
  let spent = 0;
  if (hasHandshake(program) && !drivesStart && !options.fromWaitToWait) {
    const draft = newDraft(program, 'call', options, spent);
    const fits = fill(draft);
    if (fits && (first || draft.plan.runs.length > 0)) return finish(draft);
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

/** Runs that are undefined in the source are better than none, since they still check the hardware. */
function planFunction(program: Program, options: VerifyOptions): Plan {
  const plan = (screening: boolean): Plan => {
    const draft = newDraft(program, 'call', options, 0);
    const judge = options.source && new SourceJudge(options.source);
    draft.reference.screen = (call) => judge?.consider(call, screening);
    fill(draft);
    return { ...finish(draft), judge };
  };
  const screening = options.source !== undefined && !options.vectors && hasInputs(program);
  const first = plan(screening);
  return first.runs.length === 0 && first.skipped.some(({ inSource }) => inSource) ? plan(false) : first;
}

/** The block counts after the start-up and the first `count` runs. */
export function blockCountsAfter(program: Program, { protocol, startup, runs }: Plan, count: number): number[] {
  const reference = new Reference(program, scriptFor(program, protocol));
  for (const { inputs, steps, memories } of startup ? [startup, ...runs.slice(0, count)] : [])
    reference.attempt(inputs, steps, memories?.before);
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
  const { program } = draft.reference;
  const { vectors } = draft.options;
  if (vectors) return addGiven(draft, vectors);
  return program.style === 'function' && !hasInputs(program) ? addRepeats(draft) : addRandom(draft);
}

/** The most steps that the next attempt may take. */
function allowance({ plan, reference, options }: Draft): number {
  const { style } = reference.program;
  const usual = style === 'function' && plan.runs.length === 0 ? FIRST_RUN_BUDGET : DEFAULT_STEP_BUDGET;
  const budget = options.stepBudget ?? (options.vectors ? Number.POSITIVE_INFINITY : usual);
  // If no call of a process ever finishes, steps must be left to take it from wait to wait.
  const mayFallBack = plan.protocol === 'call' && plan.runs.length === 0 && style === 'process';
  const usable = mayFallBack ? Math.floor(budget * SHARE_BEFORE_FALLING_BACK) : budget;
  return Math.min(options.stepLimit ?? DEFAULT_STEP_LIMIT[style], usable - reference.spent);
}

function accept({ plan }: Draft, expectation: Expectation): void {
  if (plan.startup) plan.runs.push(expectation);
  else plan.startup = expectation;
}

function describe(attempt: Unfinished, limit: number): { problem: string; detail: string } {
  switch (attempt.outcome) {
    case 'undefined':
      return { problem: attempt.inSource ? 'is undefined in its source' : 'is undefined', detail: attempt.message };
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
  for (const { inputs, contents, position } of draft.plan.startup ? vectors : [vectors[0], ...vectors]) {
    const limit = allowance(draft);
    const attempt = reference.attempt({ ...zeros, ...inputs }, limit, contents);
    if (attempt.outcome === 'misfit') return false;
    if (attempt.outcome !== 'finished') {
      const { problem, detail } = describe(attempt, limit);
      fail(position, `the behaviour ${problem} on this row`, note(attempt.position, detail));
    }
    accept(draft, attempt.expectation);
  }
  return true;
}

function skip({ plan }: Draft, inputs: PortValues, attempt: Unfinished, limit: number): void {
  const { problem, detail } = describe(attempt, limit);
  const reason = `the behaviour ${problem} (${formatPosition(attempt.position)}: ${detail})`;
  plan.skipped.push({ inputs, reason, ...(attempt.outcome === 'undefined' && attempt.inSource && { inSource: true }) });
}

/** Without inputs, calls differ only by the statics that they leave behind. */
function addRepeats(draft: Draft): boolean {
  const { plan, reference, options } = draft;
  for (let changing = true; plan.runs.length < (options.count ?? DEFAULT_COUNT.call); ) {
    const isWorthIt =
      plan.runs.length < 2 ? reference.spent <= REPEATS.second : changing && reference.spent <= REPEATS.further;
    // What the first call left behind may send a later one round and round.
    const expected = plan.runs.length > 0 ? REPEATS.further + LIMIT_GROWTH * reference.spent : Number.POSITIVE_INFINITY;
    const limit = Math.min(expected, allowance(draft));
    if (limit <= 0 || (options.count === undefined && !isWorthIt)) break;
    const before = reference.interpreter.save();
    const attempt = reference.attempt({}, limit);
    if (attempt.outcome === 'misfit') return false;
    if (attempt.outcome !== 'finished') {
      skip(draft, {}, attempt, limit);
      break;
    }
    accept(draft, attempt.expectation);
    changing = !sameStorage(before, reference.interpreter.save());
  }
  return true;
}

function addRandom(draft: Draft): boolean {
  const { plan, reference, ports, options } = draft;
  const count = options.count ?? DEFAULT_COUNT[plan.protocol];
  const stimulus = new Stimulus(reference.program, ports, options.seed ?? DEFAULT_SEED);
  const words = externalsOf(reference.program).reduce((sum, { depth }) => sum + depth, 0);
  const pace = new Pace(reference.program, words);
  const isEnough = (runs: number): boolean =>
    (runs >= ENOUGH.runs && reference.spent >= ENOUGH.steps) ||
    (runs >= ENOUGH_WORDS.runs && runs * words >= ENOUGH_WORDS.words);
  for (let tries = 0; tries < TRIES_PER_RUN * (count + 1) && plan.runs.length < count; tries++) {
    const limit = Math.min(pace.limit, allowance(draft));
    if ((limit <= 0 && tries > 0) || (options.count === undefined && isEnough(plan.runs.length))) break;
    const { inputs, contents } = tries === 0 ? { inputs: valuesFor(ports, () => 0n), contents: {} } : stimulus.next();
    const attempt = reference.attempt(inputs, limit, contents);
    reference.spent += STEPS_PER_WORD * words;
    if (attempt.outcome === 'misfit') return false;
    if (attempt.outcome === 'finished') {
      if (plan.startup) {
        stimulus.reward();
        pace.finished();
      }
      accept(draft, attempt.expectation);
      continue;
    }
    skip(draft, inputs, attempt, limit);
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

  /** A run should have time to go through all the `words` of its external memories. */
  constructor({ blocks }: Program, words: number) {
    this.limit = blocks.reduce(
      (sum, block) => sum + block.instructions.length + 1,
      FIRST_LIMIT + STEPS_TO_VISIT_WORD * words,
    );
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
