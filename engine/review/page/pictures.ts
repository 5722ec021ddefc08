// Takes a design; gives its datapath and its state machines as SVG for paper, and the places that their parts got.
import { startOf } from '../../base/diagnostics.ts';
import { drawable, type Generated, isDrawable, SCHEMATIC_FILE } from '../../draw/generated.ts';
import { drawingToSvg, drawPlaced, type Elk, placeParts } from '../../draw/index.ts';
import { emptyLayout, type Layout } from '../../draw/layout.ts';
import { arranged, drawStates, needsArranging, stateGraphOf, statesToSvg } from '../../draw/states/index.ts';
import { TRANSFERS_FILE, type Transfers } from '../../flows/transfers.ts';
import type { Datapath } from '../../front/dp/model.ts';
import { parseDatapath } from '../../front/dp/parse.ts';
import type { StateMachine } from '../../fsm/model.ts';
import { machineFiles, machineIn, resultJson } from './contents.ts';
import type { Reviewed } from './model.ts';

/** On one sheet, the labels of more could not be read. */
const MOST_STATES = 64;

export interface Picture {
  kind: 'datapath' | 'states';
  title: string;
  /** What it was drawn from, unless that is the result. */
  file?: string;
  layout?: Layout;
  /** Absent if there is too much to draw. */
  svg?: string;
  isWide?: boolean;
}

type Drawn = Pick<Picture, 'layout' | 'svg' | 'isWide'>;

/** Such a drawing would be shrunk to less than 70% on an upright sheet. */
const isWide = ({ width, height }: { width: number; height: number }): boolean => width > 1000 && width > height;

async function drawnDatapath(datapath: Datapath, stored: Layout | undefined, elk: Elk): Promise<Drawn> {
  const layout = await placeParts(datapath, stored ?? emptyLayout(), elk);
  const drawing = drawPlaced(datapath, layout);
  return { layout, svg: drawingToSvg(drawing), isWide: isWide(drawing.bounds) };
}

async function drawnMachine(machine: StateMachine, stored: Layout | undefined, elk: Elk): Promise<Drawn> {
  if (machine.states.length > MOST_STATES) return {};
  const [graph, start] = [stateGraphOf(machine), stored ?? emptyLayout()];
  const layout = needsArranging(graph, start) ? await arranged(graph, start, elk) : start;
  const drawing = drawStates(graph, layout);
  return { layout, svg: statesToSvg(machine, drawing), isWide: isWide(drawing.bounds) };
}

export const conditionOf = (when: Record<string, boolean>): string =>
  Object.entries(when)
    .map(([signal, value]) => (value ? signal : `!${signal}`))
    .join(' & ');

/** Only its shape, since the table beside it has the transfers. */
function outlineOf({ states }: Transfers): StateMachine {
  const bare = { outputs: [], tags: [], position: startOf(TRANSFERS_FILE) };
  return {
    ...bare,
    name: 'controller',
    inputs: [],
    uncovered: 'stay',
    reset: states.at(0)?.name ?? null,
    states: states.map(({ name }) => ({ ...bare, name })),
    transitions: states.flatMap(({ name, rows }) =>
      rows.map(({ when, next }) => ({ ...bare, from: name, to: next, condition: conditionOf(when) })),
    ),
  };
}

async function datapathPictures(design: Reviewed, elk: Elk): Promise<Picture[]> {
  const { files, settings } = design.inputs;
  const generated = resultJson<Generated>(design, SCHEMATIC_FILE);
  if (generated) {
    if (generated.wires.length === 0) return [];
    const drawn = isDrawable(generated.wires) ? await drawnDatapath(drawable(generated), undefined, elk) : {};
    return [{ kind: 'datapath', title: 'Datapath', ...drawn }];
  }
  const file = settings.flow === 'datapath' ? files.find(({ name }) => name === settings.datapath) : undefined;
  if (!file) return [];
  const { datapath } = parseDatapath({ path: file.name, text: file.text });
  const drawn = await drawnDatapath(datapath, file.layout, elk);
  return [{ kind: 'datapath', title: `Datapath of ${file.name}`, file: file.name, ...drawn }];
}

export async function picturesOf(design: Reviewed, elk: Elk): Promise<Picture[]> {
  const pictures = await datapathPictures(design, elk);
  const schedule = resultJson<Transfers>(design, TRANSFERS_FILE);
  if (schedule) {
    const drawn = await drawnMachine(outlineOf(schedule), undefined, elk);
    pictures.push({ kind: 'states', title: 'State graph', ...drawn });
  }
  for (const file of machineFiles(design)) {
    const drawn = await drawnMachine(machineIn(file), file.layout, elk);
    pictures.push({ kind: 'states', title: `State graph of ${file.name}`, file: file.name, ...drawn });
  }
  return pictures;
}

export function pictureHtml({ title, svg, isWide: wide }: Picture, heading: (title: string) => string): string {
  const body = svg ?? '<p class="paper-note">It is too large for one sheet. On the screen, this page shows more.</p>';
  return `<figure${wide ? ' class="paper-wide"' : ''}>${heading(title)}\n${body}</figure>`;
}
