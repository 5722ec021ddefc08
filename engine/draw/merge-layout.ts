import { mergeList, mergeRecord } from '../base/merge.ts';
import type { Layout } from './layout.ts';

/** What `mine` changed of `base`, done to `theirs`. */
export const mergeLayout = (base: Layout, mine: Layout, theirs: Layout): Layout => ({
  ...mine,
  parts: mergeRecord(base.parts, mine.parts, theirs.parts),
  pinned: mergeList(base.pinned, mine.pinned, theirs.pinned),
  labelled: mergeList(base.labelled, mine.labelled, theirs.labelled),
});
