// Schematics of datapaths: ELK places the parts, and a maze router draws the wires round them.
import type { Datapath } from '../front/dp/model.ts';
import type { Elk } from './arrange.ts';
import { type Drawing, drawPlaced } from './drawing.ts';
import type { Layout } from './layout.ts';
import { placeParts } from './place.ts';

export { tidyLayout } from './place.ts';
export { drawingToSvg } from './svg.ts';
export type { Drawing, Elk };
export { drawPlaced, placeParts };

export async function drawDatapath(datapath: Datapath, layout: Layout, elk: Elk): Promise<Drawing> {
  return drawPlaced(datapath, await placeParts(datapath, layout, elk));
}
