// The host's methods for comments and snapshots.
import * as z from 'zod/mini';
import { ANCHOR, MESSAGE } from '../../engine/review/file.ts';
import type { CommentChange } from '../../engine/review/model.ts';
import type { ReviewMethods } from './api.ts';
import { rememberAuthor } from './author.ts';
import type { Workspace } from './workspace.ts';

const id = z.int().check(z.positive());
/** The store judges names and texts, since it can say what is wrong with them. */
const text = z.string();
const message = z.extend(MESSAGE, { author: text, text });
const own = { comment: text, message: text, author: text };

const change: z.ZodMiniType<CommentChange> = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('add'), message, anchor: ANCHOR }),
  z.strictObject({ kind: z.literal('move'), comment: text, anchor: ANCHOR }),
  z.strictObject({ kind: z.literal('reply'), comment: text, message }),
  z.strictObject({ kind: z.literal('edit'), ...own, text }),
  z.strictObject({ kind: z.literal('delete'), ...own }),
  z.strictObject({
    kind: z.literal('resolve'),
    comment: text,
    resolved: z.boolean(),
    author: text,
    time: MESSAGE.shape.time,
  }),
]);

export const REVIEW_PARAMS = {
  'author.set': z.strictObject({ name: MESSAGE.shape.author }),
  'comment.change': z.strictObject({ change, base: z.optional(text) }),
  'comment.import': z.strictObject({ paths: z.array(z.string().check(z.regex(/^[^\0]{1,4096}$/))) }),
  'snapshot.create': z.strictObject({ name: text }),
  'snapshot.rename': z.strictObject({ id, name: text }),
  'snapshot.delete': z.strictObject({ id }),
  'snapshot.restore': z.strictObject({ id }),
  'snapshot.get': z.strictObject({ id }),
  'snapshot.present': z.strictObject({}),
};

/** The host's parts are asked for at each call, since they are made after its handlers. */
export function reviewHandlers(space: () => Workspace, dataFolder: () => string): ReviewMethods {
  return {
    'author.set': ({ name }) => {
      rememberAuthor(dataFolder(), name);
      return { name };
    },
    'comment.change': ({ change, base }) => space().store.changeComment(change, base),
    'comment.import': ({ paths }) => space().store.importComments(paths.map((path) => space().pathOf(path))),
    'snapshot.create': ({ name }) => space().store.addSnapshot(name),
    'snapshot.rename': ({ id, name }) => space().store.renameSnapshot(id, name),
    'snapshot.delete': ({ id }) => space().store.deleteSnapshot(id),
    'snapshot.restore': ({ id }) => space().store.restoreSnapshot(id),
    'snapshot.get': ({ id }) => space().store.getSnapshot(id),
    'snapshot.present': () => space().store.present(),
  };
}
