// Records a simulation as a value change dump (IEEE 1364), with the design's hierarchy. A cycle lasts 10 ns: it opens
// with the rising edge of the clock, and shows the values that the next edge will act on.
import { CLOCK } from '../design.ts';
import type { Net } from './flatten.ts';
import { type Held, release } from './runtime.ts';
import type { Simulator } from './simulator.ts';

const PERIOD_NS = 10;
const DEFAULT_SIZE_LIMIT = 8_000_000;
/** Each signal is looked at in each cycle, so this bounds the time that a large, quiet design takes. */
const MOST_SAMPLES = 100_000_000;
/** Identifier codes are numbers written in the printable ASCII characters. */
const FIRST_DIGIT = 33;
const BASE = 94;

interface Trace {
  net: Net;
  code: string;
  last?: Held;
}

function codeOf(index: number): string {
  const digit = String.fromCharCode(FIRST_DIGIT + (index % BASE));
  return index < BASE ? digit : codeOf(Math.floor(index / BASE) - 1) + digit;
}

/** The format splits at white space, and has no way to quote. */
const word = (name: string): string => name.replace(/[^\w]/gu, '_') || '_';

export class VcdWriter {
  private readonly simulator: Simulator;
  private readonly sizeLimit: number;
  private readonly traces: Trace[];
  private readonly clock: string;
  private text: string;
  private cycles = 0;
  private full = false;

  /** Recording stops, with a comment, once the text is past `sizeLimit` characters. */
  constructor(simulator: Simulator, sizeLimit = DEFAULT_SIZE_LIMIT) {
    this.simulator = simulator;
    this.sizeLimit = sizeLimit;
    const clock = simulator.signals.find(({ path }) => path.length === 1 && path[0] === CLOCK)?.net;
    const nets = new Set(simulator.signals.map((signal) => signal.net));
    this.traces = [...nets].filter((net) => net !== clock).map((net) => ({ net, code: codeOf(net.index) }));
    this.clock = codeOf(clock?.index ?? nets.size);
    this.text = header(simulator, clock ? [] : [`$var wire 1 ${this.clock} ${CLOCK} $end`]);
  }

  /** Call it once in each cycle, after setting the inputs and before the tick. */
  record(): void {
    if (this.full) return;
    if (this.cycles > 0 && (this.text.length > this.sizeLimit || this.cycles * this.traces.length > MOST_SAMPLES)) {
      this.full = true;
      this.comment(`The waveform stops after ${this.cycles} cycles to limit its size; the simulation went on.`);
      return;
    }
    const time = this.cycles++ * PERIOD_NS;
    const changes = `1${this.clock}\n${this.changes()}`;
    this.text += `#${time}\n${time === 0 ? `$dumpvars\n${changes}$end\n` : changes}`;
    this.text += `#${time + PERIOD_NS / 2}\n0${this.clock}\n`;
  }

  comment(text: string): void {
    this.text += `$comment ${text.replace(/[^ -#%-~]/gu, '?')} $end\n`;
  }

  /** The file as it stands. */
  finish(): string {
    return `${this.text}#${this.cycles * PERIOD_NS}\n`;
  }

  private changes(): string {
    let text = '';
    for (const trace of this.traces) {
      const value = this.simulator.sample(trace.net);
      if (value === trace.last) continue;
      trace.last = value;
      text += trace.net.width === 1 ? `${value}${trace.code}\n` : `b${release(value).toString(2)} ${trace.code}\n`;
    }
    return text;
  }
}

function header({ top, signals }: Simulator, extraVariables: string[]): string {
  const scope = (name: string): string => `$scope module ${word(name)} $end`;
  const lines = ['$version Kumiko $end', '$timescale 1ns $end', scope(top), ...extraVariables];
  const open: string[] = [];
  const moveTo = (instances: string[]): void => {
    for (; open.some((name, depth) => name !== instances[depth]); open.pop()) lines.push('$upscope $end');
    for (const name of instances.slice(open.length)) {
      open.push(name);
      lines.push(scope(name));
    }
  };
  for (const { path, net } of signals) {
    moveTo(path.slice(0, -1));
    const range = net.width > 1 ? ` [${net.width - 1}:0]` : '';
    lines.push(`$var wire ${net.width} ${codeOf(net.index)} ${word(path[path.length - 1])}${range} $end`);
  }
  moveTo([]);
  return `${lines.join('\n')}\n$upscope $end\n$enddefinitions $end\n`;
}
