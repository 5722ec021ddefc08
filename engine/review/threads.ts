// Changes a list of comments, and merges two copies of one. Merging the same copy again changes nothing.
import { fail, startOf } from '../base/diagnostics.ts';
import type { Comment, CommentChange, Merged, Message, Resolution } from './model.ts';

export const LONGEST = { author: 100, text: 20_000 };

export const isResolved = ({ resolution }: Comment): boolean => resolution?.resolved === true;

type Refuse = (why: string) => never;

function checkedAuthor(author: string, refuse: Refuse): string {
  const name = author.trim();
  if (name === '') refuse('a comment needs the name of its author');
  if (name.length > LONGEST.author || /\p{Cc}/u.test(name))
    refuse(`an author's name is one line of at most ${LONGEST.author} characters`);
  return name;
}

function checkedText(text: string, refuse: Refuse): string {
  if (text.trim() === '') refuse('a comment cannot be empty');
  if (text.length > LONGEST.text) refuse(`a comment can have at most ${LONGEST.text} characters`);
  return text.replace(/\r\n?/g, '\n').trim();
}

const checked = ({ id, author, time, text }: Message, refuse: Refuse): Message => ({
  id,
  author: checkedAuthor(author, refuse),
  time,
  text: checkedText(text, refuse),
});

const turned = ({ resolution }: Comment, to: Omit<Resolution, 'turns'>): Resolution => ({
  ...to,
  turns: (resolution?.turns ?? 0) + 1,
});

function changed(comment: Comment, change: Exclude<CommentChange, { kind: 'add' }>, refuse: Refuse): Comment {
  if (change.kind === 'move') return { ...comment, anchor: change.anchor };
  if (change.kind === 'reply') {
    if (comment.replies.some(({ id }) => id === change.message.id)) return comment;
    return { ...comment, replies: [...comment.replies, checked(change.message, refuse)] };
  }
  const author = checkedAuthor(change.author, refuse);
  if (change.kind === 'resolve') {
    const { resolved, time } = change;
    return isResolved(comment) === resolved
      ? comment
      : { ...comment, resolution: turned(comment, { resolved, author, time }) };
  }
  const own = [comment, ...comment.replies].find(({ id }) => id === change.message) ?? refuse('there is no such reply');
  if (own.author !== author) refuse(`only ${own.author}, who wrote this, can ${change.kind} it`);
  if (own.deleted && change.kind === 'edit') refuse('this has been deleted');
  const text = change.kind === 'edit' ? checkedText(change.text, refuse) : '';
  if (text === own.text) return comment;
  const fields = change.kind === 'edit' ? { text, edits: (own.edits ?? 0) + 1 } : { text, deleted: true };
  if (own === comment) return { ...comment, ...fields };
  return { ...comment, replies: comment.replies.map((reply) => (reply === own ? { ...reply, ...fields } : reply)) };
}

/** Comments that do not change stay the same objects. A refusal is an `InputError` at `place`. */
export function changeComments(comments: Comment[], change: CommentChange, place = 'comments'): Comment[] {
  const refuse: Refuse = (why) => fail(startOf(place), why);
  if (change.kind === 'add') {
    if (comments.some(({ id }) => id === change.message.id)) return comments;
    return [...comments, { ...checked(change.message, refuse), anchor: change.anchor, replies: [] }];
  }
  const comment = comments.find(({ id }) => id === change.comment) ?? refuse('there is no such comment');
  return comments.map((each) => (each === comment ? changed(comment, change, refuse) : each));
}

/** A deletion wins, and otherwise the version that was edited more often. */
function mergedMessage<Own extends Message>(mine: Own, theirs: Message | undefined, { counts }: Merged): Own {
  if (!theirs || mine.deleted || theirs.author !== mine.author) return mine;
  if (!theirs.deleted && (theirs.edits ?? 0) <= (mine.edits ?? 0)) return mine;
  counts.edited++;
  return theirs.deleted ? { ...mine, text: '', deleted: true } : { ...mine, text: theirs.text, edits: theirs.edits };
}

/** A comment does not end up resolved by someone who has not seen all of it. */
function mergedResolution(mine: Comment, theirs: Comment, news: Message[], isAllSeen: boolean): Resolution | undefined {
  const isLater = (theirs.resolution?.turns ?? 0) > (mine.resolution?.turns ?? 0);
  const resolution = isLater && (isAllSeen || !isResolved(theirs)) ? theirs.resolution : mine.resolution;
  const last = news.at(-1);
  if (!last || !resolution?.resolved || isResolved(theirs)) return resolution;
  return turned(mine, { resolved: false, author: last.author, time: last.time });
}

function mergedComment(mine: Comment, theirs: Comment, merged: Merged): Comment {
  const [own, other] = [mine, theirs].map(({ replies }) => new Map(replies.map((reply) => [reply.id, reply])));
  const added = theirs.replies.filter(({ id }) => !own.has(id));
  const news = added.filter(({ deleted }) => !deleted);
  const isAllSeen = mine.replies.every(({ id, deleted }) => deleted || other.has(id));
  const replies = [...mine.replies.map((reply) => mergedMessage(reply, other.get(reply.id), merged)), ...added];
  // Each side's order is known; only between the sides do the clocks have to be believed.
  if (added.length > 0 && !isAllSeen) replies.sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
  const resolution = mergedResolution(mine, theirs, news, isAllSeen);
  const comment = { ...mergedMessage(mine, theirs, merged), replies, ...(resolution && { resolution }) };
  merged.counts.replies += news.length;
  if (isResolved(comment) !== isResolved(mine)) merged.counts[isResolved(comment) ? 'resolved' : 'reopened']++;
  return comment;
}

/** A comment that both have keeps its anchor in `mine`. */
export function mergeComments(mine: Comment[], theirs: Comment[]): Merged {
  const merged: Merged = { comments: [], counts: { comments: 0, replies: 0, edited: 0, resolved: 0, reopened: 0 } };
  const incoming = new Map(theirs.map((comment) => [comment.id, comment]));
  for (const comment of mine) {
    const other = incoming.get(comment.id);
    incoming.delete(comment.id);
    merged.comments.push(other ? mergedComment(comment, other, merged) : comment);
  }
  for (const comment of incoming.values()) {
    merged.comments.push(comment);
    merged.counts.comments += Number(!comment.deleted);
    merged.counts.replies += comment.replies.filter(({ deleted }) => !deleted).length;
  }
  return merged;
}
