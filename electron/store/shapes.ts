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
