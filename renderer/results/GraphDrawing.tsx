// The states and edges of a graph that has been laid out. A change of focus redraws only those that it touches.
import { memo, type ReactElement, useId } from 'react';
import { present } from '../../engine/base/diagnostics.ts';
import { useAnnotations } from '../review/annotations.ts';
import { SvgMarker, useVerdict } from '../review/markers.tsx';
import { type Box, type GraphShapes, LABEL_LINE, labelLines } from './graph.ts';
import { flag, type Links } from './links.ts';
import { type Row, rowFocus, rowTarget, rowText, stateFocus, stateTarget } from './rows.ts';

interface Props {
  rows: Row[];
  shapes: GraphShapes;
  links: Links;
}

export function GraphDrawing({ rows, shapes, links: { lit, toggle } }: Props): ReactElement {
  const arrow = useId();
  const { markers, changes } = useAnnotations();
  return (
    // biome-ignore lint/a11y/noSvgWithoutTitle: a title would be the tooltip of the whole canvas
    <svg className="graph-drawing" width={shapes.bounds.width} height={shapes.bounds.height}>
      <marker id={arrow} markerUnits="userSpaceOnUse" markerWidth={8} markerHeight={8} refX={7} refY={4} orient="auto">
        <path d="M0 0.5L8 4L0 7.5z" fill="context-stroke" />
      </marker>
      {rows.map((row, index) => (
        <Edge key={row.key} {...{ row, arrow, toggle }} {...shapes.edges[index]} isLit={lit.rows.has(row.key)} />
      ))}
      {rows
        .filter(({ index }) => index === 0)
        .map((row) => (
          <State
            key={row.key}
            {...{ row, toggle }}
            box={present(shapes.states.get(row.state.name), "a state's place")}
            isLit={lit.states.has(row.state.name)}
          />
        ))}
      <ResetMark shapes={shapes} arrow={arrow} />
      {Boolean(markers?.size || changes?.size) && <ReviewMarks rows={rows} shapes={shapes} />}
    </svg>
  );
}

function ReviewMarks({ rows, shapes: { states, edges } }: Omit<Props, 'links'>): ReactElement[] {
  return rows.map((row, index) => {
    const [box, { label, middle }] = [row.index === 0 && states.get(row.state.name), edges[index]];
    const at = label ? { x: label.x + label.width + 8, y: label.y + 6 } : middle;
    return (
      <g key={row.key}>
        {box && <SvgMarker target={stateTarget(row)} x={box.x + box.width - 2} y={box.y} />}
        <SvgMarker target={rowTarget(row)} {...at} />
      </g>
    );
  });
}

/** Nothing else comes from that side, since the reset state is alone in the first layer. */
function ResetMark({ shapes: { direction, states }, arrow }: { shapes: GraphShapes; arrow: string }): ReactElement {
  const [{ x, y, width, height }] = states.values();
  const mark =
    direction === 'DOWN'
      ? { path: `M${x + width / 2} ${y - 22}v22`, x: x + width / 2, y: y - 27 }
      : { path: `M${x - 42} ${y + height / 2}h42`, x: x - 25, y: y + height / 2 - 6 };
  return (
    <g className="graph-edge graph-reset">
      <path d={mark.path} markerEnd={`url(#${arrow})`} />
      <text x={mark.x} y={mark.y}>
        reset
      </text>
    </g>
  );
}

interface ShapeProps extends Pick<Links, 'toggle'> {
  row: Row;
  isLit: boolean;
}

type EdgeProps = ShapeProps & GraphShapes['edges'][number] & { arrow: string };

const Edge = memo(function Edge({ row, arrow, isLit, toggle, path, label }: EdgeProps): ReactElement {
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the graph as a whole takes the keys
    <g
      className="graph-edge"
      data-edge={row.key}
      data-change={useVerdict(rowTarget(row))}
      data-lit={flag(isLit)}
      onClick={() => toggle(rowFocus(row))}
    >
      <title>{`${row.state.name}: ${rowText(row)}`}</title>
      <path className="graph-reach" d={path} />
      <path d={path} markerEnd={`url(#${arrow})`} />
      {label && <rect {...label} />}
      {label && (
        <text y={label.y - 2}>
          {labelLines(row).map((line, index) => (
            <tspan key={row.terms[index].signal} x={label.x + label.width / 2} dy={LABEL_LINE}>
              {line}
            </tspan>
          ))}
        </text>
      )}
    </g>
  );
});

const State = memo(function State({ row, isLit, toggle, box }: ShapeProps & { box: Box }): ReactElement {
  const { name, waits } = row.state;
  const { x, y, width, height } = box;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the graph as a whole takes the keys
    <g
      className="graph-state"
      transform={`translate(${x} ${y})`}
      data-state={name}
      data-change={useVerdict(stateTarget(row))}
      data-lit={flag(isLit)}
      onClick={() => toggle(stateFocus(name))}
    >
      <rect width={width} height={height} rx={10} />
      {waits && <rect x={3} y={3} width={width - 6} height={height - 6} rx={7} />}
      <text x={width / 2} y={height / 2 + 4}>
        {name}
      </text>
    </g>
  );
});
