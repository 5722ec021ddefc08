// What a review is made of: comments, the places that they are on, snapshots, and the comparison of two designs.
// All of it is plain JSON data. index.ts lists the functions on it.
import type { Layout } from '../draw/layout.ts';

export interface DesignFile {
  name: string;
  text: string;
  layout?: Layout;
}

/** Inputs, and what was made from exactly those. A project's run is one, and so is a snapshot. */
export interface Design {
  inputs: { files: DesignFile[]; settings: { datapath?: string } };
  result?: { files: { path: string; text: string }[]; report: unknown };
}

/** What is on show: the files as they are now, and a result, which may have been made from older ones. */
export interface Scene {
  files: DesignFile[];
  run?: Design;
}

/** Something that can be pointed at. With `file` it is in a datapath or a state table; without, in the result. */
export type Target =
  | { kind: 'line'; file: string; line: number }
  | { kind: 'part'; file?: string; name: string }
  /** As `SOURCE -> SINK`. */
  | { kind: 'wire'; file?: string; text: string }
  | { kind: 'state'; file?: string; name: string }
  /** `row` counts, from 0, the transitions that leave `state`. */
  | { kind: 'transition'; file?: string; state: string; row: number };

export interface Anchor {
  /** In a file, as the file now has it or last had it. In a result, as the run that was commented on had it. */
  target: Target;
  /** What it was when the comment was made, in words. */
  about: string;
  /** In a result: digests of its work, the strictest first. Generated names alone do not last from run to run. */
  marks?: string[];
  /** In a file: it is not in the present text. */
  gone?: boolean;
}

export interface Message {
  /** Unique everywhere; its maker chooses it. */
  id: string;
  author: string;
  /** In ISO 8601. */
  time: string;
  text: string;
  /** How often it has been edited. Merging goes by this, since two people's clocks need not agree. */
  edits?: number;
  /** It is kept, without its text, so that an import does not bring it back. */
  deleted?: boolean;
}

export interface Resolution {
  resolved: boolean;
  author: string;
  time: string;
  /** How often the comment has been resolved or reopened. */
  turns: number;
}

export interface Comment extends Message {
  anchor: Anchor;
  replies: Message[];
  resolution?: Resolution;
}

/** `comment` is a comment's id, and `message` its own or a reply's. Making a change twice is making it once. */
export type CommentChange =
  | { kind: 'add'; message: Message; anchor: Anchor }
  | { kind: 'move'; comment: string; anchor: Anchor }
  | { kind: 'reply'; comment: string; message: Message }
  | { kind: 'edit'; comment: string; message: string; author: string; text: string }
  | { kind: 'delete'; comment: string; message: string; author: string }
  | { kind: 'resolve'; comment: string; resolved: boolean; author: string; time: string };

/** Where a comment is in a scene. `about` says what is there now. */
export type Placement =
  | { status: 'here'; target: Target; about: string }
  /** The result has something of that name or from those lines, but it does other work. */
  | { status: 'unsure'; target: Target; about: string }
  | { status: 'gone' };

export interface PlacedComment {
  comment: Comment;
  placement: Placement;
}

/** What a reviewer saves, and what an export keeps beside the files. */
export interface CommentsFile {
  format: 'kumiko-comments';
  version: 1;
  comments: Comment[];
  /** The texts in which the anchors were made, from which they are carried to today's. */
  texts: { file: string; text: string; comments: string[] }[];
}

export interface Merged {
  comments: Comment[];
  /** How many comments and replies are new, how many were edited or deleted, and how many marks changed. */
  counts: { comments: number; replies: number; edited: number; resolved: number; reopened: number };
}

export interface SnapshotSummary {
  id: number;
  name: string;
  /** In ISO 8601. */
  time: string;
  /** The first line of its result's summary. Absent if it has no result. */
  headline?: string;
}

export type Verdict = 'added' | 'removed' | 'changed';

/** A part, a wire, a state or a transition that differs. A renamed one has both `before` and `after`. */
export interface ItemChange {
  kind: Exclude<Target['kind'], 'line'>;
  verdict: Verdict;
  before?: Target;
  after?: Target;
  /** What it is, and for a changed one what it was. */
  text: string;
}

export interface FilePair {
  label: string;
  before?: string;
  after?: string;
}

export type Value = string | number | boolean;

export interface Difference {
  label: string;
  before?: Value;
  after?: Value;
  /** Whether less is better. */
  isCost?: boolean;
}

export interface Comparison {
  items: ItemChange[];
  /** The texts of the input files that differ. */
  files: FilePair[];
  /** States, cycles, area and delay, and whatever else of the reports differs. */
  figures: Difference[];
  /** What could not be compared, and why. */
  notes: string[];
}
