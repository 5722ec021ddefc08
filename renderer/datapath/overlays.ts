// What a run adds to the drawing: lit and pruned things, values, and a proposed change as a ghost.
import { useMemo } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { additionTo } from '../../engine/draw/symbols.ts';
import type { DatapathReport } from '../../engine/flows/datapath/report.ts';
import { applyRemedy, portSpelling } from '../../engine/front/dp/edit.ts';
import type { Datapath } from '../../engine/front/dp/model.ts';
import { wireText } from '../../engine/front/dp/text.ts';
import type { Items, SchematicProps } from '../schematic/index.ts';
import { useValues } from '../simulation/stepping.ts';
import { useLit } from '../state/highlight.ts';
import { isCurrent, useFile, useWorkbench } from '../state/store.ts';
import { type Proposal, proposalsOf } from '../state/suggestions.ts';
import { parsedText, prunedItems } from './design.ts';
import { type Editing, refusalOf } from './editing.ts';

export interface Ghost {
  proposal: Proposal;
  /** The datapath as it is, with what the proposal adds. */
  datapath: Datapath;
  items: Items;
  additions: SchematicProps['additions'];
}

const ranOn = (run: Run | undefined, file: string): boolean => run?.inputs.settings.datapath === file;

export const reportOf = (run?: Run): DatapathReport | undefined =>
  run?.flow === 'datapath' ? (run.result?.report as DatapathReport | undefined) : undefined;

/** The shown run, if it was made from the file as it now is. */
export function useCurrentRun(name: string): Run | undefined {
  const file = useFile(name);
  return useWorkbench(({ shownRun }) => (ranOn(shownRun, name) && isCurrent(shownRun, file) ? shownRun : undefined));
}

export function useOverlays({
  file,
  design: { datapath },
}: Pick<Editing, 'file' | 'design'>): Pick<SchematicProps, 'lit' | 'dimmed' | 'values'> {
  const isMine = useWorkbench(({ shownRun }) => ranOn(shownRun, file));
  const current = useCurrentRun(file);
  const [allLit, values] = [useLit(), useValues()];
  const spelled = useMemo(() => portSpelling(datapath), [datapath]);
  const lit = useMemo(
    () => (isMine ? { parts: [...allLit.parts].map(spelled), wires: [...allLit.wires].map(spelled) } : undefined),
    [isMine, allLit, spelled],
  );
  const dimmed = useMemo(
    () => prunedItems(datapath, reportOf(current)?.pruned.map(spelled) ?? []),
    [datapath, current, spelled],
  );
  const shown = useMemo(
    () => (current && values ? new Map([...values].map(([pin, value]) => [spelled(pin), value])) : undefined),
    [current, values, spelled],
  );
  return { lit, dimmed, values: shown };
}

function ghostOf(proposal: Proposal, text: string, own: Datapath): Ghost | undefined {
  let { parts, wires } = own;
  const refusal = refusalOf(() => {
    ({ parts, wires } = parsedText(applyRemedy(text, proposal)).datapath);
  });
  if (refusal !== undefined) return undefined;
  const had = new Map(own.parts.map((part) => [part.name, part]));
  const known = new Set(own.wires.map(wireText));
  const newWires = wires.filter((wire) => !known.has(wireText(wire)));
  // Only a multiplexer has to grow, for a ghost wire to end at.
  const shown = parts.map((part) => (part.kind === 'mux' ? part : (had.get(part.name) ?? part)));
  return {
    proposal,
    datapath: { ...own, parts: shown, wires: [...own.wires, ...newWires] },
    items: { parts: parts.map(({ name }) => name).filter((name) => !had.has(name)), wires: newWires.map(wireText) },
    additions: new Map(parts.map((part) => [part.name, additionTo(had.get(part.name) ?? part, part)])),
  };
}

export function useGhost({ file: name, text, design: { datapath } }: Editing): Ghost | undefined {
  const file = useFile(name);
  const last = useWorkbench(({ lastRun }) => (ranOn(lastRun, name) && isCurrent(lastRun, file) ? lastRun : undefined));
  const shown = useCurrentRun(name);
  const chosen = useWorkbench(({ ghost }) => ghost);
  return useMemo(() => {
    const proposals = proposalsOf(last);
    const proposal = [...proposals, ...proposalsOf(shown)].find(({ summary }) => summary === chosen) ?? proposals.at(0);
    return proposal && ghostOf(proposal, text, datapath);
  }, [last, shown, chosen, text, datapath]);
}
