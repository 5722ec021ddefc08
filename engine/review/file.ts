// Writes and reads the comments file. docs/reviews.md gives its format.
import * as z from 'zod/mini';
import { positionAt } from '../base/decode.ts';
import { fail, type SourceFile, startOf } from '../base/diagnostics.ts';
import { append } from '../base/groups.ts';
import { parseJson } from '../base/json.ts';
import type { Anchor, Comment, CommentsFile, DesignFile, Target } from './model.ts';
import { LONGEST } from './threads.ts';

const FORMAT = 'kumiko-comments';
const VERSION = 1;

const id = z.string().check(z.regex(/^[\w.-]{1,64}$/));
const author = z.string().check(z.regex(/^\P{Cc}+$/u), z.maxLength(LONGEST.author));
const time = z.iso.datetime({ offset: true });
const count = z.int().check(z.gte(0), z.lte(2 ** 31));
const file = z.optional(z.string());

export const TARGET: z.ZodMiniType<Target> = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('line'), file: z.string(), line: z.int().check(z.gte(1)) }),
  z.object({ kind: z.literal('part'), file, name: z.string() }),
  z.object({ kind: z.literal('wire'), file, text: z.string() }),
  z.object({ kind: z.literal('state'), file, name: z.string() }),
  z.object({ kind: z.literal('transition'), file, state: z.string(), row: count }),
]);

export const ANCHOR: z.ZodMiniType<Anchor> = z.object({
  target: TARGET,
  about: z.string(),
  marks: z.optional(z.array(z.string())),
  gone: z.optional(z.boolean()),
});

export const MESSAGE = z.object({
  id,
  author,
  time,
  text: z.string().check(z.maxLength(LONGEST.text)),
  edits: z.optional(count),
  deleted: z.optional(z.boolean()),
});

export const COMMENT: z.ZodMiniType<Comment> = z.extend(MESSAGE, {
  anchor: ANCHOR,
  replies: z._default(z.array(MESSAGE), []),
  resolution: z.optional(z.object({ resolved: z.boolean(), author, time, turns: count })),
});

const HEAD = z.catch(z.object({ format: z.unknown(), version: z.optional(z.unknown()) }), { format: '' });

const FILE: z.ZodMiniType<CommentsFile> = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  comments: z.array(COMMENT),
  texts: z._default(z.array(z.object({ file: z.string(), text: z.string(), comments: z.array(id) })), []),
});

/** `textOf` gives the text in which a comment's anchor lies, if it lies in one. Equal comments give equal bytes. */
export function commentsFileText(comments: Comment[], textOf: (comment: Comment) => string | undefined): string {
  const byFile = new Map<string, Map<string, string[]>>();
  for (const comment of comments) {
    const [name, text] = [comment.anchor.target.file, textOf(comment)];
    if (name === undefined || text === undefined) continue;
    const versions = byFile.get(name) ?? new Map<string, string[]>();
    byFile.set(name, versions);
    append(versions, text, comment.id);
  }
  const texts = [...byFile].flatMap(([name, versions]) =>
    [...versions].map(([text, ids]) => ({ file: name, text, comments: ids })),
  );
  return `${JSON.stringify(FILE.parse({ format: FORMAT, version: VERSION, comments, texts }), undefined, 2)}\n`;
}

/** For comments that are anchored in `files`. */
export function writeCommentsFile(comments: Comment[], files: DesignFile[]): string {
  const texts = new Map<string | undefined, string>(files.map(({ name, text }) => [name, text]));
  return commentsFileText(comments, ({ anchor }) => (anchor.gone ? undefined : texts.get(anchor.target.file)));
}

export const holdsComments = (text: string): boolean => new RegExp(`"format"\\s*:\\s*"${FORMAT}"`).test(text);

export function readCommentsFile({ path, text }: SourceFile): CommentsFile {
  const refuse = (why: string, offset = 0): never => fail(positionAt(path, text, offset), `this file ${why}`);
  if (/^\s*</.test(text))
    refuse('is a page, not a file of comments; open it in a browser and save the comments from there');
  if (text.trim() === '') refuse('is empty, so it holds no comments');
  const { format, version } = parseJson(text, HEAD, refuse);
  if (format !== FORMAT) refuse(`does not hold Kumiko's comments: it lacks "format": "${FORMAT}"`);
  if (typeof version === 'number' && version > VERSION)
    fail(startOf(path), `this is from a newer Kumiko: its version is ${version}, and this one reads ${VERSION}`);
  const read = parseJson(text, FILE, refuse);
  const placeOf = (of: string): number => Math.max(0, text.lastIndexOf(`"id": "${of}"`));
  const ids = new Set<string>();
  for (const message of read.comments.flatMap((comment) => [comment, ...comment.replies])) {
    if (ids.has(message.id)) refuse(`has the id ${message.id} twice`, placeOf(message.id));
    ids.add(message.id);
  }
  const based = new Set(read.texts.flatMap(({ comments }) => comments));
  for (const { id: own, anchor } of read.comments) {
    if (anchor.target.file !== undefined && !anchor.gone && !based.has(own))
      refuse(`lacks the text of ${anchor.target.file} that the comment ${own} was made on`, placeOf(own));
  }
  return read;
}
