// The behaviour's side of a check: runs the interpreter as a protocol would drive the hardware, one vector at a time,
// and says what the hardware must show. A run that does not finish leaves no trace.
import { type Position, present } from '../base/diagnostics.ts';
import { type Contents, Interpreter, type PortValues, type Run, type Snapshot } from '../ir/interpret.ts';
import type { Exchange, Lapse } from '../ir/oracle.ts';
import type { Program } from '../ir/program.ts';

export type Write = Extract<Run, { outcome: 'finished' }>['writes'][number];

/** What one vector must make the hardware do. */
export interface Outcome {
  outputs: PortValues;
  memories?: Exchange;
  /** For each one-bit output, the value that it had before, then each value that it changes to. */
  levels?: Map<string, bigint[]>;
}

export interface Expectation extends Outcome {
  inputs: PortValues;
  steps: number;
}

export type Failure =
  /** `inSource` says that only the source is. */
  | { outcome: 'undefined'; message: string; position: Position; inSource?: boolean }
  | { outcome: 'limit'; position: Position }
  /** The process has come to a standstill that no input ends. */
  | { outcome: 'stuck'; position: Position }
  /** The process does not keep to the handshake. */
  | { outcome: 'misfit' };

export type Attempt =
  | { outcome: 'finished'; expectation: Expectation }
  /** `novel` says that it reached a block which no finished run has. */
  | (Failure & { steps: number; novel: boolean });

/** A protocol, as the interpreter sees it. Either function may throw a `Stop`. */
export interface Script {
  startup(reference: Reference, inputs: PortValues): Outcome;
  run(reference: Reference, inputs: PortValues, contents?: Contents): Outcome;
}

export class Stop extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.outcome);
    this.failure = failure;
  }
}

export class Reference {
  readonly program: Program;
  readonly interpreter: Interpreter;
  /** The steps of all attempts so far, finished or not. */
  spent = 0;
  /** It sees each run that finishes, and may turn it down as undefined in the source. */
  screen?: (call: Expectation) => Lapse | undefined;
  private readonly script: Script;
  private started = false;
  private stepsLeft = 0;
  private checkpoint: Snapshot;

  constructor(program: Program, script: Script) {
    this.program = program;
    this.script = script;
    this.interpreter = new Interpreter(program);
    this.checkpoint = this.interpreter.save();
  }

  /** The first attempt that finishes is the start-up; each one after it is a run. */
  attempt(inputs: PortValues, stepLimit: number, contents?: Contents): Attempt {
    this.stepsLeft = stepLimit;
    try {
      const outcome = this.started ? this.script.run(this, inputs, contents) : this.script.startup(this, inputs);
      const expectation = { ...outcome, inputs, steps: stepLimit - this.stepsLeft };
      const lapse = this.started ? this.screen?.(expectation) : undefined;
      if (lapse) throw new Stop({ outcome: 'undefined', ...lapse, inSource: true });
      this.spent += expectation.steps;
      this.started = true;
      this.checkpoint = this.interpreter.save();
      return { outcome: 'finished', expectation };
    } catch (thrown) {
      if (!(thrown instanceof Stop)) throw thrown;
      const tally = this.tally();
      this.interpreter.restore(this.checkpoint);
      return { ...thrown.failure, ...tally };
    }
  }

  /** For scripts: one run of the interpreter, within what is left of the attempt's steps. */
  advance(inputs: PortValues, contents?: Contents): Write[] {
    const run = this.interpreter.run(inputs, this.stepsLeft, contents);
    if (run.outcome !== 'finished') throw new Stop(run);
    this.stepsLeft -= run.steps;
    return run.writes;
  }

  /** The position of the wait at which a process stands. */
  positionAt({ previous }: Snapshot): Position {
    return present(this.program.blocks[previous], 'the block of a wait').terminator.position;
  }

  /** The interpreter does not say how long an unfinished run was, but its block counts do. */
  private tally(): { steps: number; novel: boolean } {
    let steps = 0;
    let novel = false;
    const counts = this.interpreter.blockCounts;
    for (const [index, before] of this.checkpoint.blockCounts.entries()) {
      steps += (counts[index] - before) * (this.program.blocks[index].instructions.length + 1);
      novel ||= before === 0 && counts[index] > 0;
    }
    this.spent += steps;
    return { steps, novel };
  }
}
