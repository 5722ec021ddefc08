// The datapath that full synthesis made: which of it is drawn, and the edit that turns it into a drawing of the user's.
import type { Change, Project, Run } from '../../electron/store/model.ts';
import {
  EDITABLE_FILE,
  type Generated,
  isDrawable,
  MOST_DRAWN,
  partsOnWire,
  SCHEMATIC_FILE,
} from '../../engine/draw/generated.ts';
import { optionsAfter } from '../../engine/flows/choice.ts';
import { freeName, isOutdated } from '../shell/files.ts';
import { type Lit, outputOf, parsedOutput } from '../state/highlight.ts';
import type { Focus } from '../state/store.ts';

export const generatedOf = parsedOutput<Generated>(SCHEMATIC_FILE);

/** A state's or a line's wires; those at a part; or those at the ends of a wire. As many of the first as can be drawn. */
export function wiresAbout({ wires }: Generated, focus: Focus, lit: Lit): { wires: string[]; isCut: boolean } {
  const parts = focus.kind === 'part' ? [focus.name] : focus.kind === 'wire' ? partsOnWire(focus.text) : undefined;
  const all = parts ? wires.filter((wire) => partsOnWire(wire).some((part) => parts.includes(part))) : [...lit.wires];
  let count = Math.min(all.length, MOST_DRAWN.wires);
  while (!isDrawable(all.slice(0, count))) count--;
  return { wires: all.slice(0, count), isCut: count < all.length };
}

/** The changes that add the run's datapath under a free name and put it to use, or why there are none. */
export function adopting(project: Project, run: Run): { name: string; changes: Change[] } | { reason: string } {
  const text = outputOf(run, EDITABLE_FILE);
  if (text === undefined) return { reason: generatedOf(run)?.notEditable ?? 'this run has no drawing' };
  const { sources, options } = run.inputs.settings;
  const asRun = { ...project, settings: { ...run.inputs.settings, sources: project.settings.sources } };
  if (isOutdated(run, asRun)) return { reason: 'the source has changed since this run' };
  const name = freeName(project, 'datapath', sources[0].replace(/\.\w+$/, ''));
  const settings = { flow: 'datapath', datapath: name, options: optionsAfter({ flow: run.flow, options }, 'datapath') };
  return {
    name,
    changes: [
      { kind: 'text', name, text },
      { kind: 'settings', settings },
    ],
  };
}
