// Takes stages whose nodes have units and registers, and gives the design.
import { append } from '../../../base/groups.ts';
import type { Memory, Program } from '../../../ir/program.ts';
import type { Design } from '../../../rtl/design.ts';
import type { Harness } from '../../../verify/index.ts';
import { memoryPorts } from '../../../verify/ports.ts';
import type { Register } from '../bind/registers.ts';
import type { Stage } from '../bind/stages.ts';
import type { Unit } from '../bind/unit.ts';
import type { Bound } from '../design.ts';
import { type Declare, declareAdder, declareDivider, declareMultiplier, declareShifter } from './arithmetic.ts';
import { rememberStart, writeMachine } from './machine.ts';
import { declareExternal, declareRam, declareRead, writeRegisterFile } from './memories.ts';
import { Sheet } from './sheet.ts';

export interface Hardware {
  design: Design;
  /** Under the names that it has before they are made legal. */
  harness: Harness;
  stateSignal: string;
  stateNames: string[];
  unitNames: Map<Unit, string>;
  registerNames: Map<Register, string>;
}

const DECLARERS: Partial<Record<Unit['kind'], Declare>> = {
  add: declareAdder,
  mul: declareMultiplier,
  div: declareDivider,
  shl: declareShifter('shl'),
  shr: declareShifter('shr'),
  sra: declareShifter('sra'),
  read: declareRead,
};

function stateName({ style, blocks }: Program, { firstState, scheduled: { region } }: Stage, step: number): string {
  if (firstState + step === 0) return style === 'function' ? 'IDLE' : 'POWER_UP';
  const { line } = region.loop?.position ?? blocks[region.head].terminator.position;
  return `S${firstState + step}_${region.loop ? 'LOOP' : 'LINE'}${line}`;
}

function namesOf(units: Unit[]): Map<Unit, string> {
  const counts = new Map<string, number>();
  return new Map(
    units.map((unit) => {
      const stem = unit.memory ? `${unit.memory.sourceName ?? unit.memory.name}_${unit.kind}` : unit.kind;
      counts.set(stem, (counts.get(stem) ?? 0) + 1);
      return [unit, `${stem}${counts.get(stem)}`];
    }),
  );
}

function writeUnits(sheet: Sheet, behaviour: Program, names: Map<Unit, string>): void {
  const ports = new Map<Memory, [Unit, string][]>();
  const wirings: (() => void)[] = [];
  for (const [unit, name] of names) {
    const declare = DECLARERS[unit.kind];
    if (declare) wirings.push(declare(sheet, unit, name));
    else if (unit.memory) append(ports, unit.memory, [unit, name]);
  }
  for (const [memory, own] of ports) {
    if (own[0][0].kind === 'write') wirings.push(() => writeRegisterFile(sheet, memory, new Map(own)));
    else if (!memory.external) wirings.push(declareRam(sheet, memory, new Map(own)));
  }
  for (const port of memoryPorts(behaviour)) {
    const unit = [...names.keys()].find(({ memory }) => memory?.external && memory.name === port.memory.name);
    wirings.push(declareExternal(sheet, port, unit));
  }
  for (const wire of wirings) wire();
}

/** The top has the ports of `behaviour`. `called` says that a process is driven through `start` and `done`. */
export function buildHardware(
  behaviour: Program,
  { source, stages, units, storage }: Bound,
  called: boolean,
): Hardware {
  const sheet = new Sheet(behaviour, stages, storage, (stage, step) => stateName(source.program, stage, step));
  const resumed = new Set(
    stages.flatMap(({ exits }) => exits.flatMap(({ kind, target }) => (kind === 'wait' ? [target] : []))),
  );
  const waitStates = stages
    .filter(({ scheduled }) => resumed.has(scheduled.region.head))
    .map(({ firstState }) => firstState);
  if (called && waitStates.length > 0) rememberStart(sheet, waitStates);
  const unitNames = namesOf(units);
  writeUnits(sheet, behaviour, unitNames);
  writeMachine(sheet, stages);
  const valid = behaviour.ports.filter(({ direction }) => direction === 'out').map(({ name }) => name);
  const waits = { state: [sheet.state.name], at: waitStates.map((state) => ({ code: BigInt(state), valid })) };
  return {
    design: { top: behaviour.name, modules: [...sheet.parts, sheet.module] },
    harness: { top: behaviour.name, ports: {}, waits: behaviour.style === 'process' ? waits : undefined },
    stateSignal: sheet.state.name,
    stateNames: sheet.stateCodes.map(({ name }) => name),
    unitNames,
    registerNames: new Map([...sheet.registers].map(([register, { name }]) => [register, name])),
  };
}
