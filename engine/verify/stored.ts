// What an output folder keeps so that its hardware can be checked again: the behaviour, and how to reach into the design.
import * as z from 'zod/mini';
import { fail, type SourceFile, startOf } from '../base/diagnostics.ts';
import type { Program } from '../ir/program.ts';
import { parseProgram, printProgram } from '../ir/text.ts';
import type { OutputFile } from '../rtl/hdl.ts';
import type { Harness } from './verification.ts';

export const BEHAVIOUR_FILE = 'behaviour.ir';
export const HARNESS_FILE = 'harness.json';
const FORMAT = 1;

const names = z.array(z.string());
const STORED_HARNESS = z.object({
  top: z.string(),
  ports: z.record(z.string(), z.string()),
  waits: z.optional(
    z.object({ state: names, at: z.array(z.object({ code: z.int(), valid: names })), held: z.optional(names) }),
  ),
});

export function storedFiles(behaviour: Program, harness: Harness): OutputFile[] {
  const text = JSON.stringify(
    { format: FORMAT, ...harness },
    (_, value) => (typeof value === 'bigint' ? Number(value) : value),
    2,
  );
  return [
    { path: BEHAVIOUR_FILE, text: printProgram(behaviour) },
    { path: HARNESS_FILE, text: `${text}\n` },
  ];
}

export function readStored(behaviour: SourceFile, harness: SourceFile): { program: Program; harness: Harness } {
  const data = parseJson(harness);
  const format = z.object({ format: z.int() }).safeParse(data).data?.format;
  if (format !== undefined && format > FORMAT)
    fail(startOf(harness.path), `this is format ${format}, from a newer Kumiko; this one reads format ${FORMAT}`);
  const parsed = STORED_HARNESS.safeParse(data);
  if (!parsed.success || format === undefined) {
    fail(
      startOf(harness.path),
      `this file is damaged at \`${parsed.error?.issues[0].path.join('.') || 'format'}\`; synthesize again`,
    );
  }
  const { waits, ...rest } = parsed.data;
  const at = waits?.at.map(({ code, valid }) => ({ code: BigInt(code), valid })) ?? [];
  return { program: parseProgram(behaviour), harness: { ...rest, waits: waits && { ...waits, at } } };
}

function parseJson({ path, text }: SourceFile): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return fail(startOf(path), 'this file is not JSON; synthesize again');
  }
}
