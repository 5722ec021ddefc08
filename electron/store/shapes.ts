// The JSON that is read back from a project or from an exported folder, and its one spelling.
import * as z from 'zod/mini';
import type { Settings } from './model.ts';

const names = z.array(z.string());

export const LAYOUT = z.looseObject({
  parts: z.record(z.string(), z.object({ x: z.number(), y: z.number() })),
  pinned: z._default(names, []),
  labelled: z._default(names, []),
});

export const SETTINGS = z.object({
  flow: z._default(z.string(), 'datapath'),
  sources: z._default(names, []),
  datapath: z.optional(z.string()),
  vectors: z.optional(z.string()),
  options: z._default(z.record(z.string(), z.unknown()), {}),
  autoRun: z._default(z.boolean(), true),
});

/** `refuse` is told what is wrong, and where in the text if that is known. */
export function parseJson<T>(text: string, shape: z.ZodMiniType<T>, refuse: (why: string, offset: number) => never): T {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (failure) {
    const [, reason] = /^SyntaxError: (.*?)(?: in JSON at |, \.*"|$)/m.exec(String(failure)) ?? [];
    return refuse(`is not valid JSON: ${reason}`, Number(/at position (\d+)/.exec(String(failure))?.[1] ?? 0));
  }
  const parsed = shape.safeParse(data);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  if (issue.code === 'unrecognized_keys') return refuse(`has the unknown field '${issue.keys[0]}'`, 0);
  const expected = issue.code === 'invalid_type' ? ` (expected: ${issue.expected})` : '';
  return refuse(`has a wrong value${issue.path.length > 0 ? ` for '${issue.path.join('.')}'` : ''}${expected}`, 0);
}

export const byText = (a: string, b: string): number => Number(a > b) - Number(a < b);

export function sortedByKey<T>(record: Record<string, T>): Record<string, T> {
  return Object.fromEntries(Object.entries(record).sort(([a], [b]) => byText(a, b)));
}

/** Equal settings give equal JSON. */
export function orderedSettings({ flow, sources, datapath, vectors, options, autoRun }: Settings): Settings {
  return {
    flow,
    sources,
    ...(datapath === undefined ? {} : { datapath }),
    ...(vectors === undefined ? {} : { vectors }),
    options: sortedByKey(options),
    autoRun,
  };
}
