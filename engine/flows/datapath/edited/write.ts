// Takes a schedule; gives its controller as `.fsm` text over the datapath as drawn, from which the same hardware can
// be built again.
import { type Diagnostic, present } from '../../../base/diagnostics.ts';
import type { Datapath } from '../../../front/dp/model.ts';
import type { ControlPoint } from '../../../front/dp/parts.ts';
import { wireText } from '../../../front/dp/text.ts';
import type { State, Tag, Transition } from '../../../fsm/model.ts';
import { printMachine } from '../../../fsm/text/print.ts';
import { writtenPort } from '../../../fsm/text/tokens.ts';
import type { Program } from '../../../ir/program.ts';
import { outputTimingOf } from '../measure.ts';
import type { Binding } from '../prepare/ports.ts';
import type { Method, Schedule } from '../schedule.ts';
import type { Row, StateTable, TransferNote } from '../state-table.ts';
import * as format from './format.ts';
import { tag } from './format.ts';

export interface Synthesized {
  behaviour: Program;
  drawn: Datapath;
  binding: Binding;
  schedule: Schedule;
  method: Method;
  /** The warnings that hold for any controller made from this one. */
  cautions: Diagnostic[];
}

const WORDS_ON_A_LINE = 16;

/** For each state, the fields of its `origin` tag: its name, and a digest of each row. */
export const originsOf = ({ states }: StateTable, points: Map<string, ControlPoint>): string[][] =>
  states.map(({ name, rows }) => [name, ...rows.map((row) => format.rowDigest(row, states[row.next].name, points))]);

function initialTags({ initial }: StateTable): Tag[] {
  const tags: Tag[] = [];
  for (const [at, { part, word, value }] of initial.entries()) {
    const follows = initial[at - 1]?.part === part && initial[at - 1].word === word - 1;
    if (follows && word % WORDS_ON_A_LINE > 0) tags[tags.length - 1].fields.push(`${value}`);
    else tags.push(tag('initial', part, `${word}`, `${value}`));
  }
  return tags;
}

function machineTags({ behaviour, drawn, binding, schedule, method, cautions }: Synthesized): Tag[] {
  const { table, holds } = schedule;
  const shown = new Set(
    table.states.flatMap(({ rows }) => rows.flatMap(({ transfers }) => transfers.map(({ target }) => target))),
  );
  const outputs = binding.ports.filter(({ direction }) => direction === 'out');
  const listing = (key: string, ports: { name: string }[]): Tag[] =>
    ports.length > 0 ? [{ key, fields: ports.map(({ name }) => name) }] : [];
  return [
    tag('controller', format.CONTROLLER_VERSION, behaviour.style, method),
    tag('behaviour', format.behaviourDigest(behaviour)),
    tag('datapath', format.datapathDigest(drawn)),
    ...listing(
      'unwritten',
      outputs.filter(({ name }) => !shown.has(name)),
    ),
    ...listing(
      'unsteady',
      outputs.filter(({ name, width }) => width === 1 && !holds.steady.includes(name)),
    ),
    ...[...table.resting].map(([control, value]) => tag('resting', control, `${value}`)),
    ...initialTags(table),
    ...cautions.map(({ message }) => tag('caution', message)),
  ];
}

function statesOf({ binding, schedule, drawn }: Synthesized, points: Map<string, ControlPoint>): State[] {
  const outputs = binding.ports.filter(({ direction }) => direction === 'out').map(({ name }) => name);
  const [origins, { valid }] = [originsOf(schedule.table, points), outputTimingOf(schedule)];
  return schedule.table.states.map(({ name, waits }, at) => {
    const waiting = waits ? [tag('waits', ...outputs.filter((port) => !valid[at]?.includes(port)))] : [];
    return { name, position: drawn.position, outputs: [], tags: [...waiting, { key: 'origin', fields: origins[at] }] };
  });
}

function transitionsOf({ drawn, binding, schedule }: Synthesized, points: Map<string, ControlPoint>): Transition[] {
  const { states } = schedule.table;
  const { statuses } = schedule.fabric.network;
  const wires = drawn.wires.map(wireText);
  const drawnNames = new Map(binding.datapath.parts.map(({ name }, at) => [name, drawn.parts[at].name]));
  const asDrawn = (name: string): string => drawnNames.get(name) ?? name;
  const tagsOf = (note: TransferNote): Tag[] =>
    format.transferTags(
      {
        text: note.text,
        place: `${note.position.file.split(/[\\/]/).pop()}:${note.position.line}:${note.position.column}`,
        target: asDrawn(present(note.target, "a transfer's target")),
        needs: present(note.needs, "a transfer's needs"),
        parts: note.parts.map(asDrawn),
        wires: note.wires.map((at) => wires[at]),
      },
      statuses.has(note.target ?? ''),
    );
  const termOf = ({ condition, value }: Row['when'][number]): string =>
    `${value ? '' : '!'}${writtenPort(format.inputName(condition))}`;
  return states.flatMap(({ name, rows }) =>
    rows.map(({ when, controls, transfers, next }) => ({
      from: name,
      to: states[next].name,
      condition: when.map(termOf).join(' & '),
      outputs: [...controls].flatMap(([output, entry]) => {
        const { enable, width } = present(points.get(output), `the control ${output}`);
        return enable && entry === 0n ? [] : { output, value: format.valueOfEntry(entry, width) };
      }),
      tags: transfers.flatMap(tagsOf),
      position: drawn.position,
    })),
  );
}

export function controllerText(synthesized: Synthesized): string {
  const { behaviour, drawn, binding } = synthesized;
  const { position } = drawn;
  const points = format.controlPoints(drawn, binding.ownPorts);
  const conditions = [
    ...binding.ownPorts.filter(({ direction }) => direction === 'in'),
    ...drawn.parts.filter(({ kind }) => kind === 'status'),
  ];
  const states = statesOf(synthesized, points);
  return printMachine({
    name: `${behaviour.name}_control`,
    inputs: conditions.map(({ name }) => ({ name: format.inputName(name), width: 1, position })),
    outputs: [...points].map(([name, { enable, width }]) => ({
      name,
      width,
      default: format.idleValue(enable, width),
      position,
    })),
    states,
    reset: states[0].name,
    transitions: transitionsOf(synthesized, points),
    uncovered: 'stay',
    tags: machineTags(synthesized),
    position,
  });
}
