// A result as one page that opens from disk and prints: the figures, the check, the schematic, the states and the source.
import * as z from 'zod/mini';
import { fail, type SourceFile, startOf } from '../base/diagnostics.ts';
import type { Generated } from '../draw/generated.ts';

const SOURCE = z.object({ path: z.string(), text: z.string() });
const INPUTS = z.object({
  format: z.literal(1),
  sources: z.array(SOURCE),
  datapath: z.optional(SOURCE),
  summary: z.array(z.string()),
});
const TRANSFER = z.object({ text: z.string(), position: z.object({ file: z.string(), line: z.number() }) });
const ROW = z.object({ when: z.record(z.string(), z.boolean()), next: z.string(), transfers: z.array(TRANSFER) });
const PART = z.object({
  name: z.string(),
  kind: z.enum(['in', 'out', 'status', 'register', 'multiplexer', 'unit', 'memory', 'logic']),
  width: z.int(),
  about: z.optional(z.string()),
});
const SCHEMATIC = z.object({
  name: z.string(),
  stateSignal: z.string(),
  parts: z.array(PART),
  wires: z.array(z.string().check(z.includes(' -> '))),
});
const SCHEDULE = z.object({ states: z.array(z.object({ name: z.string(), rows: z.array(ROW) })) });

/** What an output folder keeps in `inputs.json`. */
export type ReviewInputs = z.infer<typeof INPUTS>;

function parsed<T>(schema: z.ZodMiniType<T>, { path, text }: SourceFile): T {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return fail(startOf(path), 'this file is damaged, or from a newer Kumiko; synthesize again');
  }
}

export const readInputs = (file: SourceFile): ReviewInputs => parsed(INPUTS, file);

export const readSchematic = (file: SourceFile): Generated => parsed(SCHEMATIC, file);

const escaped = (text: string): string => text.replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);

const STYLE = `body { max-width: 72rem; margin: 2rem auto; padding: 0 1rem; font: 14px/1.45 system-ui, sans-serif; color: #24221e; background: #fff }
pre, td { font: 13px/1.45 ui-monospace, monospace } pre { white-space: pre-wrap } svg { max-width: 100%; height: auto }
table { border-collapse: collapse } th, td { padding: 3px 12px 3px 0; text-align: left; vertical-align: top }
tr { break-inside: avoid; border-top: 1px solid #d6d2c9 } h2 { break-after: avoid } a { color: inherit }
li { white-space: pre-wrap; font: 13px/1.45 ui-monospace, monospace } li::marker { color: #6b665c } li:target { background: #ffedd6 }`;

const TOO_LARGE = '<p>It is too large to draw whole. The workbench shows the parts that each state uses.</p>';

function stateTable({ sources }: ReviewInputs, schedule: SourceFile): string {
  const transferHtml = ({ text, position }: z.infer<typeof TRANSFER>): string => {
    const source = sources.findIndex(({ path }) => path === position.file);
    return source < 0 ? escaped(text) : `<a href="#line-${source}-${position.line}">${escaped(text)}</a>`;
  };
  const rows = parsed(SCHEDULE, schedule).states.flatMap(({ name, rows: arms }) =>
    arms.map(({ when, next, transfers }) => {
      const condition = Object.entries(when)
        .map(([status, value]) => `${status} = ${Number(value)}`)
        .join(', ');
      const cells = [escaped(name), escaped(condition), transfers.map(transferHtml).join('<br>'), escaped(next)];
      return `<tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
    }),
  );
  return ['<table><tr><th>State</th><th>When</th><th>Transfers</th><th>Next</th></tr>', ...rows, '</table>'].join('\n');
}

function listing({ path, text }: SourceFile, index: number): string {
  const lines = text
    .trimEnd()
    .split('\n')
    .map((line, at) => `<li id="line-${index}-${at + 1}">${escaped(line)}</li>`);
  return [`<h2>${escaped(path)}</h2>`, '<ol>', ...lines, '</ol>'].join('\n');
}

/** `schematic` is SVG, or absent for a datapath that is too large to draw. `schedule` is transfers.json. */
export function reviewPage(inputs: ReviewInputs, schedule: SourceFile, schematic?: string): string {
  const [title = '', ...figures] = inputs.summary.map(escaped);
  return [
    '<!doctype html>',
    '<html lang="en"><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${title}</title><style>${STYLE}</style>`,
    `<h1>${title}</h1><pre>${figures.map((line) => line.trim()).join('\n')}</pre>`,
    `<h2>Datapath</h2>\n${schematic?.replace(/^<\?xml.*?\?>/, '') ?? TOO_LARGE}`,
    `<h2>States</h2>\n${stateTable(inputs, schedule)}`,
    ...[...inputs.sources, ...(inputs.datapath ? [inputs.datapath] : [])].map(listing),
    '</html>\n',
  ].join('\n');
}
