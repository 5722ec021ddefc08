// What each gesture makes of a datapath's text and layout together, and what it is called in the undo menu.

import type { Remedy } from '../../engine/base/diagnostics.ts';
import { counted } from '../../engine/base/wording.ts';
import type { Layout, Point } from '../../engine/draw/layout.ts';
import * as dp from '../../engine/front/dp/edit.ts';
import type { Part } from '../../engine/front/dp/model.ts';
import { sourceText, wireText } from '../../engine/front/dp/text.ts';
import { parsedText } from './design.ts';

export interface Sheet {
  name: string;
  text: string;
  layout: Layout;
}

export interface Outcome {
  label: string;
  text?: string;
  layout?: Layout;
  /** The selection afterwards, given the one before. */
  select?(before: dp.Selection): dp.Selection;
  /** A side effect that the user might miss. */
  notice?: string;
  /** For the next new part. */
  width?: number;
}

/** It throws an InputError if it cannot be made. */
export type Gesture = (sheet: Sheet) => Outcome;

export const NOTHING: dp.Selection = { parts: [], wires: [] };

export function itemsText({ parts, wires }: dp.Selection): string {
  if (parts.length + wires.length === 1) return parts[0] ?? wires[0];
  const counts = [parts.length > 0 && counted(parts.length, 'part'), wires.length > 0 && counted(wires.length, 'wire')];
  return counts.filter(Boolean).join(' and ');
}

const begun = ({ name, text }: Sheet): string => dp.withHeading(text, name.replace(/^.*\/|\.[^./]*$/g, ''));

function withPlaces(layout: Layout, places: Iterable<[string, Point]>): Layout {
  return { ...layout, parts: Object.fromEntries([...Object.entries(layout.parts), ...places]) };
}

export function withoutParts(layout: Layout, names: readonly string[]): Layout {
  const gone = new Set(names);
  return {
    ...layout,
    parts: Object.fromEntries(Object.entries(layout.parts).filter(([name]) => !gone.has(name))),
    pinned: layout.pinned.filter((name) => !gone.has(name)),
  };
}

export const addPart =
  (part: Part, at?: Point): Gesture =>
  (sheet) => {
    const name = dp.freshName(sheet.text, part.name);
    return {
      label: `Add ${name}`,
      text: dp.addPart(begun(sheet), { kind: part.kind, name, ...dp.fieldsOf(part) }),
      layout: withPlaces(withoutParts(sheet.layout, [name]), at ? [[name, at]] : []),
      select: () => ({ parts: [name], wires: [] }),
    };
  };

export const changeParts =
  (names: string[], fields: dp.Fields): Gesture =>
  (sheet) => {
    const text = dp.changeParts(sheet.text, names, fields);
    const [before, after] = [sheet.text, text].map((each) => parsedText(each).datapath.wires.length);
    const what = itemsText({ parts: names, wires: [] });
    const notice = after < before ? `This takes ${counted(before - after, 'wire')} off ${what}` : undefined;
    return { label: `Change ${what}`, text, notice, width: fields.width };
  };

export const rename =
  (name: string, to: string): Gesture =>
  ({ text, layout }) => {
    const renamed = (each: string): string => (each === name ? to : each);
    const { parts, pinned, labelled } = withoutParts(layout, to === name ? [] : [to]);
    return {
      label: `Rename ${name} to ${to}`,
      text: dp.renamePart(text, name, to),
      layout: {
        parts: Object.fromEntries(Object.entries(parts).map(([each, place]) => [renamed(each), place])),
        pinned: pinned.map(renamed),
        labelled: labelled.map((source) => dp.renamedSource(source, name, to)),
      },
      select: (before) => ({ ...before, parts: before.parts.map(renamed) }),
    };
  };

export const remove =
  (items: dp.Selection, verb = 'Delete'): Gesture =>
  (sheet) => {
    const text = dp.deleteItems(sheet.text, items);
    const sources = new Set(parsedText(text).datapath.wires.map(({ source }) => sourceText(source)));
    const labelled = sheet.layout.labelled.filter((source) => sources.has(source));
    return {
      label: `${verb} ${itemsText(items)}`,
      text,
      layout: { ...withoutParts(sheet.layout, items.parts), labelled },
      select: (before) => ({
        parts: before.parts.filter((name) => !items.parts.includes(name)),
        wires: before.wires.filter((wire) => !items.wires.includes(wire)),
      }),
    };
  };

export const changeSource =
  (wire: string, source: string, sink: string): Gesture =>
  ({ text }) => ({
    label: `Change the source of ${sink}`,
    text: dp.changeSource(text, wire, source),
    select: (before) => ({
      ...before,
      wires: before.wires.map((each) => (each === wire ? wireText(dp.readWire(source, sink)) : each)),
    }),
  });

export const showAsLabels =
  (sources: string[], shown: boolean): Gesture =>
  ({ layout }) => ({
    label: shown ? 'Show as labels' : 'Show as wires',
    layout: {
      ...layout,
      labelled: [...layout.labelled.filter((each) => !sources.includes(each)), ...new Set(shown ? sources : [])],
    },
  });

export const unpin =
  (names: string[]): Gesture =>
  ({ layout }) => ({
    label: `Unpin ${itemsText({ parts: names, wires: [] })}`,
    layout: { ...layout, pinned: layout.pinned.filter((name) => !names.includes(name)) },
  });

export const copied = ({ text, layout }: Sheet, parts: string[]): string =>
  dp.copyParts(text, parts, new Map(Object.entries(layout.parts)));

/** `origin` finds room for the top left corner of the pasted parts. */
export const paste =
  (clipboard: string, origin: (pasted: dp.Pasted) => Point, verb = 'Paste'): Gesture =>
  (sheet) => {
    const pasted = dp.paste(begun(sheet), clipboard);
    const { text, parts, places } = pasted;
    const corner = origin(pasted);
    const moved = [...places].map(([name, { x, y }]): [string, Point] => [name, { x: corner.x + x, y: corner.y + y }]);
    return {
      label: `${verb} ${itemsText({ parts, wires: [] })}`.trim(),
      text,
      layout: withPlaces(withoutParts(sheet.layout, parts), moved),
      select: () => ({ parts, wires: [] }),
    };
  };

export const remedyTitle = ({ summary }: Remedy): string => `Add ${summary.replaceAll('`', '')}`;

export const accept =
  (remedy: Remedy): Gesture =>
  ({ text }) => ({ label: remedyTitle(remedy), text: dp.applyRemedy(text, remedy) });
