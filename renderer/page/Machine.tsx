// A state machine as a graph or as a table. Both, and the file's text, share one selection.
import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { counted } from '../../engine/base/wording.ts';
import { emptyLayout, type Layout } from '../../engine/draw/layout.ts';
import { arranged, needsArranging, stateGraphOf } from '../../engine/draw/states/index.ts';
import type { DesignFile } from '../../engine/review/model.ts';
import { MOST_DRAWN_STATES } from '../fsm/actions.ts';
import { MachineGraph } from '../fsm/MachineGraph.tsx';
import { MachineTable } from '../fsm/MachineTable.tsx';
import { decorationsOf, homeOf, selectionOfTarget, targetOf } from '../fsm/selection.ts';
import { analysisOf, selectIn, setSession, useSession } from '../fsm/sessions.ts';
import type { MachineViewProps, Selection } from '../fsm/types.ts';
import { useGoToTarget, useSelectedTarget } from '../review/selection.ts';
import { runElk } from '../schematic/index.ts';
import { setFocus, useWorkbench } from '../state/store.ts';

/** What could be drawn on paper came with its layout. */
function Graph({ stored = emptyLayout(), ...view }: MachineViewProps & { stored?: Layout }): ReactElement {
  const graph = useMemo(() => stateGraphOf(view.machine), [view.machine]);
  const [layout, setLayout] = useState(needsArranging(graph, stored) ? undefined : stored);
  const states = counted(view.machine.states.length, 'state');
  const isTooLarge = view.machine.states.length > MOST_DRAWN_STATES;
  const [notice, setNotice] = useState(`Laying out ${states}…`);
  useEffect(() => {
    if (!layout && !isTooLarge)
      arranged(graph, stored, runElk).then(setLayout, (failure) => setNotice(`It could not be laid out: ${failure}`));
  }, [graph]);
  if (isTooLarge) return <div className="empty">With {states}, it is too large to draw. The table lists them all.</div>;
  return layout ? <MachineGraph {...view} layout={layout} /> : <div className="empty">{notice}</div>;
}

interface Props {
  file: DesignFile;
  as: 'graph' | 'table';
  /** It is the flow's output, not one of the project's files, and so takes no comments. */
  isOutput?: boolean;
}

export function Machine({ file: { name, text, layout }, as, isOutput }: Props): ReactElement {
  // No file of a project has a name that begins with a colon.
  const key = isOutput ? `:${name}` : name;
  const { machine, findings } = analysisOf(key, text);
  const { selection } = useSession(key);
  const frame = useRef<HTMLDivElement>(null);
  const isController = useWorkbench(({ project }) => project?.settings.options.controller === key);
  const select = (next?: Selection): void => {
    if (isOutput || isController) setSession(key, { selection: next });
    else selectIn(key, next);
    // An edited controller's states are those of the result.
    const state = homeOf(machine, next);
    if (isController) setFocus(state ? { kind: 'state', state } : undefined);
  };
  useSelectedTarget(frame, () => (selection && !isOutput ? targetOf(machine, name, selection) : undefined));
  useGoToTarget(key, (target) => select(selectionOfTarget(machine, target)));
  const decorations = useMemo(() => decorationsOf(findings), [findings]);
  const view = { file: key, machine, selection, decorations, onSelect: select };
  return (
    <div ref={frame} className="results-view">
      {as === 'graph' ? <Graph {...view} stored={layout} /> : <MachineTable {...view} />}
    </div>
  );
}
