// The state graph as a problem for ELK, and ELK's answer as shapes. There is one edge for each row, in the rows' order.
import type { ElkNode, ElkPoint } from 'elkjs/lib/elk-api.js';
import type { Row } from './rows.ts';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface GraphShapes {
  direction: Direction;
  bounds: Box;
  states: Map<string, Box>;
  edges: { path: string; middle: ElkPoint; label?: Box }[];
}

type Direction = 'RIGHT' | 'DOWN';

export const LABEL_LINE = 13;
const LETTER_WIDTH = 6.7;
const LONGEST_LABEL = 28;
const CORNER = 7;
/** Beyond this, ELK is asked for speed rather than for the fewest crossings. */
const MANY_ROWS = 150;

export const labelLines = ({ terms }: Row): string[] =>
  terms.map(({ text }) => (text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text));

export function graphOf(rows: Row[], direction: Direction = 'RIGHT'): ElkNode {
  const children = rows
    .filter(({ index }) => index === 0)
    .map(({ state: { name }, isReset }) => ({
      id: name,
      width: Math.max(36, name.length * 7.5 + 16),
      height: 36,
      layoutOptions: { 'elk.layered.layering.layerConstraint': isReset ? 'FIRST' : 'NONE' },
    }));
  const edges = rows.map((row) => {
    const lines = labelLines(row);
    const width = Math.max(...lines.map(({ length }) => length)) * LETTER_WIDTH + 4;
    // A label that lies on its edge cannot be taken for its neighbour's. A loop is too short for that.
    const layoutOptions = { 'elk.edgeLabels.inline': `${row.next !== row.state.name}` };
    const label = { text: lines.join(' '), width, height: lines.length * LABEL_LINE + 2, layoutOptions };
    return { id: row.key, sources: [row.state.name], targets: [row.next], labels: lines.length > 0 ? [label] : [] };
  });
  const layoutOptions = {
    'elk.algorithm': 'layered',
    'elk.direction': direction,
    'elk.edgeRouting': 'ORTHOGONAL',
    'elk.padding': `[${direction === 'DOWN' ? 'top=44,left=12' : 'top=12,left=52'},bottom=12,right=12]`,
    'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
    'elk.layered.thoroughness': rows.length > MANY_ROWS ? '1' : '10',
    'elk.layered.nodePlacement.strategy': rows.length > MANY_ROWS ? 'BRANDES_KOEPF' : 'NETWORK_SIMPLEX',
    'elk.layered.spacing.nodeNodeBetweenLayers': '16',
    'elk.layered.spacing.edgeNodeBetweenLayers': '14',
    'elk.spacing.edgeEdge': '14',
    'elk.spacing.edgeNode': '16',
    'elk.spacing.nodeSelfLoop': '16',
    'elk.spacing.edgeLabel': '2',
  };
  return { id: 'state graph', layoutOptions, children, edges };
}

const distance = (a: ElkPoint, b: ElkPoint): number => Math.hypot(a.x - b.x, a.y - b.y);

function roundedPath(points: ElkPoint[]): string {
  const text = ({ x, y }: ElkPoint): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const toward = (from: ElkPoint, to: ElkPoint): string => {
    const part = Math.min(0.5, CORNER / distance(from, to));
    return text({ x: from.x + (to.x - from.x) * part, y: from.y + (to.y - from.y) * part });
  };
  const steps = points.map((point, index) => {
    if (index === 0) return `M${text(point)}`;
    if (index === points.length - 1) return `L${text(point)}`;
    return `L${toward(point, points[index - 1])}Q${text(point)} ${toward(point, points[index + 1])}`;
  });
  return steps.join('');
}

/** Of the middle stretch. */
function middleOf(points: ElkPoint[]): ElkPoint {
  const [from = { x: 0, y: 0 }, to = from] = points.slice(Math.floor(points.length / 2) - 1);
  return { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
}

const boxOf = ({ x = 0, y = 0, width = 0, height = 0 }: Partial<Box>): Box => ({ x, y, width, height });

export function shapesOf(laidOut: ElkNode): GraphShapes {
  return {
    direction: laidOut.layoutOptions?.['elk.direction'] === 'DOWN' ? 'DOWN' : 'RIGHT',
    bounds: boxOf(laidOut),
    states: new Map(laidOut.children?.map((child) => [child.id, boxOf(child)])),
    edges: (laidOut.edges ?? []).map(({ sections = [], labels }) => {
      const points = sections.flatMap((part) => [part.startPoint, ...(part.bendPoints ?? []), part.endPoint]);
      return { path: roundedPath(points), middle: middleOf(points), label: labels?.[0] && boxOf(labels[0]) };
    }),
  };
}
