// Takes a result of any flow, as an output folder or a project keeps it; gives what a review page is to hold of it.
import * as z from 'zod/mini';
import { fail, formatDiagnostic, type SourceFile, startOf } from '../base/diagnostics.ts';
import { counted } from '../base/wording.ts';
import { SCHEMATIC_FILE } from '../draw/generated.ts';
import { MACHINE_FILE, resultJson } from '../review/page/contents.ts';
import type { Check, PageData, Review, Reviewed } from '../review/page/model.ts';
import { checkText, sourceText } from '../verify/summary.ts';
import type { DatapathReport } from './datapath/report.ts';
import type { FsmReport } from './fsm/report.ts';
import { TRANSFERS_FILE, type Transfers } from './transfers.ts';

const SOURCE = z.object({ path: z.string(), text: z.string() });
const INPUTS = z.object({
  format: z.literal(1),
  sources: z.array(SOURCE),
  datapath: z.optional(SOURCE),
  summary: z.array(z.string()),
});
const TRANSFER = z.object({
  text: z.string(),
  position: z.object({ file: z.string(), line: z.number() }),
  parts: z.array(z.string()),
  wires: z.array(z.string()),
});
const ROW = z.object({ when: z.record(z.string(), z.boolean()), next: z.string(), transfers: z.array(TRANSFER) });
const SCHEDULE = z.object({ states: z.array(z.object({ name: z.string(), rows: z.array(ROW) })) });
const PART = z.object({
  name: z.string(),
  kind: z.enum(['in', 'out', 'status', 'register', 'multiplexer', 'unit', 'memory', 'logic']),
  width: z.int(),
  about: z.optional(z.string()),
});
const SCHEMATIC = z.object({
  name: z.string(),
  parts: z.array(PART),
  wires: z.array(z.string().check(z.includes(' -> '))),
});
const VERIFICATION = z.looseObject({
  status: z.enum(['passed', 'failed', 'unchecked']),
  unreached: z.array(z.string()),
});
const REPORT = z.union([
  z.looseObject({ flow: z.enum(['datapath', 'hls']), top: z.string(), verification: VERIFICATION }),
  z.looseObject({ flow: z.literal('fsm'), top: z.string(), checked: z.looseObject({ taken: z.int() }) }),
]);

/** What an output folder keeps in `inputs.json`. */
export type ReviewInputs = z.infer<typeof INPUTS>;

function parsed<T>(schema: z.ZodMiniType<T>, { path, text }: SourceFile): T {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return fail(startOf(path), 'this file is damaged, or from a newer Kumiko; synthesize again');
  }
}

/** `read` takes a path within the folder. */
export function reviewOfFolder(read: (path: string) => SourceFile): Review {
  const { sources, datapath, summary } = parsed(INPUTS, read('inputs.json'));
  const report = parsed(REPORT, read('report.json'));
  const { flow } = report;
  const output = (path: string, schema?: z.ZodMiniType): SourceFile => {
    const file = read(path);
    if (schema) parsed(schema, file);
    return { path, text: file.text };
  };
  const outputs = [
    flow === 'fsm' ? output(MACHINE_FILE) : output(TRANSFERS_FILE, SCHEDULE),
    ...(flow === 'hls' ? [output(SCHEMATIC_FILE, SCHEMATIC)] : []),
  ];
  const files = [...sources, ...(datapath ? [datapath] : [])].map(({ path, text }) => ({ name: path, text }));
  const settings = { flow, sources: sources.map(({ path }) => path), datapath: datapath?.path, options: {} };
  const result = { files: outputs, report, summary, diagnostics: [] };
  const shown = { label: 'an output folder', inputs: { files, settings }, diagnostics: [], result };
  return { name: report.top, shown, stale: [], comments: [] };
}

function checkOfRuns({ verification: summary, edited }: DatapathReport): Check {
  const { status, unreached, source } = summary;
  const untried = edited?.unchecked ?? [];
  const text = [
    checkText(summary).replace(/^[a-z ]+: /, ''),
    ...(source ? [`Against the source: ${sourceText(source)}`] : []),
    ...(untried.length > 0 ? [`No run came to these lines of ${edited?.file}: ${untried.join(', ')}`] : []),
  ].join('. ');
  if (source?.status === 'differs') return { status: 'failed', text };
  const isPartial = unreached.length + untried.length > 0 || source?.status === 'unchecked';
  return { status: status === 'passed' && isPartial ? 'partial' : status, text };
}

export function checkOf({ result, diagnostics }: Reviewed): Check {
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) return { status: 'failed', text: formatDiagnostic(error) };
  if (!result) return { status: 'unchecked', text: 'no run has succeeded on these files' };
  const report = result.report as DatapathReport | FsmReport;
  if ('verification' in report) return checkOfRuns(report);
  const { checked } = report;
  if (!checked) return { status: 'unchecked', text: 'this result records no check' };
  const reached = `${checked.taken} of ${counted(checked.transitions, 'transition')} can be reached`;
  return { status: 'passed', text: `${reached}, and the hardware did as the table says in each` };
}

/** A header counts even if no transfer is written in it. */
function usedNames(design: Reviewed): string[] {
  const { files, settings } = design.inputs;
  const { sources, flow, datapath, vectors, options } = settings;
  const rows = resultJson<Transfers>(design, TRANSFERS_FILE)?.states.flatMap((state) => state.rows) ?? [];
  const named = [...sources, flow === 'datapath' && datapath, vectors, ...Object.values(options)];
  const mentioned = [...rows.flatMap(({ transfers }) => transfers), ...design.diagnostics];
  return [
    ...named.filter((name) => typeof name === 'string'),
    ...mentioned.map(({ position }) => position.file),
    ...files.map(({ name }) => name).filter((name) => /\.(h|inc|def)$/i.test(name)),
  ];
}

/** Of the project's files it keeps those that a run used or a comment is on, and of a result what the views draw. */
export function pageData(review: Review): PageData {
  const { shown, against, comments } = review;
  const commented = comments.flatMap(({ anchor, deleted, replies }) =>
    deleted && replies.length === 0 ? [] : (anchor.target.file ?? []),
  );
  const names = [...new Set([...usedNames(shown), ...(against ? usedNames(against) : []), ...commented])];
  const trimmed = ({ label, inputs, diagnostics, result }: Reviewed): Reviewed => {
    const kept = names.flatMap((wanted) => inputs.files.filter(({ name }) => name === wanted));
    const files = kept.map(({ name, text, layout }) => ({ name, text, layout }));
    const drawn = result?.files.filter(({ path }) => [TRANSFERS_FILE, SCHEMATIC_FILE, MACHINE_FILE].includes(path));
    return {
      label,
      inputs: { files, settings: inputs.settings },
      diagnostics,
      result: result && { ...result, files: drawn ?? [] },
    };
  };
  return { ...review, shown: trimmed(shown), against: against && trimmed(against), check: checkOf(shown) };
}
