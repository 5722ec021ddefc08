// What full synthesis tells scripts and people about its result. docs/synthesis.md lists the fields.
import { counted } from '../../base/wording.ts';
import type { WholeBehaviour } from '../../front/behaviour.ts';
import type { Memory } from '../../ir/program.ts';
import type { WrittenHdl } from '../../rtl/hdl.ts';
import type { Estimate } from '../../tech/estimate.ts';
import { type CheckSummary, checkText, sourceText } from '../../verify/summary.ts';
import { cyclesText, labelledLines, renamedPortsText } from '../output.ts';
import type { Bound } from './design.ts';
import { isAccess } from './graph/node.ts';
import { type LoopReport, loopReports } from './loops.ts';
import type { HlsOptions } from './options.ts';
import type { Hardware } from './rtl/index.ts';

export interface MemoryReport {
  name: string;
  line: number;
  kind: 'external' | 'ram' | 'rom' | 'register file' | 'table';
  width: number;
  depth: number;
  ports: number;
}

export interface HlsReport
  extends Pick<HlsOptions, 'method' | 'clock' | 'hdl'>,
    Partial<Pick<WholeBehaviour, 'functions' | 'folded' | 'stack'>> {
  flow: 'hls';
  top: string;
  states: number;
  estimate: Estimate;
  /** Those that binding chose. Other logic stands where it is used. */
  units: { name: string; kind: string; width: number; operations: number }[];
  registers: { count: number; bits: number; values: number };
  memories: MemoryReport[];
  loops: LoopReport[];
  renamed: WrittenHdl['renames'];
  verification: CheckSummary;
}

function memoryReports({ stages, units, target }: Bound): MemoryReport[] {
  const accesses = stages.flatMap(({ nodes }) => nodes.filter(isAccess));
  const stored = new Set(accesses.filter(({ kind }) => kind === 'store').map(({ memory }) => memory));
  const kindOf = (memory: Memory): MemoryReport['kind'] => {
    if (memory.external) return 'external';
    if (target.isClocked(memory)) return stored.has(memory) ? 'ram' : 'rom';
    return stored.has(memory) ? 'register file' : 'table';
  };
  return [...new Set(accesses.map(({ memory }) => memory))].map((memory) => {
    const { name, sourceName, position, width, depth } = memory;
    const ports = units.filter((unit) => unit.memory === memory).length;
    return { name: sourceName ?? name, line: position.line, kind: kindOf(memory), width, depth, ports };
  });
}

/** The part of the report that scheduling and binding settle. */
export function structureOf(
  bound: Bound,
  { stateNames, unitNames }: Hardware,
): Pick<HlsReport, 'states' | 'units' | 'registers' | 'memories' | 'loops'> {
  const { registers } = bound.storage;
  return {
    states: stateNames.length,
    units: [...unitNames]
      .filter(([{ memory }]) => !memory)
      .map(([{ kind, size, uses }, name]) => ({
        name,
        kind,
        width: kind === 'div' ? size.operands[0].width : size.width,
        operations: uses.reduce((sum, { nodes }) => sum + nodes.length, 0),
      })),
    registers: {
      count: registers.length,
      bits: registers.reduce((sum, { width }) => sum + width, 0),
      values: registers.reduce((sum, { tenants }) => sum + tenants.length, 0),
    },
    memories: memoryReports(bound),
    loops: loopReports(bound),
  };
}

function tally(items: { kind: string }[]): string {
  const kinds = items.map(({ kind }) => kind);
  return [...new Set(kinds)].map((kind) => `${kinds.filter((each) => each === kind).length} ${kind}`).join(', ');
}

function loopText({ position, pipelined, interval, iterations, limit }: LoopReport): string {
  const what = iterations > 1 ? `${iterations} iterations` : 'an iteration';
  const rate = `${what} every ${interval === 1 ? 'cycle' : `${interval} cycles`}${pipelined ? ', pipelined' : ''}`;
  return `line ${position.line}: ${rate}${limit.kind === 'none' ? '' : `; the limit is ${limit.text}`}`;
}

const LOOPS_SHOWN = 6;

export function summaryOf(report: HlsReport): string[] {
  const { top, states, clock, method, verification, estimate, units, registers, memories, renamed } = report;
  const loops = [...new Set(report.loops.filter(({ interval }) => interval).map(loopText))];
  const more = loops.length - LOOPS_SHOWN;
  const inMemories = estimate.memoryArea > 0 ? ` (${estimate.memoryArea} in memories)` : '';
  return [
    `${top}: ${counted(states, 'state')} for a clock of ${clock} ns${method === 'merge' ? ', by state merging' : ''}`,
    ...labelledLines([
      ['cycles', cyclesText(verification)],
      ['check', checkText(verification)],
      ['source', verification.source && sourceText(verification.source)],
      ['estimate', `${estimate.area} um^2${inMemories}, ${estimate.delay} ns on osu035`],
      ['units', tally(units)],
      ['registers', `${registers.count}, with ${counted(registers.bits, 'bit')}`],
      ['memories', tally(memories)],
      ...loops.slice(0, LOOPS_SHOWN).map((text, index): [string, string] => [index === 0 ? 'loops' : '', text]),
      ['', more > 0 ? `${more} more in report.json` : undefined],
      ['renamed', renamedPortsText(renamed, top)],
    ]),
  ];
}
