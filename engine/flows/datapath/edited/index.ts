// Takes a behaviour, a datapath and a controller that the user has edited; gives the hardware of that controller.
// Nothing is scheduled. The table is checked against the datapath, and then its HDL against the behaviour; a table that
// fails either is bad input. docs/controller-editing.md describes it.
import { decodeText } from '../../../base/decode.ts';
import {
  type Diagnostic,
  fail,
  InputError,
  note,
  type SourceFile,
  startOf,
  warning,
} from '../../../base/diagnostics.ts';
import { counted } from '../../../base/wording.ts';
import type { Surroundings } from '../../../front/behaviour.ts';
import type { Datapath } from '../../../front/dp/model.ts';
import type { StateMachine } from '../../../fsm/model.ts';
import { readText } from '../../../fsm/text/read.ts';
import { instructionsOf } from '../../../ir/edit.ts';
import type { Program } from '../../../ir/program.ts';
import type { Vector } from '../../../verify/index.ts';
import { type CheckSummary, summarize, uncheckedWarning } from '../../../verify/summary.ts';
import type { FlowResult } from '../../flow.ts';
import { buildAndPrint, resultOf } from '../deliver.ts';
import type { DatapathOptions } from '../options.ts';
import { bindPorts } from '../prepare/ports.ts';
import type { DatapathReport } from '../report.ts';
import type { Row } from '../state-table.ts';
import { checkEdit } from './check.ts';
import type { Edit } from './explain.ts';
import { CONTROLLER_VERSION, fieldsOf } from './format.ts';
import { type EditedRow, readController } from './read.ts';
import { Wiring } from './wiring.ts';

const MOST_ROWS_NAMED = 10;

export function controllerNamed(path: string, { readFile }: Surroundings): SourceFile {
  const bytes = readFile(path);
  return bytes ? decodeText(path, bytes) : fail(startOf(path), 'there is no such file to take the controller from');
}

function machineIn(file: SourceFile): StateMachine {
  const { machine, diagnostics } = readText(file);
  const [version] = fieldsOf(machine.tags, 'controller') ?? [];
  if (version === undefined)
    fail(machine.position, 'this is no controller of a datapath; start from the controller.fsm that synthesis writes');
  if (version !== CONTROLLER_VERSION)
    fail(machine.position, `this Kumiko reads controllers of version ${CONTROLLER_VERSION}, and not ${version}`);
  if (diagnostics.some(({ severity }) => severity === 'error')) throw new InputError(diagnostics);
  return machine;
}

const linesOf = (rows: EditedRow[]): number[] => [...new Set(rows.map(({ position }) => position.line))];

/** What is left in doubt: rows that the user changed, or if synthesis no longer vouches for any, all rows. */
function doubtsOf({ controller }: Edit, reached: Set<Row>): EditedRow[] {
  const rows = controller.table.states.flatMap(({ rows, isReachable }) => (isReachable ? rows : []));
  return rows.filter((row) => !reached.has(row) && (row.isChanged || controller.outdated.length > 0));
}

function withDoubts(summary: CheckSummary, { controller, machine }: Edit, doubts: EditedRow[]): CheckSummary {
  const lines = linesOf(doubts).map((line) => `${machine.position.file}:${line}`);
  const missed = [...lines, ...(controller.outdated.includes('behaviour') ? summary.unreached : [])];
  if (summary.status !== 'passed' || missed.length === 0) return summary;
  const more = missed.length > 3 ? ` and ${missed.length - 3} more lines` : '';
  return { ...summary, status: 'unchecked', reason: `no run came to ${missed.slice(0, 3).join(', ')}${more}` };
}

function warningsOf(
  { controller, machine, behaviour }: Edit,
  summary: CheckSummary,
  doubts: EditedRow[],
): Diagnostic[] {
  const places = [...new Map(doubts.map(({ position }) => [position.line, position])).values()];
  const unreached = places
    .slice(0, MOST_ROWS_NAMED)
    .map((place) => warning(place, 'no run came to this row, so it is unchecked; give vectors that lead here'));
  const more = places.length - unreached.length;
  return [
    ...controller.warnings,
    ...unreached,
    ...(more > 0 ? [note(machine.position, `the same holds for ${counted(more, 'more row')}`)] : []),
    ...(places.length > 0 && summary.runs > 0 ? [] : uncheckedWarning(behaviour, summary)),
  ];
}

export function buildEdited(
  file: SourceFile,
  behaviour: Program,
  drawn: Datapath,
  options: DatapathOptions,
  vectors?: Vector[],
): FlowResult<DatapathReport> {
  const machine = machineIn(file);
  const binding = bindPorts(behaviour, drawn);
  const wiring = new Wiring(drawn, binding.ownPorts);
  const sources = [...new Set([behaviour, ...instructionsOf(behaviour)].map(({ position }) => position.file))];
  const controller = readController(machine, behaviour, binding, wiring, sources);
  const method = fieldsOf(machine.tags, 'controller')?.[2] === 'dcs' ? 'dcs' : 'default';
  const edit: Edit = { machine, controller, behaviour, binding, wiring, method, keepUnused: options.keepUnused };

  const built = buildAndPrint(behaviour, binding, controller.table, controller.timing, options);
  const { first, reached, unreached } = checkEdit(edit, built, vectors);
  const doubts = doubtsOf(edit, reached);
  const summary = withDoubts({ ...summarize(behaviour, first), unreached }, edit, doubts);
  const changed = controller.table.states.flatMap(({ rows }) => rows.filter(({ isChanged }) => isChanged));
  const edited = {
    file: file.path,
    outdated: controller.outdated,
    changed: linesOf(changed),
    unchecked: linesOf(doubts),
  };
  const findings = { options: { ...options, method }, check: summary, edited } as const;
  return resultOf(built, first, findings, file.text, warningsOf(edit, summary, doubts));
}
