// What the `kumiko project` commands for comments and snapshots do.
import { randomUUID } from 'node:crypto';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { changeText, differs, numberText } from '../../engine/review/figures.ts';
import * as review from '../../engine/review/index.ts';
import type {
  Comment,
  CommentChange,
  Comparison,
  Message,
  PlacedComment,
  Scene,
  Target,
} from '../../engine/review/model.ts';
import { resultStructures } from '../../engine/review/result.ts';
import { VERDICT_SIGNS, whereAmong } from '../../engine/review/wording.ts';
import { knownAuthor, rememberAuthor } from '../host/author.ts';
import { dataFolder } from '../paths.ts';
import type { ProjectStore } from '../store/index.ts';
import type { Edited } from '../store/model.ts';
import { folded } from '../store/names.ts';
import { type Action, type Answer, asText, type Flags } from './project-answer.ts';

const SHORT_ID = 8;

const refuse = (store: ProjectStore, why: string): never => fail(startOf(store.path), why);
const oneLine = (text: string): string => text.replaceAll('\n', ' ');
const told = ({ notices }: Edited): Answer => ({ json: { outcome: notices }, text: asText(notices.map(oneLine)) });

function sceneOf(store: ProjectStore): Scene {
  const { files, runs } = store.read();
  const latest = runs.find(({ status }) => status === 'succeeded');
  return { files, run: latest && store.getRun(latest.id) };
}

/** The first name that is given is remembered. */
function change(store: ProjectStore, flags: Flags, make: (author: string) => CommentChange, base?: string): Answer {
  const known = knownAuthor(dataFolder());
  const author = flags.author ?? known ?? refuse(store, 'give your name with --author; it is remembered');
  const made = make(author);
  store.changeComment(made, base);
  if (known === undefined) rememberAuthor(dataFolder(), author.trim());
  const id = made.kind === 'add' || made.kind === 'reply' ? made.message.id : undefined;
  return { json: { id }, text: asText(id ? [id.slice(0, SHORT_ID)] : []) };
}

const messageOf = (author: string, text: string): Message => ({
  id: randomUUID(),
  author,
  time: new Date().toISOString(),
  text,
});

function messageNamed(store: ProjectStore, start: string): { comment: string; message: string } {
  const all = store
    .read()
    .comments.flatMap((comment) =>
      [comment, ...comment.replies].map(({ id }) => ({ comment: comment.id, message: id })),
    );
  const exact = all.filter(({ message }) => message === start);
  const found = exact.length > 0 ? exact : all.filter(({ message }) => start !== '' && message.startsWith(start));
  if (found.length > 1) refuse(store, `several ids begin with ${start}; --json lists them whole`);
  return found.at(0) ?? refuse(store, `there is no comment ${start}; \`project comments\` lists them`);
}

function targetOf(store: ProjectStore, place: string, { files, run }: Scene, flags: Flags): Target {
  const spelled = (name: string): string =>
    files.find((file) => folded(file.name) === folded(name))?.name ?? refuse(store, `the project has no file ${name}`);
  const [, kind, name] = /^(part|wire|state|transition)=(.+)$/s.exec(place) ?? [];
  const [, path, line] = /^(.+):([1-9]\d{0,8})$/s.exec(place) ?? [];
  if (!kind && path) return { kind: 'line', file: spelled(path), line: Number(line) };
  const given = flags.in === undefined ? undefined : spelled(flags.in);
  const drawn = given ?? (run && resultStructures(run).datapath ? undefined : store.read().settings.datapath);
  if (kind === 'part') return { kind, file: drawn, name };
  if (kind === 'wire') return { kind, file: drawn, text: name.replace(/\s*->\s*/, ' -> ') };
  if (kind === 'state') return { kind, file: given, name };
  const [, state, row] = (kind && /^(.+)\/([1-9]\d{0,8})$/.exec(name)) || [];
  const forms = "FILE:LINE, part=NAME, 'wire=SOURCE -> SINK', state=NAME or transition=STATE/N";
  if (!state) refuse(store, `${place} is not a place; write ${forms}`);
  return { kind: 'transition', file: given, state, row: Number(row) - 1 };
}

function addComment(store: ProjectStore, [place, text]: string[], flags: Flags): Answer {
  const scene = sceneOf(store);
  const target = targetOf(store, place, scene, flags);
  const anchor =
    review.anchorAt(target, scene) ??
    refuse(
      store,
      target.file || scene.run
        ? `there is no ${place} in ${target.file ?? 'the latest result'}`
        : `there is no result yet to find ${place} in; run the project, or name a file with --in`,
    );
  const base = scene.files.find(({ name }) => name === target.file)?.text;
  return change(store, flags, (author) => ({ kind: 'add', message: messageOf(author, text), anchor }), base);
}

/** Every line of a comment is behind a bar, so that none can pass for a line of the listing. */
function threadLines(placed: PlacedComment): string[] {
  const { comment } = placed;
  const { place, remark } = review.placeWords(placed);
  const linesOf = ({ id, author, time, text, edits, deleted }: Message): string[] => [
    `  ${id.slice(0, SHORT_ID)}  ${author}, ${time}${deleted ? ', deleted' : edits ? ', edited' : ''}`,
    ...(deleted ? [] : text.split('\n').map((line) => `    | ${line}`)),
  ];
  const state = review.isResolved(comment) ? `resolved by ${comment.resolution?.author}` : 'open';
  return [
    oneLine(`${place}  [${[state, remark ?? []].flat().join('; ')}]`),
    ...[comment, ...comment.replies.filter(({ deleted }) => !deleted)].flatMap(linesOf),
  ];
}

function listComments(store: ProjectStore, _: string[], { open, resolved }: Flags): Answer {
  const isWanted = (comment: Comment): boolean =>
    open === resolved || review.isResolved(comment) === (resolved === true);
  const placed = review.placeComments(store.read().comments.filter(isWanted), sceneOf(store));
  return { json: placed, text: asText(placed.flatMap(threadLines)) };
}

export function snapshotNamed(store: ProjectStore, name: string): number {
  const found = store.read().snapshots.find((snapshot) => folded(snapshot.name) === folded(name.trim()));
  return found?.id ?? refuse(store, `there is no snapshot named ${name}; \`project snapshots\` lists them`);
}

function comparisonLines({ items, files, figures, notes }: Comparison): string[] {
  const where = whereAmong(items);
  const shown = (value: unknown): string => (typeof value === 'number' ? numberText(value) : String(value ?? 'none'));
  const verdictOf = (before?: string, after?: string): keyof typeof VERDICT_SIGNS =>
    before === undefined ? 'added' : after === undefined ? 'removed' : 'changed';
  const lines = [
    ...files.map(({ label, before, after }) => `${VERDICT_SIGNS[verdictOf(before, after)]} file ${label}`),
    ...items.map((item) => `${VERDICT_SIGNS[item.verdict]} ${where(item)}${item.text}`),
  ];
  const figureLines = figures
    .filter((figure) => figure.isCost)
    .map((figure) =>
      `${figure.label.padEnd(14)}${shown(figure.before)}${differs(figure) ? ` -> ${shown(figure.after)}  ${changeText(figure)}` : ''}`.trimEnd(),
    );
  return [
    ...(lines.length > 0 ? lines : ['No file, part, wire, state or transition differs.']),
    ...figureLines,
    ...notes,
  ];
}

export const REVIEW_ACTIONS = {
  comments: listComments,
  comment: addComment,
  reply: (store, [id, text], flags) =>
    change(store, flags, (author) => ({
      kind: 'reply',
      comment: messageNamed(store, id).comment,
      message: messageOf(author, text),
    })),
  resolve(store, [id], flags) {
    const { comment } = messageNamed(store, id);
    return change(store, flags, (author) => ({
      kind: 'resolve',
      comment,
      resolved: !flags.reopen,
      author,
      time: new Date().toISOString(),
    }));
  },
  'edit-comment': (store, [id, text], flags) =>
    change(store, flags, (author) => ({ kind: 'edit', ...messageNamed(store, id), author, text })),
  'rm-comment': (store, [id], flags) =>
    change(store, flags, (author) => ({ kind: 'delete', ...messageNamed(store, id), author })),
  'import-comments': (store, paths) => told(store.importComments(paths)),
  snapshots(store) {
    const { snapshots } = store.read();
    const lines = snapshots.map(({ name, time, headline }) => `${time}  ${name}  (${headline ?? 'no result'})`);
    return { json: snapshots, text: asText(lines) };
  },
  snapshot: (store, [name]) => told(store.addSnapshot(name)),
  'rename-snapshot': (store, [name, to]) => told(store.renameSnapshot(snapshotNamed(store, name), to)),
  'rm-snapshot': (store, [name]) => told(store.deleteSnapshot(snapshotNamed(store, name))),
  restore: (store, [name]) => told(store.restoreSnapshot(snapshotNamed(store, name))),
  compare(store, [first, second]) {
    const [before, after] = [first, second].map((name) =>
      name === undefined ? store.present() : store.getSnapshot(snapshotNamed(store, name)),
    );
    const comparison = review.compareDesigns(before, after);
    return { json: comparison, text: asText(comparisonLines(comparison).map(oneLine)) };
  },
} satisfies Record<string, Action>;
