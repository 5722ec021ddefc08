// What a test bench declares and does, apart from the language that it is written in. Every name that comes from a port
// has one of four prefixes, and no other name in a bench has any of them, so no port's name can clash.
import { present } from '../../base/diagnostics.ts';
import type { Port, Program } from '../../ir/program.ts';
import {
  argumentsOf,
  DONE,
  hardwarePorts,
  inputsOf,
  type MemoryPort,
  memoryPorts,
  nameInDesign,
  START,
} from '../ports.ts';
import type { ComparedRun, Harness, Verification } from '../verification.ts';

export interface BenchPort extends Pick<Port, 'direction' | 'width' | 'scalar'> {
  /** Its name in the design. */
  name: string;
  /** The bench's signal that is wired to it. */
  signal: string;
  /** For an input, the parameter that gives it a value; for an output, the routine that checks it. */
  handle: string;
}

/** The caller's RAM behind a memory port. */
export interface BenchRam {
  /** For messages. */
  name: string;
  /** What the names of its storage and its routines begin with. */
  stem: string;
  width: number;
  depth: number;
  /** Words are given this many at a time, the first in the lowest bits, which keeps the bench short. */
  batch: number;
  /** The batches of each run in turn: those before it, and those after it. Each run has `batches` of them. */
  tables: { given: bigint[]; wanted?: bigint[] };
  batches: number;
  address: BenchPort;
  enable: BenchPort;
  store?: { write: BenchPort; wdata: BenchPort };
  rdata?: BenchPort;
}

/** A call of one of the bench's routines. A bare number is a count of cycles. */
export interface BenchCall {
  routine: string;
  values: ({ port: BenchPort; value: bigint } | number)[];
}

export interface Outline {
  name: string;
  top: string;
  comment: string[];
  ports: BenchPort[];
  rams: BenchRam[];
  /** The inputs that `apply` sets. */
  applied: BenchPort[];
  /** The outputs that some run compares. */
  checked: BenchPort[];
  /** Only for a call. `strict` also checks that `done` is high for just one cycle. */
  handshake?: { start: BenchPort; done: BenchPort; strict: boolean; timeout: number };
  /** The reset, the start-up, then a line for each run. */
  lines: BenchCall[][];
  runCount: number;
}

const MOST_CYCLES = 2 ** 31 - 1;
const BATCH_BITS = 512;

export function outlineBench(program: Program, harness: Harness, verification: Verification): Outline {
  const { protocol, startup, runs } = verification;
  const ports = new Map(hardwarePorts(program).map((port) => [port.name, benchPort(port, harness)]));
  const among = (names: Iterable<string>): BenchPort[] => [...names].flatMap((name) => ports.get(name) ?? []);
  const given = (protocol === 'call' ? argumentsOf : inputsOf)(program).map((port) => port.name);
  const applied = among(given);
  const rams = memoryPorts(program).map((port, index) => benchRam(port, index, ports, runs));

  const apply = ({ inputs }: ComparedRun): BenchCall => ({
    routine: 'apply',
    values: applied.map((port, index) => ({ port, value: inputs[given[index]] })),
  });
  const checks = ({ outputs }: ComparedRun): BenchCall[] =>
    Object.entries(outputs).flatMap(([name, value]) =>
      among([name]).map((port) => ({ routine: port.handle, values: [{ port, value }] })),
    );
  const step = (routine: string, ...values: number[]): BenchCall => ({ routine, values });
  const replay = (run: ComparedRun): BenchCall[] =>
    protocol === 'call'
      ? [
          ...rams.map(({ stem }) => step(`${stem}_fill`)),
          step('call'),
          ...checks(run),
          ...rams.map(({ stem }) => step(`${stem}_compare`)),
          step('tick'),
          step('idle'),
        ]
      : [step('run_for', run.cycles), ...checks(run), step('tick')];
  const opening = (run: ComparedRun): BenchCall[] => {
    const reset = [apply(run), step('reset')];
    if (protocol === 'call') return [...reset, step('idle')];
    return run.cycles > 0 ? [...reset, ...replay(run)] : reset;
  };

  const all = startup ? [startup, ...runs] : [];
  const longest = runs.reduce((most, run) => Math.max(most, run.cycles), 0);
  const [start, done] = among([START, DONE]);
  const timeout = Math.min(10 * longest + 1000, MOST_CYCLES);
  return {
    name: `${harness.top}_tb`,
    top: harness.top,
    comment: [
      `Self-checking test bench for ${harness.top}, written by Kumiko. The expected values are the behaviour's.`,
      protocol === 'call'
        ? 'Each run is one call through start and done.'
        : 'Each run goes from one wait to the next, in as many cycles as this hardware was seen to take.',
    ],
    ports: [...ports.values()],
    rams,
    applied,
    checked: among(new Set(all.flatMap((run) => Object.keys(run.outputs)))),
    handshake: protocol === 'call' ? { start, done, strict: program.style === 'function', timeout } : undefined,
    lines: all.map((run, index) => (index === 0 ? opening(run) : [step('begin_run'), apply(run), ...replay(run)])),
    runCount: runs.length,
  };
}

function benchRam(port: MemoryPort, index: number, ports: Map<string, BenchPort>, runs: ComparedRun[]): BenchRam {
  const { memory, address, enable, write, wdata, rdata } = port;
  const { width, depth } = memory;
  const wired = (name: string): BenchPort => present(ports.get(name), name);
  const batch = Math.min(depth, Math.ceil(BATCH_BITS / width));
  const batches = Math.ceil(depth / batch);
  const packed = (words: readonly bigint[], at: number): bigint =>
    words.slice(at * batch, (at + 1) * batch).reduceRight((high, word) => (high << BigInt(width)) | word, 0n);
  // Even a bench without runs needs a table that is not empty.
  const sides = (side: 'before' | 'after'): (readonly bigint[])[] =>
    runs.length === 0 ? [[]] : runs.map(({ memories }) => present(memories, 'the words of a run')[side][memory.name]);
  const table = (side: 'before' | 'after'): bigint[] =>
    sides(side).flatMap((words) => Array.from({ length: batches }, (_, at) => packed(words, at)));
  return {
    name: memory.name.replace(/\W/g, '_'),
    stem: `ram${index}`,
    width,
    depth,
    batch,
    tables: { given: table('before'), ...(write !== undefined && { wanted: table('after') }) },
    batches,
    address: wired(address),
    enable: wired(enable),
    store: write && wdata ? { write: wired(write), wdata: wired(wdata) } : undefined,
    rdata: rdata ? wired(rdata) : undefined,
  };
}

function benchPort({ name: wanted, direction, width, scalar }: Port, harness: Harness): BenchPort {
  const name = nameInDesign(harness, wanted);
  const handle = `${direction === 'in' ? 'new' : 'expect'}_${name}`;
  return { name, direction, width, scalar, signal: `${direction}_${name}`, handle };
}

/** A routine's name with its arguments or parameters; both languages leave out empty brackets. */
export const withList = (name: string, items: string[], separator = ', '): string =>
  items.length === 0 ? name : `${name}(${items.join(separator)})`;

export function linesOf({ lines }: Outline, literal: (port: BenchPort, value: bigint) => string): string[] {
  const callText = ({ routine, values }: BenchCall): string => {
    const given = values.map((value) => (typeof value === 'number' ? `${value}` : literal(value.port, value.value)));
    return `${withList(routine, given)};`;
  };
  return lines.map((calls) => calls.map(callText).join(' '));
}

export const NOTHING_TO_RUN = 'FAIL: there is no run to replay';
