// Behavioural VHDL to the program IR. Takes the source files; gives a process without phis, in which values cross from
// block to block only in variables. Throws InputError for whatever it cannot translate exactly. See docs/vhdl.md.
import { type Diagnostic, fail, type SourceFile, startOf, warning } from '../../base/diagnostics.ts';
import type { Program } from '../../ir/program.ts';
import type { Pass, Plan } from './context.ts';
import { lowerDesign } from './design.ts';
import { finishProgram } from './finish/index.ts';
import { signalsReadTooEarly } from './finish/signals.ts';
import { parse } from './syntax/parser.ts';
import type { Unit, UnitOf } from './syntax/tree.ts';

export interface VhdlOptions {
  /** The entity to build, in any letter case. It may be left out if there is only one. */
  top?: string;
}

export function compileVhdl(
  sources: SourceFile[],
  options: VhdlOptions,
): { program: Program; diagnostics: Diagnostic[] } {
  const units = sources.flatMap(parse);
  const entity = topEntity(units, options.top, sources[0].path);
  const architecture =
    units.filter((unit) => unit.kind === 'architecture').findLast((unit) => unit.entity.key === entity.name.key) ??
    fail(entity.name.position, `${entity.name.text} has no architecture`);
  // Which input is the clock, and which signals need a second variable, shows only in a lowered program.
  const plan: Plan = { updates: new Map() };
  for (;;) {
    const pass: Pass = {
      plan,
      units,
      packages: new Map(),
      warnings: new Map(),
      doubled: [],
      unrolled: new Set(),
      edgeTests: 0,
    };
    const code = lowerDesign(pass, entity, architecture);
    if (pass.edgesOf?.storage.kind === 'input') {
      plan.clock = pass.edgesOf.storage.port.name;
      continue;
    }
    const program = finishProgram(code);
    const updates = signalsReadTooEarly(program.blocks, code.notes);
    for (const [key, waits] of updates) plan.updates.set(key, waits);
    if (updates.size > 0) continue;
    if (!program.blocks.some(({ terminator }) => terminator.kind === 'wait')) {
      const { position } = architecture.statements.find(({ kind }) => kind === 'process') ?? entity.name;
      fail(position, "this process never waits: add a 'wait until', or a sensitivity list");
    }
    return {
      program,
      diagnostics: [...pass.warnings.values(), ...(pass.edgeTests > 0 ? edgeProtocolWarning(program) : [])],
    };
  }
}

/** Flags both ways round a clock edge suggest valid and ready, whose meaning rests on single cycles. */
function edgeProtocolWarning({ ports, position }: Program): Diagnostic[] {
  const flags = ports.filter(({ scalar }) => scalar);
  const isCalled = ['start', 'done'].every((wanted) => flags.some(({ name }) => name.toLowerCase() === wanted));
  if (isCalled || new Set(flags.map(({ direction }) => direction)).size < 2) return [];
  return [
    warning(
      position,
      'this process is built untimed, so a protocol that counts clock edges, as valid/ready does, will not keep its timing; let each side wait for the other',
    ),
  ];
}

function topEntity(units: Unit[], top: string | undefined, file: string): UnitOf<'entity'> {
  const entities = units.filter((unit) => unit.kind === 'entity');
  const names = entities.map(({ name }) => name.text).join(', ');
  if (entities.length === 0) fail(startOf(file), 'the sources hold no entity');
  if (top === undefined) {
    return entities.length === 1
      ? entities[0]
      : fail(entities[1].name.position, `there are several entities (${names}): choose one with --top`);
  }
  const named = entities.findLast(({ name }) => name.key === top.toLowerCase());
  return named ?? fail(entities[0].name.position, `there is no entity ${top}; the sources hold ${names}`);
}
