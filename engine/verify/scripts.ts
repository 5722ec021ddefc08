// What each protocol does in the interpreter.
import { allOnes } from '../base/bits.ts';
import type { Contents, PortValues, Snapshot } from '../ir/interpret.ts';
import type { Program } from '../ir/program.ts';
import { DONE, externalsOf, inputsOf, only, START, valuesFor } from './ports.ts';
import { type Outcome, type Reference, type Script, Stop, type Write } from './reference.ts';
import type { Protocol } from './verification.ts';

/** A process that is still changing after this many idle cycles depends on time, and a call has no one result. */
const MOST_IDLE_RUNS = 64;

export function scriptFor(program: Program, protocol: Protocol): Script {
  if (protocol === 'wait') return waitToWait(program);
  return program.style === 'function' ? { startup: () => ({ outputs: {} }), run: callFunction } : processCalls();
}

function callFunction(reference: Reference, inputs: PortValues, contents?: Contents): Outcome {
  const { interpreter, program } = reference;
  const before = contents ?? interpreter.contents;
  reference.advance(inputs, before);
  if (externalsOf(program).length === 0) return { outputs: interpreter.outputs };
  return { outputs: interpreter.outputs, memories: { before, after: interpreter.contents } };
}

function waitToWait({ ports }: Program): Script {
  const unwritten = new Set(ports.filter(({ width }) => width > 1).map(({ name }) => name));
  const run = (reference: Reference, inputs: PortValues): Outcome => toNextWait(reference, inputs, unwritten);
  return { startup: run, run };
}

function toNextWait(reference: Reference, inputs: PortValues, unwritten: Set<string>): Outcome {
  const before = reference.interpreter.outputs;
  const bits = reference.program.ports.filter(({ direction, width }) => direction === 'out' && width === 1);
  const levels = new Map(bits.map(({ name }) => [name, [before[name]]]));
  for (const { port, value } of reference.advance(inputs)) {
    unwritten.delete(port);
    const seen = levels.get(port);
    if (seen && seen.at(-1) !== value) seen.push(value);
  }
  return { outputs: only(reference.interpreter.outputs, (name) => !unwritten.has(name)), levels };
}

function processCalls(): Script {
  // Only a finished attempt adds to it, and then from all its runs, since an output may be written while idle.
  const written = new Set<string>();
  const remember = (writes: Write[]): void => {
    for (const { port } of writes) written.add(port);
  };
  return {
    startup(reference, inputs) {
      const idle = { ...inputs, [START]: 0n };
      const first = reference.advance(idle);
      remember(first.concat(comeToRest(reference, idle)));
      return { outputs: {} };
    },
    run(reference, inputs) {
      const call = runToDone(reference, inputs, written);
      const rest = comeToRest(reference, { ...inputs, [START]: 0n });
      remember(call.writes.concat(rest));
      return { outputs: call.outputs };
    },
  };
}

function runToDone(
  reference: Reference,
  inputs: PortValues,
  written: Set<string>,
): { writes: Write[]; outputs: PortValues } {
  const before = reference.interpreter.outputs;
  const idle = { ...inputs, [START]: 0n };
  const writes: Write[] = [];
  let low = before[DONE] === 0n;
  let rise: number | undefined;
  let runs = 0;
  while (rise === undefined) {
    // A look at the whole state is dear, so it is taken ever more rarely.
    const earlier = runs >= 4 && (runs & (runs - 1)) === 0 ? reference.interpreter.save() : undefined;
    for (const write of reference.advance(runs++ === 0 ? { ...inputs, [START]: 1n } : idle)) {
      if (write.port === DONE && write.value === 0n) low = true;
      else if (write.port === DONE && low) rise ??= writes.length;
      writes.push(write);
    }
    if (earlier && rise === undefined) stopIfStill(reference, earlier, idle);
  }
  const shown = new Map(Object.entries(only(before, (name) => written.has(name))));
  return { writes, outputs: resultsOf(shown, writes, rise) };
}

/** The outputs at the end of the run, but for those that change once `done` has fallen: they count as at its rise. */
function resultsOf(shown: Map<string, bigint>, writes: Write[], rise: number): PortValues {
  for (const { port, value } of writes.slice(0, rise)) shown.set(port, value);
  const later = writes.slice(rise);
  const fall = later.findIndex(({ port, value }) => port === DONE && value === 0n);
  const overwritten = new Set(fall < 0 ? [] : later.slice(fall).map(({ port }) => port));
  for (const { port, value } of later) if (!overwritten.has(port)) shown.set(port, value);
  shown.delete(DONE);
  return Object.fromEntries(shown);
}

/** A process that stands still before `done` either waits for an input, against the handshake, or never finishes. */
function stopIfStill(reference: Reference, earlier: Snapshot, idle: PortValues): void {
  const still = reference.interpreter.save();
  if (!sameStorage(earlier, still) || !sameList(earlier.values, still.values)) return;
  const inputs = inputsOf(reference.program);
  const flipped = valuesFor(inputs, ({ name, width }) => idle[name] ^ allOnes(width));
  for (const changed of [{ ...idle, [START]: 1n }, flipped]) {
    reference.advance(changed);
    const moved = reference.interpreter.save();
    if (!sameStorage(still, moved) || !sameList(still.values, moved.values)) throw new Stop({ outcome: 'misfit' });
  }
  throw new Stop({ outcome: 'stuck', position: reference.positionAt(still) });
}

/** Runs idle until nothing changes any more, so that it does not matter how long the hardware idles. */
function comeToRest(reference: Reference, idle: PortValues): Write[] {
  let writes: Write[] = [];
  let before = reference.interpreter.save();
  for (let runs = 1; runs <= MOST_IDLE_RUNS; runs++) {
    writes = writes.concat(reference.advance(idle));
    const after = reference.interpreter.save();
    if (sameStorage(before, after) && sameList(before.values, after.values)) return writes;
    before = after;
  }
  throw new Stop({ outcome: 'misfit' });
}

function sameList<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  // Unlike `every`, this also looks at the holes.
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function sameStorage(a: Snapshot, b: Snapshot): boolean {
  return (
    a.block === b.block &&
    sameList([...a.variables.values()], [...b.variables.values()]) &&
    sameList(Object.values(a.outputs), Object.values(b.outputs)) &&
    [...a.memories].every(([name, words]) => sameList(words, b.memories.get(name) ?? []))
  );
}
