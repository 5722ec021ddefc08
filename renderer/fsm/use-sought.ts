import { useState } from 'react';
import { isSame } from './selection.ts';
import type { Decorations, Selection } from './types.ts';

/** What a view is to keep in sight: the selection or the lit state, whichever changed last. */
export function useSought(selection?: Selection, decorations?: Decorations): Selection | undefined {
  const lit = [...(decorations?.states ?? [])].find(([, { isLit }]) => isLit)?.[0];
  const state = lit === undefined ? undefined : { state: lit };
  const [seen, setSeen] = useState({ selection, lit, sought: selection ?? state });
  if (!isSame(seen.selection, selection)) setSeen({ selection, lit, sought: selection });
  else if (seen.lit !== lit) setSeen({ selection, lit, sought: state });
  return seen.sought;
}
