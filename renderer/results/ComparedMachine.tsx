// A state machine's file as one side of a comparison has it, to look at.
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { emptyLayout, type Layout } from '../../engine/draw/layout.ts';
import { arranged, needsArranging, stateGraphOf } from '../../engine/draw/states/index.ts';
import { readMachine } from '../../engine/fsm/index.ts';
import type { DesignFile, Target } from '../../engine/review/model.ts';
import { MOST_DRAWN_STATES } from '../fsm/actions.ts';
import { MachineGraph } from '../fsm/MachineGraph.tsx';
import { MachineTable } from '../fsm/MachineTable.tsx';
import { selectionOfTarget } from '../fsm/selection.ts';
import { runElk } from '../schematic/index.ts';

/** One that cannot be drawn is shown as a table. */
export function ComparedMachine({ file, picked }: { file: DesignFile; picked?: Target }): ReactElement {
  const { machine } = useMemo(() => readMachine({ path: file.name, text: file.text }), [file]);
  const [selection, onSelect] = useState(picked && selectionOfTarget(machine, picked));
  const [drawn, setDrawn] = useState<{ layout?: Layout }>();
  useEffect(() => {
    let isWanted = true;
    const layOut = async (stored = emptyLayout()): Promise<Layout | undefined> => {
      if (machine.states.length > MOST_DRAWN_STATES) return undefined;
      const graph = stateGraphOf(machine);
      return needsArranging(graph, stored) ? arranged(graph, stored, runElk).catch(() => undefined) : stored;
    };
    void layOut(file.layout).then((layout) => isWanted && setDrawn({ layout }));
    return () => {
      isWanted = false;
    };
  }, [machine, file]);
  if (!drawn) return <div className="empty">Laying out…</div>;
  const view = { file: file.name, machine, selection, onSelect };
  return (
    <div className="results-view">
      {drawn.layout ? <MachineGraph {...view} layout={drawn.layout} /> : <MachineTable {...view} />}
    </div>
  );
}
