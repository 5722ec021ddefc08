// The workbench's list of the open project's comments.
import { MessageSquarePlus, UserPen } from 'lucide-react';
import type { ReactElement } from 'react';
import { targetWords } from '../../engine/review/wording.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { useWorkbench } from '../state/store.ts';
import { askAuthor, changeComment, commentOnSelection, type Draft, moveToSelection, usePane } from './actions.tsx';
import { CommentList, newMessage } from './CommentList.tsx';
import { Composer } from './Composer.tsx';
import { usePlaced } from './placed.tsx';
import { goToTarget } from './selection.ts';

function NewComment({ draft: { anchor, base } }: { draft: Draft }): ReactElement {
  const submit = async (text: string): Promise<void> => {
    const message = newMessage('', text);
    if (await changeComment((author) => ({ kind: 'add', message: { ...message, author }, anchor }), base))
      usePane.setState({ draft: undefined, picked: [message.id] });
  };
  return (
    <article className="review-thread" aria-label="New comment">
      <header>
        <span className="review-place">{targetWords(anchor.target, anchor.about)}</span>
      </header>
      <Composer
        label="Your comment"
        verb="Comment"
        about={anchor}
        onSubmit={submit}
        onCancel={() => usePane.setState({ draft: undefined })}
      />
    </article>
  );
}

export function CommentsPane(): ReactElement {
  const author = useWorkbench(({ session }) => session?.author);
  const path = useWorkbench(({ project }) => project?.path);
  const pane = usePane();
  const { draft, picked } = pane.path === path ? pane : { draft: undefined, picked: undefined };
  const tools = (
    <span className="review-tools">
      {author && <IconButton icon={UserPen} label={`You are ${author}; change the name`} onClick={askAuthor} />}
      <IconButton icon={MessageSquarePlus} label="Comment on the selection" onClick={commentOnSelection} />
    </span>
  );
  return (
    <CommentList
      placed={usePlaced()}
      {...{ author, picked, tools }}
      onChange={changeComment}
      onGoTo={goToTarget}
      onMove={moveToSelection}
    >
      {draft && <NewComment draft={draft} />}
    </CommentList>
  );
}
