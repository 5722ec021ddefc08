// The states, edges and labels of a machine's drawing. They take no events: the graph finds them by their attributes.
import { useViewportStore } from '@xyflow/react';
import { type CSSProperties, memo, type ReactNode, useMemo } from 'react';
import { shorten } from '../../engine/draw/marks.ts';
import { CORNER } from '../../engine/draw/states/curves.ts';
import { type Arrow, type DrawnState, RESET_LABEL } from '../../engine/draw/states/drawing.ts';
import { ANY, actionsOf, LETTER_WIDTH, LINE_HEIGHT, transitionText } from '../../engine/draw/states/graph.ts';
import type { StateDrawing } from '../../engine/draw/states/index.ts';
import { centreOf } from '../../engine/draw/states/place.ts';
import { actionBaseline, labelBaseline, NAME_BASELINE } from '../../engine/draw/states/svg.ts';
import type { Transition } from '../../engine/fsm/model.ts';
import type { Target } from '../../engine/review/model.ts';
import { targetKey, transitionTargets } from '../../engine/review/targets.ts';
import { flag } from '../results/links.ts';
import { useAnnotations } from '../review/annotations.ts';
import { SvgMarker, useVerdict } from '../review/markers.tsx';
import { stateOf, transitionOf } from './selection.ts';
import type { Decoration, MachineViewProps } from './types.ts';

/** Below this zoom, only the labels of what is selected or lit are shown. */
const FAR_ZOOM = 0.55;
const RIM = 9;
const CALLOUT = { lines: 8, letters: 64 };

/** The zoom reaches the shapes through CSS, so that zooming draws nothing anew. */
export function ZoomedSheet({ children }: { children: ReactNode }): ReactNode {
  const zoom = useViewportStore((state) => state.transform[2]);
  const style = { '--growth': Math.max(1, Math.round(9 / zoom) / 10) } as CSSProperties;
  return (
    // biome-ignore lint/a11y/noSvgWithoutTitle: a title would be the tooltip of the whole canvas
    <svg className="graph-drawing fsm-drawing" width={1} height={1} data-far={flag(zoom < FAR_ZOOM)} style={style}>
      {children}
    </svg>
  );
}

interface StateProps extends Decoration {
  state: DrawnState;
  file?: string;
  isSelected: boolean;
  isPinned: boolean;
}

function State({ state, file, isSelected, isPinned, severity, note, isLit }: StateProps): ReactNode {
  const { name, title, lines, x, y, width, height } = state;
  const target: Target = { kind: 'state', file, name };
  const farSize = { '--far-size': `${Math.min(24, (width - 6) / title.length / 0.61)}px` } as CSSProperties;
  return (
    <g
      className="fsm-state"
      transform={`translate(${x} ${y})`}
      data-state={name}
      data-any={flag(name === ANY)}
      data-selected={flag(isSelected)}
      data-pinned={flag(isPinned)}
      data-lit={flag(isLit === true)}
      data-severity={severity}
      data-change={useVerdict(target)}
    >
      <title>{note ?? (name || title)}</title>
      <rect className="fsm-rim nopan" x={-RIM} y={-RIM} width={width + 2 * RIM} height={height + 2 * RIM} rx={27} />
      <rect className="fsm-body nopan" width={width} height={height} rx={CORNER} />
      <text className="fsm-name" x={width / 2} y={NAME_BASELINE} style={farSize}>
        {title}
      </text>
      {Array.from(lines.entries(), ([at, text]) => (
        <text key={at} className="fsm-action" x={width / 2} y={actionBaseline(at)}>
          {text}
        </text>
      ))}
      {isPinned && <circle className="fsm-pin" cx={width / 2} r={3} />}
      {severity && (
        <g className="fsm-badge" transform="translate(4 3)">
          <circle r={7} />
          <text y={4}>!</text>
        </g>
      )}
      <SvgMarker target={target} x={width - 2} y={0} />
    </g>
  );
}

const ArrowShape = ({ path, head }: Arrow): ReactNode => (
  <>
    <path className="fsm-reach" d={path} />
    <path className="fsm-line" d={path} />
    <path className="fsm-head" d={head} />
  </>
);

interface CalloutProps {
  drawing: StateDrawing;
  index: number;
  transition: Transition;
}

/** All of the selected transition, beside a label that is too short or too small to say it. */
function Callout({ drawing: { edges, states }, index, transition }: CalloutProps): ReactNode {
  const edge = edges.find(({ transitions }) => transitions.includes(index));
  const [from, to] = [edge?.from, edge?.to].map((name) => states.get(name ?? edge?.from ?? ANY));
  if (!edge || !from || !to) return null;
  const all = [transition.condition || 'always', ...actionsOf(transition)];
  const lines = all.slice(0, CALLOUT.lines).map((text) => shorten(text, CALLOUT.letters));
  if (all.length > lines.length) lines.push(`+${all.length - lines.length} more`);
  const own = edge.lines.filter(({ transition }) => transition === index).map(({ text }) => text);
  const isSaid = all.every((text) => text === 'always' || own.some((line) => line.includes(text)));
  const width = Math.max(...lines.map(({ length }) => length)) * LETTER_WIDTH + 12;
  const height = lines.length * LINE_HEIGHT + 9;
  // It keeps off the edge: to the right of a steep one, and below the others.
  const isSteep = Math.abs(from.y - to.y) > Math.abs(from.x - to.x);
  const { x, y } = centreOf(edge.label);
  const anchor = isSteep ? { x: x + edge.label.width / 2 + 6, y } : { x, y: y + edge.label.height / 2 + 12 };
  const [left, top] = isSteep ? [0, -height / 2] : [-width / 2, 0];
  return (
    <g transform={`translate(${anchor.x} ${anchor.y})`}>
      <g className="fsm-callout" data-said={flag(isSaid)}>
        <rect x={left} y={top} width={width} height={height} rx={4} />
        {Array.from(lines.entries(), ([at, text]) => (
          <text key={at} x={left + width / 2} y={top + 4 + labelBaseline(at)}>
            {text}
          </text>
        ))}
      </g>
    </g>
  );
}

interface Props extends Omit<MachineViewProps, 'onSelect'> {
  drawing: StateDrawing;
  pinned: string[];
}

export const Shapes = memo(function Shapes(props: Props): ReactNode {
  const { machine, file, drawing, pinned, selection, decorations } = props;
  const { markers, changes } = useAnnotations();
  const targets = useMemo(() => transitionTargets(machine, file), [machine, file]);
  const [state, chosen] = [stateOf(selection), transitionOf(selection)];
  const pins = new Set(pinned);
  const edges = drawing.edges.map((edge) => {
    const marks = edge.transitions.map((index) => decorations?.transitions.get(index) ?? {});
    const fault = marks.find(({ severity }) => severity === 'error') ?? marks.find(({ severity }) => severity);
    const keys = edge.transitions.map((index) => targetKey(targets[index]));
    const verdicts = new Set(keys.map((key) => changes?.get(key)?.verdict));
    const looks = {
      'data-transition': edge.transitions[0],
      'data-selected': flag(chosen !== undefined && edge.transitions.includes(chosen)),
      'data-leaving': flag(edge.from === state),
      'data-lit': flag(marks.some(({ isLit }) => isLit)),
      'data-severity': fault?.severity,
      'data-change': verdicts.size > 1 ? 'changed' : [...verdicts][0],
    };
    const title = fault?.note ?? edge.transitions.map((index) => transitionText(machine.transitions[index])).join('\n');
    const marked = edge.transitions.filter((_, at) => markers?.has(keys[at]) || changes?.has(keys[at]));
    return { edge, looks, title, marked };
  });
  return (
    <>
      {edges.map(({ edge, looks, title }) => (
        <g key={edge.key} className="fsm-edge" data-free={flag(edge.to === null)} {...looks}>
          <title>{title}</title>
          <ArrowShape {...edge} />
        </g>
      ))}
      {drawing.reset && (
        <g className="fsm-edge fsm-reset">
          <ArrowShape {...drawing.reset} />
          <text x={centreOf(drawing.reset.label).x} y={drawing.reset.label.y + labelBaseline(0)}>
            {RESET_LABEL}
          </text>
        </g>
      )}
      {edges.map(({ edge: { key, label, lines }, looks, title }) => (
        <g key={key} transform={`translate(${centreOf(label).x} ${centreOf(label).y})`}>
          <g className="fsm-label" {...looks}>
            <title>{title}</title>
            <rect x={-label.width / 2} y={-label.height / 2} width={label.width} height={label.height} rx={3} />
            {Array.from(lines.entries(), ([at, { text, transition }]) => (
              <text
                key={at}
                y={labelBaseline(at) - label.height / 2}
                data-transition={transition}
                data-selected={flag(transition === chosen)}
                data-lit={flag(decorations?.transitions.get(transition)?.isLit === true)}
                data-severity={decorations?.transitions.get(transition)?.severity}
              >
                {text}
              </text>
            ))}
          </g>
        </g>
      ))}
      {Array.from(drawing.states.values(), (drawn) => (
        <State
          key={drawn.name}
          state={drawn}
          file={file}
          isSelected={drawn.name === state}
          isPinned={pins.has(drawn.name)}
          {...decorations?.states.get(drawn.name)}
        />
      ))}
      {chosen !== undefined && <Callout drawing={drawing} index={chosen} transition={machine.transitions[chosen]} />}
      {edges.flatMap(({ edge: { label }, marked }) =>
        marked.map((index, at) => (
          <SvgMarker key={index} target={targets[index]} x={label.x + label.width + 9} y={label.y + 4 + 17 * at} />
        )),
      )}
    </>
  );
});
