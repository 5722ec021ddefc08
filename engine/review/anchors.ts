// Makes anchors, finds them in a scene, and carries them from one version of a file to another.
// An anchor in a file is moved with each edit. One in a result stays as it was made, and is found by its marks.
import { followLines, type LineFollower, trimmedLines } from './lines.ts';
import { type Matching, matchStructures, namingBy } from './match.ts';
import type { Anchor, Comment, DesignFile, PlacedComment, Placement, Scene, Target } from './model.ts';
import { marksIn, resultStructures } from './result.ts';
import { type Item, itemAt, type Structure, structureOf } from './structure.ts';

const LONGEST_ABOUT = 200;
const GONE: Placement = { status: 'gone' };

const lineWords = (line: string): string => [...line.slice(0, 2 * LONGEST_ABOUT)].slice(0, LONGEST_ABOUT).join('');

const splitFiles = new WeakMap<DesignFile, string[]>();

function aboutIn(file: DesignFile, target: Target): string | undefined {
  if (target.kind !== 'line') return itemAt(structureOf(file), target)?.about;
  const lines = splitFiles.get(file) ?? trimmedLines(file.text);
  splitFiles.set(file, lines);
  return target.line <= lines.length ? lineWords(lines[target.line - 1]) : undefined;
}

export const lineOf = (target: Target, file: DesignFile): number | undefined =>
  target.kind === 'line' ? target.line : itemAt(structureOf(file), target)?.line;

function resultStructure({ run }: Scene, { kind }: Target): Structure | undefined {
  return run && resultStructures(run)[kind === 'part' || kind === 'wire' ? 'datapath' : 'controller'];
}

export function anchorAt(target: Target, scene: Scene): Anchor | undefined {
  if (target.file !== undefined) {
    const file = scene.files.find(({ name }) => name === target.file);
    const about = file && aboutIn(file, target);
    return about === undefined ? undefined : { target, about };
  }
  const structure = resultStructure(scene, target);
  const item = structure && itemAt(structure, target);
  if (!item) return undefined;
  return {
    target,
    about: item.about,
    marks: [...marksIn(structure)].flatMap(([mark, of]) => (of === item ? mark : [])),
  };
}

/** The same operations of the source make the same state, but a part that serves them may hold another value. */
function isSure(mark: string, { kind }: Target): boolean {
  return /^(same|work):/.test(mark) || (mark.startsWith('source:') && (kind === 'state' || kind === 'transition'));
}

/** A state that the designer has renamed in an edited controller goes by its new name. */
function asEdited(target: Target, { stateNames }: Structure): Target {
  const now = (name: string): string => stateNames?.get(name) ?? name;
  if (target.kind === 'state') return { ...target, name: now(target.name) };
  return target.kind === 'transition' ? { ...target, state: now(target.state) } : target;
}

export function resolveAnchor({ target, marks = [], gone }: Anchor, scene: Scene): Placement {
  if (target.file !== undefined) {
    const about = gone ? undefined : anchorAt(target, scene)?.about;
    return about === undefined ? GONE : { status: 'here', target, about };
  }
  const structure = resultStructure(scene, target);
  if (!structure) return GONE;
  const known = marksIn(structure);
  const mark = marks.find((each) => known.get(each)?.target.kind === target.kind);
  const item = mark === undefined ? itemAt(structure, asEdited(target, structure)) : known.get(mark);
  if (!item) return GONE;
  return { status: mark && isSure(mark, target) ? 'here' : 'unsure', target: item.target, about: item.about };
}

/** A deleted comment stays for as long as it has replies. */
export const isShown = ({ deleted, replies }: Comment): boolean => !deleted || replies.some((reply) => !reply.deleted);

export const placeComments = (comments: Comment[], scene: Scene): PlacedComment[] =>
  comments.filter(isShown).map((comment) => ({ comment, placement: resolveAnchor(comment.anchor, scene) }));

function followItem(target: Target, before: Structure, { nodes, links }: Matching): Item | undefined {
  const item = itemAt(before, target);
  const node = before.nodes.find((each) => each === item);
  if (node) return nodes.get(node);
  const link = before.links.find((each) => each === item);
  const heir = link && links.get(link);
  if (!heir || target.kind !== 'wire') return heir;
  // A wire from another source to the same pin is another wire.
  return `${link.ends.map(namingBy(before, nodes))}` === `${heir.ends}` ? heir : undefined;
}

/** Gives a function that takes an anchor in `from` to `to`, or marks it as gone and leaves it as it was. */
export function carrier(from: string, to: DesignFile): (anchor: Anchor) => Anchor {
  let lines: LineFollower | undefined;
  let matching: Matching | undefined;
  const follow = (target: Target, about: string): Target | undefined => {
    if (from === to.text) return aboutIn(to, target) === undefined ? undefined : target;
    if (target.kind === 'line') {
      lines ??= followLines(from, to.text);
      const line = lines(target.line, about);
      return line === undefined ? undefined : { ...target, line };
    }
    const [before, after] = [structureOf({ name: to.name, text: from }), structureOf(to)];
    matching ??= matchStructures(before, after);
    return followItem(target, before, matching)?.target;
  };
  return ({ target: old, about }) => {
    const renamed = { ...old, file: to.name };
    const target = follow(renamed, about);
    return target ? { target, about } : { target: renamed, about, gone: true };
  };
}

/**
 * The text from which a carried anchor is to be carried next: the new one, unless the old one says more about it.
 * A state that is renamed row by row loses its transitions one at a time, and must be known by all of them at the end.
 */
export function basisAfter(from: string, to: DesignFile, { target, gone }: Anchor): string {
  if (gone) return from;
  if (target.kind !== 'state') return to.text;
  const [before, after] = [from, to.text].map((text) => structureOf({ name: to.name, text }));
  const [earlier, later] = [before, after].map(({ links }) => links.flatMap(({ ends }) => ends));
  const [had, has] = [earlier, later].map((ends) => ends.filter((end) => end === target.name).length);
  const settled = new Set([...before.nodes.map(({ name }) => name), ...later]);
  // A new state with no transition yet may be this one's declaration, under its new name.
  return has < had || after.nodes.some(({ name }) => !settled.has(name)) ? from : to.text;
}

/** Of the files that could be a renamed one, that which has more than half of its lines, if only one has. */
export function heirOf({ name, text }: DesignFile, files: DesignFile[]): DesignFile | undefined {
  const ending = (of: string): string => of.slice(of.lastIndexOf('.')).toLowerCase();
  const candidates = files.filter((file) => ending(file.name) === ending(name));
  const lines = trimmedLines(text).filter((line) => line !== '');
  const isLike = (file: DesignFile): boolean => {
    const own = new Set(trimmedLines(file.text));
    return 2 * lines.filter((line) => own.has(line)).length > lines.length;
  };
  const [equal, like] = [candidates.filter((file) => file.text === text), candidates.filter(isLike)];
  return [equal, like].find(({ length }) => length === 1)?.[0];
}

/** The comments, which are anchored in `from`, as they lie in another version of the files. */
export function carryComments(comments: Comment[], from: DesignFile[], to: DesignFile[]): Comment[] {
  const fresh = to.filter(({ name }) => !from.some((file) => file.name === name));
  const carriers = new Map(
    from.map((file) => {
      const heir = to.find(({ name }) => name === file.name) ?? heirOf(file, fresh);
      return [file.name, heir && carrier(file.text, heir)];
    }),
  );
  return comments.map((comment) => {
    const { anchor } = comment;
    if (anchor.target.file === undefined || anchor.gone) return comment;
    return { ...comment, anchor: carriers.get(anchor.target.file)?.(anchor) ?? { ...anchor, gone: true } };
  });
}
