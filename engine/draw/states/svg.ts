// A state drawing as an SVG file that needs nothing else, in colours for paper. What a label leaves out is in its title.
import { escaped } from '../../base/xml.ts';
import type { StateMachine } from '../../fsm/model.ts';
import type { Box } from '../geometry.ts';
import { INK, sheetOf, WIRE } from '../svg.ts';
import { CORNER } from './curves.ts';
import { type Arrow, type DrawnState, RESET_LABEL, type StateDrawing } from './drawing.ts';
import { ANY, LINE_HEIGHT, NAME_HEIGHT, transitionText } from './graph.ts';

/** The baselines of a label's lines, and of a state's name and the lines below it, from the top of the box. */
export const labelBaseline = (line: number): number => (line + 1) * LINE_HEIGHT - 2;
export const NAME_BASELINE = NAME_HEIGHT / 2 + 4.5;
export const actionBaseline = (line: number): number => NAME_BASELINE + 2 + (line + 1) * LINE_HEIGHT;

const DASHES = ' stroke-dasharray="4 3"';

const rectangle = ({ x, y, width, height }: Box, paint: string): string =>
  `<rect x="${x.toFixed(1)}" y="${y.toFixed(1)}" width="${width}" height="${height}" ${paint}/>`;

const line = ({ x, y, width }: Box, down: number, text: string, paint = `font-size="11" fill="${INK}"`): string =>
  `<text x="${(x + width / 2).toFixed(1)}" y="${(y + down).toFixed(1)}" text-anchor="middle" ${paint}>${escaped(text)}</text>`;

const arrow = ({ path, head }: Arrow, dashes = ''): string =>
  `<path d="${path}" fill="none" stroke="${WIRE}" stroke-width="1.2"${dashes}/><path d="${head}" fill="${WIRE}"/>`;

const label = (box: Box, lines: string[]): string =>
  rectangle(box, 'fill="#ffffff"') + lines.map((text, at) => line(box, labelBaseline(at), text)).join('');

function stateToSvg(state: DrawnState): string {
  const fill = state.name === ANY ? `fill="#ffffff"${DASHES}` : 'fill="#e6f0fb"';
  return [
    `<g data-state="${escaped(state.name)}"><title>${escaped(state.name)}</title>`,
    rectangle(state, `rx="${CORNER}" ${fill} stroke="${INK}" stroke-width="1.3"`),
    line(state, NAME_BASELINE, state.title, `font-size="13" font-weight="bold" fill="${INK}"`),
    ...state.lines.map((text, at) => line(state, actionBaseline(at), text)),
    '</g>',
  ].join('');
}

export function statesToSvg(machine: StateMachine, { states, edges, reset, bounds }: StateDrawing): string {
  const labels = edges.flatMap(({ transitions, lines, label: box }) => {
    const title = transitions.map((index) => escaped(transitionText(machine.transitions[index]))).join('\n');
    const texts = lines.map(({ text }) => text);
    return texts.length > 0 ? `<g><title>${title}</title>${label(box, texts)}</g>` : [];
  });
  return sheetOf(machine.name, bounds, [
    ...edges.map((edge) => arrow(edge, edge.to === null ? DASHES : '')),
    ...(reset ? [arrow(reset) + label(reset.label, [RESET_LABEL])] : []),
    ...labels,
    ...Array.from(states.values(), stateToSvg),
  ]);
}
