// What a window may send. Both transports pass their messages through here, so nothing else has to doubt them.
import * as z from 'zod/mini';
import type { Layout } from '../../engine/draw/layout.ts';
import type { Change } from '../store/model.ts';
import type { Method, Params } from './api.ts';
import { REVIEW_PARAMS } from './reviews.ts';

const word = z.string().check(z.minLength(1), z.maxLength(200));
const path = z.string().check(z.minLength(1), z.maxLength(4096), z.regex(/^[^\0]*$/));
/** The store judges a file's name, since it can say what is wrong with it. */
const name = z.string().check(z.maxLength(4096));
const id = z.int().check(z.positive());
const nothing = z.strictObject({});

const layout: z.ZodMiniType<Layout> = z.strictObject({
  parts: z.record(z.string(), z.object({ x: z.number(), y: z.number() })),
  pinned: z.array(z.string()),
  labelled: z.array(z.string()),
});

const settings = z.partial(
  z.strictObject({
    flow: word,
    sources: z.array(name),
    datapath: z.nullable(name),
    vectors: z.nullable(name),
    options: z.record(z.string(), z.optional(z.json())),
    autoRun: z.boolean(),
  }),
);

const change: z.ZodMiniType<Change> = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('text'), name, text: z.string(), base: z.optional(z.string()) }),
  z.strictObject({ kind: z.literal('layout'), name, layout, base: z.optional(layout) }),
  z.strictObject({ kind: z.literal('rename'), name, to: name }),
  z.strictObject({ kind: z.literal('delete'), name }),
  z.strictObject({ kind: z.literal('settings'), settings }),
]);

const traceRequest = z.strictObject({ runs: z.array(z.record(z.string(), z.string())).check(z.maxLength(10_000)) });

const PARAMS: { [M in Method]: z.ZodMiniType<Params<M>> } = {
  ...REVIEW_PARAMS,
  'session.get': nothing,
  'project.new': z.strictObject({ path: z.optional(path), example: z.optional(word) }),
  'project.open': z.strictObject({ path }),
  'project.saveAs': z.strictObject({ path, overwrite: z.optional(z.boolean()) }),
  'project.close': nothing,
  'project.edit': z.strictObject({ changes: z.array(change) }),
  'project.import': z.strictObject({ paths: z.array(path) }),
  'project.export': z.strictObject({ folder: path }),
  'run.start': z.strictObject({ job: word, automatic: z.boolean() }),
  'run.get': z.strictObject({ id }),
  'run.delete': z.strictObject({ id }),
  'run.export': z.strictObject({ id, folder: path }),
  'run.trace': z.strictObject({ job: word, id, request: traceRequest }),
  'review.page': z.strictObject({ job: word, run: z.optional(id), snapshot: z.optional(id), against: z.optional(id) }),
  'terminal.run': z.strictObject({ job: word, line: z.string().check(z.maxLength(65_536)) }),
  'job.cancel': z.strictObject({ job: word }),
  'dialog.choose': z.strictObject({ kind: z.enum(['open', 'save', 'import', 'folder']), name: z.optional(name) }),
  'folder.list': z.strictObject({ path: z.optional(path) }),
};

export const isMethod = (method: unknown): method is Method =>
  typeof method === 'string' && Object.hasOwn(PARAMS, method);

export function checkedParams<M extends Method>(method: M, params: unknown): Params<M> {
  const checked = PARAMS[method].safeParse(params);
  if (checked.success) return checked.data;
  const [{ path: place, code }] = checked.error.issues;
  throw new Error(`${method} cannot take ${place.join('.') || 'these parameters'} (${code.replaceAll('_', ' ')})`);
}
