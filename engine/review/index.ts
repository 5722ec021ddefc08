// Comments and comparisons, for the store, the workbench and the exported page alike.
//
//   anchorAt(target: Target, scene: Scene): Anchor | undefined           for a new comment; nothing if it is not there
//   resolveAnchor(anchor: Anchor, scene: Scene): Placement
//   placeComments(comments: Comment[], scene: Scene): PlacedComment[]    all but the deleted
//   carryComments(comments, from: DesignFile[], to: DesignFile[]): Comment[]   to another version of the files
//   changeComments(comments: Comment[], change: CommentChange): Comment[]      throws an `InputError` to refuse
//   mergeComments(mine: Comment[], theirs: Comment[]): Merged
//   writeCommentsFile(comments: Comment[], files: DesignFile[]): string
//   readCommentsFile(source: SourceFile): CommentsFile                   throws an `InputError` to refuse
//   compareDesigns(before: Design, after: Design): Comparison
//   targetKey(target: Target): string                                    equal for equal targets
//   placeWords(placed: PlacedComment): { place, remark? }                what to show above a comment
export { anchorAt, carryComments, placeComments, resolveAnchor } from './anchors.ts';
export { compareDesigns } from './compare.ts';
export { readCommentsFile, writeCommentsFile } from './file.ts';
export type * from './model.ts';
export { targetKey, transitionTargets } from './targets.ts';
export { changeComments, isResolved, mergeComments } from './threads.ts';
export { mergeWords, placeWords } from './wording.ts';
