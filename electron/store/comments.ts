// Keeps comments. One on a file also keeps its basis: the last text of that file in which its anchor was found. Each
// edit carries the anchor from there to the new text, so one that has gone is found again if it comes back.
// Call what writes within a transaction.
import type { Database } from 'better-sqlite3';
import { present } from '../../engine/base/diagnostics.ts';
import { basisAfter, carrier, heirOf } from '../../engine/review/anchors.ts';
import { COMMENT, commentsFileText } from '../../engine/review/file.ts';
import type { Anchor, Comment, CommentChange, CommentsFile, DesignFile, Merged } from '../../engine/review/model.ts';
import { changeComments, mergeComments } from '../../engine/review/threads.ts';
import { findFile, findRenamed, parseStored, readContents } from './contents.ts';
import { folded } from './names.ts';
import { dropUnused, loadText, storeText } from './texts.ts';

interface Stored {
  comment: Comment;
  basis: number | null;
}

function select(database: Database, condition = 'TRUE', ...values: string[]): Stored[] {
  const query = `SELECT comment, basis FROM comments WHERE ${condition} ORDER BY place`;
  const rows = database.prepare<string[], { comment: string; basis: number | null }>(query).all(...values);
  return rows.map(({ comment, basis }) => ({ comment: parseStored(comment, COMMENT, 'a comment'), basis }));
}

export const listComments = (database: Database): Comment[] => select(database).map(({ comment }) => comment);

function write(database: Database, { comment, basis }: Stored): void {
  const { file } = comment.anchor.target;
  database
    .prepare(`INSERT INTO comments (id, file, basis, comment) VALUES (:id, :file, :basis, :json)
      ON CONFLICT (id) DO UPDATE SET file = :file, basis = :basis, comment = :json`)
    .run({
      id: comment.id,
      file: file === undefined ? null : folded(file),
      basis,
      json: JSON.stringify(COMMENT.parse(comment)),
    });
}

/** Gives a function that settles comments, which were anchored in the text `from`, in `file` as it is now. */
function settler(database: Database, from: string, file: DesignFile | undefined): (comment: Comment) => Stored {
  const carry = file ? carrier(from, file) : (anchor: Anchor): Anchor => ({ ...anchor, gone: true });
  const ids = new Map<string, number>();
  return (comment) => {
    const anchor = carry(comment.anchor);
    const text = file ? basisAfter(from, file, anchor) : from;
    ids.set(text, ids.get(text) ?? storeText(database, text));
    return { comment: { ...comment, anchor }, basis: ids.get(text) ?? null };
  };
}

/** After the file of this name has been written, made or deleted. */
export function followFile(database: Database, name: string): void {
  const stored = select(database, 'file = ?', folded(name));
  const file = stored.length > 0 ? findFile(database, name) : undefined;
  const settlers = new Map<number, (comment: Comment) => Stored>();
  for (const { comment, basis } of stored) {
    if (basis === null) continue;
    const settle = settlers.get(basis) ?? settler(database, loadText(database, basis, 'a comment'), file);
    settlers.set(basis, settle);
    write(database, settle(comment));
  }
  dropUnused(database, settlers.keys());
}

export function followRenaming(database: Database, name: string, to: string): void {
  for (const { comment, basis } of select(database, 'file = ?', folded(name))) {
    const anchor = { ...comment.anchor, target: { ...comment.anchor.target, file: to } };
    write(database, { comment: { ...comment, anchor }, basis });
  }
}

/** The file that had this name and this text, which may have been renamed or edited since. */
function fileOnce(database: Database, then: DesignFile): DesignFile | undefined {
  const named = findFile(database, then.name) ?? findRenamed(database, then.name);
  if (named && heirOf({ ...then, name: named.name }, [named])) return named;
  // Another file may have been given the name.
  const { files } = readContents(database);
  return named ? (files.find(({ text }) => text === then.text) ?? named) : heirOf(then, files);
}

/** `base` is the text in which a new anchor was made; without it, the file as it is. */
export function changeComment(database: Database, path: string, change: CommentChange, base?: string): void {
  const stored = select(database, 'id = ?', change.kind === 'add' ? change.message.id : change.comment);
  const [comment] = changeComments(
    stored.map((each) => each.comment),
    change,
    path,
  );
  const { basis = null } = stored.at(0) ?? {};
  if (comment === stored.at(0)?.comment) return;
  const { file: name } = comment.anchor.target;
  if (!('anchor' in change)) write(database, { comment, basis });
  else if (name === undefined) write(database, { comment, basis: null });
  else {
    const text = base ?? findFile(database, name)?.text ?? '';
    write(database, settler(database, text, fileOnce(database, { name, text }))(comment));
  }
  dropUnused(database, basis === null ? [] : [basis]);
}

/** Gives what changed, and how many of the new comments are on something that is no longer there. */
export function mergeFile(database: Database, { comments, texts }: CommentsFile): Merged['counts'] & { gone: number } {
  const stored = new Map(select(database).map((each) => [each.comment.id, each]));
  const merged = mergeComments(
    [...stored.values()].map(({ comment }) => comment),
    comments,
  );
  const settlers = new Map(
    texts.flatMap(({ file: name, text, comments: ids }) => {
      if (ids.every((id) => stored.has(id))) return [];
      const settle = settler(database, text, fileOnce(database, { name, text }));
      return ids.map((id) => [id, settle] as const);
    }),
  );
  let gone = 0;
  for (const comment of merged.comments) {
    const known = stored.get(comment.id);
    const settle = known || comment.anchor.target.file === undefined ? undefined : settlers.get(comment.id);
    const settled = settle?.(comment) ?? { comment, basis: known?.basis ?? null };
    if (!known && settled.comment.anchor.gone && !comment.deleted) gone++;
    if (JSON.stringify(comment) !== JSON.stringify(known?.comment)) write(database, settled);
  }
  return { ...merged.counts, gone };
}

/** The text of a comments file that holds them all; nothing if there are none. */
export function exportedComments(database: Database): string | undefined {
  const bases = new Map(select(database).map(({ comment, basis }) => [comment, basis]));
  const ids = [...new Set(bases.values())].filter((id) => id !== null);
  const texts = new Map<number | null, string>(ids.map((id) => [id, loadText(database, id, 'a comment')]));
  const textOf = (comment: Comment): string | undefined => texts.get(present(bases.get(comment), 'a basis'));
  return bases.size > 0 ? commentsFileText([...bases.keys()], textOf) : undefined;
}
