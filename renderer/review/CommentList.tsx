// Comments with their replies. It takes data and callbacks, and knows of no project.
import { Check, Crosshair, Pencil, Reply, RotateCcw, Trash2 } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react';
import type { Comment, CommentChange, Message, PlacedComment, Target } from '../../engine/review/model.ts';
import { isResolved } from '../../engine/review/threads.ts';
import { placeWords } from '../../engine/review/wording.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { Composer } from './Composer.tsx';
import './comments.css';

export interface CommentActions {
  /** The reader's name, if it is known. Messages under it can be edited and deleted. */
  author?: string;
  /** `make` is to be given the reader's name, which may have to be asked for. Says whether the change was made. */
  onChange(make: (author: string) => CommentChange): boolean | Promise<boolean>;
  onGoTo(target: Target): void;
  /** Puts a comment that has lost its place on what is selected. */
  onMove?(comment: Comment): void;
}

interface Props extends CommentActions {
  placed: PlacedComment[];
  /** The ids of the comments whose marker was clicked. A new list brings them into sight. */
  picked?: string[];
  /** Shown after the filters. */
  tools?: ReactNode;
  /** Shown above the comments, such as the box for a new one. */
  children?: ReactNode;
}

export const newMessage = (author: string, text: string): Message => ({
  id: crypto.randomUUID(),
  author,
  time: new Date().toISOString(),
  text,
});

const FILTERS = {
  Open: (comment: Comment) => !isResolved(comment),
  Resolved: isResolved,
  All: () => true,
} satisfies Record<string, (comment: Comment) => boolean>;

type Filter = keyof typeof FILTERS;

const dateText = (time: string): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short', hourCycle: 'h23' });

export function CommentList({ placed, picked, tools, children, ...actions }: Props): ReactElement {
  const [filter, setFilter] = useState<Filter>('Open');
  const list = useRef<HTMLDivElement>(null);
  const within = (name: Filter): PlacedComment[] => placed.filter(({ comment }) => FILTERS[name](comment));
  useEffect(() => {
    if (placed.some(({ comment }) => picked?.includes(comment.id) && !FILTERS[filter](comment))) setFilter('All');
    const frame = requestAnimationFrame(() =>
      list.current?.querySelector('[aria-current="true"]')?.scrollIntoView({ block: 'nearest' }),
    );
    return () => cancelAnimationFrame(frame);
  }, [picked]);
  const shown = within(filter);
  return (
    <div className="review-comments">
      <div className="toolbar review-filters">
        {(Object.keys(FILTERS) as Filter[]).map((name) => (
          <button
            key={name}
            type="button"
            className="button quiet"
            aria-pressed={name === filter}
            onClick={() => setFilter(name)}
          >
            {name} {within(name).length}
          </button>
        ))}
        {tools}
      </div>
      <div ref={list} className="review-threads">
        {children}
        {shown.map((each) => (
          <Thread
            key={each.comment.id}
            placed={each}
            isPicked={picked?.includes(each.comment.id) === true}
            {...actions}
          />
        ))}
        {shown.length === 0 && !children && (
          <div className="empty">
            {placed.length > 0
              ? `No comment is ${filter.toLowerCase()}.`
              : 'No comments yet. Select a part, a wire, a state, a transition or a line, and comment on it.'}
          </div>
        )}
      </div>
    </div>
  );
}

function Thread({
  placed,
  isPicked,
  ...actions
}: { placed: PlacedComment; isPicked: boolean } & CommentActions): ReactElement {
  const { onChange, onGoTo, onMove } = actions;
  const { comment, placement } = placed;
  const [isReplying, setReplying] = useState(false);
  const { place, remark } = placeWords(placed);
  const resolved = isResolved(comment);
  const turn = (): unknown =>
    onChange((author) => ({
      kind: 'resolve',
      comment: comment.id,
      resolved: !resolved,
      author,
      time: new Date().toISOString(),
    }));
  const reply = async (text: string): Promise<void> => {
    if (await onChange((author) => ({ kind: 'reply', comment: comment.id, message: newMessage(author, text) })))
      setReplying(false);
  };
  return (
    <article
      className="review-thread"
      aria-label={`Comment on ${place}`}
      aria-current={isPicked}
      data-status={placement.status}
    >
      <header>
        <button
          type="button"
          className="review-place"
          title={place}
          disabled={placement.status === 'gone'}
          onClick={() => placement.status !== 'gone' && onGoTo(placement.target)}
        >
          {place}
        </button>
        {onMove && placement.status !== 'here' && (
          <IconButton icon={Crosshair} label="Move it to the selection" onClick={() => onMove(comment)} />
        )}
        <IconButton icon={Reply} label="Reply" onClick={() => setReplying(true)} />
        <IconButton icon={resolved ? RotateCcw : Check} label={resolved ? 'Reopen' : 'Resolve'} onClick={turn} />
      </header>
      {remark && <p className="review-remark">{remark}</p>}
      {[comment, ...comment.replies.filter(({ deleted }) => !deleted)].map((message) => (
        <MessageView key={message.id} comment={comment.id} message={message} {...actions} />
      ))}
      {comment.resolution?.resolved && (
        <p className="review-resolved">
          Resolved by <bdi>{comment.resolution.author}</bdi>, {dateText(comment.resolution.time)}
        </p>
      )}
      {isReplying && <Composer label="Your reply" verb="Send" onSubmit={reply} onCancel={() => setReplying(false)} />}
    </article>
  );
}

function MessageView({
  comment,
  message,
  author: reader,
  onChange,
}: { comment: string; message: Message } & CommentActions): ReactElement {
  const [doing, setDoing] = useState<'editing' | 'deleting'>();
  const { id, author, time, text, edits, deleted } = message;
  if (deleted) return <p className="review-resolved">This comment was deleted.</p>;
  const own = { comment, message: id };
  const save = async (typed: string): Promise<void> => {
    if (await onChange((by) => ({ kind: 'edit', ...own, author: by, text: typed }))) setDoing(undefined);
  };
  return (
    <div className="review-message">
      <header>
        <bdi>{author}</bdi>
        <time dateTime={time}>
          {dateText(time)}
          {edits ? ', edited' : ''}
        </time>
        {author === reader && !doing && (
          <>
            <IconButton icon={Pencil} label="Edit" onClick={() => setDoing('editing')} />
            <IconButton icon={Trash2} label="Delete" onClick={() => setDoing('deleting')} />
          </>
        )}
        {doing === 'deleting' && (
          <>
            <button
              type="button"
              className="button"
              onClick={() => onChange((by) => ({ kind: 'delete', ...own, author: by }))}
            >
              Delete for good
            </button>
            <button type="button" className="button" onClick={() => setDoing(undefined)}>
              Keep
            </button>
          </>
        )}
      </header>
      {doing === 'editing' ? (
        <Composer label="Your text" verb="Save" text={text} onSubmit={save} onCancel={() => setDoing(undefined)} />
      ) : (
        <p dir="auto">{text}</p>
      )}
    </div>
  );
}
