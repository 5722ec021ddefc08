// Where pasted parts go: together, as they were copied, and over nothing else.
import { type Box, boundsOf, snapPoint } from '../../engine/draw/geometry.ts';
import type { Layout, Point } from '../../engine/draw/layout.ts';
import { netlistOf } from '../../engine/draw/netlist.ts';
import { freePlace, storedPositions } from '../../engine/draw/place.ts';
import type { Pasted, Places } from '../../engine/front/dp/edit.ts';
import { parsedText } from './design.ts';

/** Parts that go back where they were may stand as close to the others as they did. */
export function roomFor({ text, parts, places }: Pasted, layout: Layout, near: Point, goingBack = false): Point {
  const netlist = netlistOf(parsedText(text).datapath, []);
  const boxes = (positions: Places): Box[] =>
    [...positions].flatMap(([name, at]) => {
      const figure = netlist.nodes.get(name)?.figure;
      return figure ? [{ ...at, width: figure.width, height: figure.height }] : [];
    });
  const others = storedPositions(netlist, layout);
  for (const name of parts) others.delete(name);
  const clearance = goingBack ? [0, 0] : [];
  return snapPoint(freePlace({ ...boundsOf(boxes(places)), ...snapPoint(near) }, boxes(others), ...clearance));
}
