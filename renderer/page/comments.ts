// The reviewer's comments: saving them, taking them up again, and seeing that none is lost or left off the paper.
import { create } from 'zustand';
import { decodeText } from '../../engine/base/decode.ts';
import { formatDiagnostic, InputError } from '../../engine/base/diagnostics.ts';
import { carryComments, placeComments } from '../../engine/review/anchors.ts';
import { readCommentsFile, writeCommentsFile } from '../../engine/review/file.ts';
import type { Comment, CommentsFile } from '../../engine/review/model.ts';
import { commentsHtml } from '../../engine/review/page/paper-comments.ts';
import { mergeComments } from '../../engine/review/threads.ts';
import { mergeWords } from '../../engine/review/wording.ts';
import { download } from '../shell/download.ts';
import { notify, update, useWorkbench, workbench } from '../state/store.ts';
import { project } from './host.ts';

/** Each comment as JSON: as the page came with it, and as the last saved file has it. */
const useKept = create(() => ({ given: new Set<string>(), saved: new Set<string>() }));

const textsOf = (comments: Comment[]): Set<string> => new Set(comments.map((comment) => JSON.stringify(comment)));

const notIn = (texts: Set<string>, comments: Comment[]): Comment[] =>
  comments.filter((comment) => !texts.has(JSON.stringify(comment)));

/** How many threads the reviewer has added to or changed, and how many of those since the last saving. */
export function useCounts(): { own: number; unsaved: number } {
  const comments = useWorkbench((state) => state.project?.comments) ?? [];
  const { given, saved } = useKept();
  return { own: notIn(given, comments).length, unsaved: notIn(saved, comments).length };
}

const isTyping = (): boolean =>
  [...document.querySelectorAll<HTMLTextAreaElement>('.review-composer textarea')].some(({ value }) => value.trim());

export function watchComments(paper: HTMLElement): void {
  const given = textsOf(project().comments);
  useKept.setState({ given, saved: given });
  addEventListener('beforeunload', (event) => {
    if (isTyping() || notIn(useKept.getState().saved, project().comments).length > 0) event.preventDefault();
  });
  useWorkbench.subscribe(({ project: now, shownRun: run }, before) => {
    if (now && now.comments !== before.project?.comments)
      paper.innerHTML = commentsHtml(placeComments(now.comments, { files: now.files, run }));
  });
}

/** The file holds only the threads that the reviewer has touched. */
export function saveComments(): void {
  const { path, comments, files } = project();
  const own = notIn(useKept.getState().given, comments);
  if (own.length === 0) return;
  const stem = [path, 'comments', workbench().session?.author ?? []].flat().join('-');
  download(`${stem.replace(/[^\p{L}\p{M}\p{N}_]+/gu, '-')}.json`, writeCommentsFile(own, files), 'application/json');
  useKept.setState({ saved: textsOf(comments) });
  const unsent = isTyping() ? ' What you are still typing is not in it.' : '';
  notify('info', `Send the saved file to the designer, who imports it.${unsent}`);
}

/** The file may come from the page of another version. */
function carried({ comments, texts }: CommentsFile): Comment[] {
  const bases = new Map(texts.flatMap(({ file: name, text, comments: ids }) => ids.map((id) => [id, { name, text }])));
  return comments.flatMap((comment) => {
    const basis = bases.get(comment.id);
    return basis ? carryComments([comment], [basis], project().files) : comment;
  });
}

export async function openComments(file: File): Promise<void> {
  try {
    const read = readCommentsFile(decodeText(file.name, new Uint8Array(await file.arrayBuffer())));
    const { comments, counts } = mergeComments(project().comments, carried(read));
    // What the file holds is safe already, but what was unsaved before still is.
    const unsaved = new Set(notIn(useKept.getState().saved, project().comments).map(({ id }) => id));
    useKept.setState({ saved: textsOf(comments.filter(({ id }) => !unsaved.has(id))) });
    update({ project: { ...project(), comments } });
    notify('info', mergeWords(counts));
  } catch (failure) {
    notify('error', failure instanceof InputError ? formatDiagnostic(failure.diagnostics[0]) : String(failure));
  }
}
