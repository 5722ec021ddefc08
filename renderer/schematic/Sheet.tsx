// The drawing, in layers. Each part, wire and value is drawn again only when its own look changes.
import { memo, type ReactElement, useMemo } from 'react';
import {
  type Drawing,
  type DrawnPart,
  type DrawnWire,
  junctionMark,
  junctionsOn,
  marksOfWire,
} from '../../engine/draw/drawing.ts';
import { grow, plus } from '../../engine/draw/geometry.ts';
import type { Point } from '../../engine/draw/layout.ts';
import { boxOfText, pathThrough, shortenNumber, textWidth } from '../../engine/draw/marks.ts';
import { pinText } from '../../engine/front/dp/parts.ts';
import type { Target, Verdict } from '../../engine/review/model.ts';
import { targetKey } from '../../engine/review/targets.ts';
import { type Annotations, useAnnotations } from '../review/annotations.ts';
import { SvgMarker } from '../review/markers.tsx';
import { Marks } from './Marks.tsx';
import { grip } from './targets.ts';
import type { Fault, Items, SchematicProps } from './types.ts';

interface Look {
  'data-selected'?: true;
  'data-lit'?: true;
  'data-dimmed'?: true;
  'data-ghost'?: true;
  'data-fault'?: Fault['severity'];
  'data-change'?: Verdict;
}

const moveTo = ({ x, y }: Point): string => `translate(${x} ${y})`;

const PartView = memo(function PartView({ part, ...look }: { part: DrawnPart } & Look): ReactElement {
  const { name, kind, figure } = part;
  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no button element
    <g
      className="schematic-part nopan"
      transform={moveTo(part)}
      data-part={name}
      data-kind={kind}
      role="button"
      tabIndex={0}
      aria-label={`${kind} ${name}`}
      aria-pressed={look['data-selected'] === true}
      {...look}
    >
      <rect className="schematic-halo" x={-4} y={-4} width={figure.width + 8} height={figure.height + 8} rx={4} />
      <Marks marks={figure.marks} />
      {figure.pins.map((pin) => {
        const text = pinText({ part: name, pin: pin.name });
        return (
          <rect
            key={`${pin.side} ${text}`}
            className="schematic-grip"
            data-pin={text}
            data-side={pin.side}
            rx={6}
            {...grip(part, pin)}
          />
        );
      })}
    </g>
  );
});

const WireView = memo(function WireView({ wire, ...look }: { wire: DrawnWire } & Look): ReactElement {
  const { text, lines, joiner } = wire;
  return (
    <g className="schematic-wire" data-wire={text} tabIndex={look['data-ghost'] && 0} {...look}>
      <title>{text}</title>
      <path className="schematic-reach" d={lines.map(({ points }) => pathThrough(points)).join('')} />
      <Marks marks={marksOfWire(wire)} />
      {joiner && (
        <g transform={moveTo(joiner)}>
          <Marks marks={joiner.figure.marks} />
        </g>
      )}
    </g>
  );
});

/** `limit` is as far to the right as a fitted view shows. */
type ValueProps = Point & { pin: string; value: string; lit: boolean; limit: number };

const ValueView = memo(function ValueView(props: ValueProps): ReactElement {
  const shown = shortenNumber(props.value, 12);
  const width = textWidth(shown, 'label') + 6;
  return (
    <g
      className="schematic-value"
      transform={moveTo({ x: Math.min(props.x, props.limit - width), y: props.y })}
      data-value-of={props.pin}
      data-lit={props.lit || undefined}
    >
      <rect x={2} y={-16} width={width} height={13} rx={3} />
      <text x={5} y={-6}>
        {shown}
      </text>
    </g>
  );
});

function FaultView({ at, of, fault }: { at: Point; of: string; fault: Fault }): ReactElement {
  return (
    <g className="schematic-fault" transform={moveTo(at)} data-fault-of={of} data-fault={fault.severity}>
      <title>{fault.message}</title>
      <circle r={6.5} />
      <path d="M0-3.5V.5M0 3.4v.1" />
    </g>
  );
}

/** Where the mark goes for a fault of each part, pin and wire. */
function faultPlaces({ parts, wires }: Drawing): Map<string, Point> {
  const places = new Map<string, Point>();
  for (const { text, lines } of wires) {
    const end = lines.at(-1)?.points.at(-1);
    if (end) places.set(text, plus(end, { x: -22, y: 0 }));
  }
  for (const part of parts) {
    for (const pin of part.figure.pins) {
      const outside = { x: pin.side === 'in' ? -20 : 20, y: 0 };
      places.set(pinText({ part: part.name, pin: pin.name }), plus(plus(part, pin), outside));
    }
    const title = part.figure.marks.find(({ role }) => role === 'name');
    const { x, width } = title && 'text' in title ? boxOfText(title) : { x: 0, width: 0 };
    places.set(part.name, plus(part, { x: x + width + 8, y: -3 }));
  }
  return places;
}

/** A value stands on the wire where it leaves a part, and above a port or status that it ends at. */
function valuePlaces({ parts }: Drawing): (Point & { part: string; pin: string })[] {
  return parts.flatMap(({ name, kind, figure, x, y }) => {
    const ending = kind === 'out' || kind === 'status';
    const pins = kind === 'const' ? [] : figure.pins.filter(({ side }) => ending || side === 'out');
    return pins.map((pin) => ({
      part: name,
      pin: pinText({ part: name, pin: pin.name }),
      x: x + pin.x + (kind === 'bus' ? 4 : 0),
      y: y + pin.y + (ending ? -9 : 0),
    }));
  });
}

type SheetProps = { drawing: Drawing } & Pick<
  SchematicProps,
  'file' | 'selection' | 'lit' | 'dimmed' | 'ghost' | 'additions' | 'faults' | 'values'
>;

const targetOf = (kind: keyof Items, name: string, file?: string): Target =>
  kind === 'parts' ? { kind: 'part', file, name } : { kind: 'wire', file, text: name };

/** A part's marks are at its top right corner, and a wire's on its last stretch, which it shares with no other. */
function ReviewMarks({ drawing: { parts, wires }, file }: SheetProps): ReactElement {
  return (
    <g>
      {wires.map(({ text, lines }) => {
        const end = lines.at(-1)?.points.at(-1);
        return end && <SvgMarker key={text} target={targetOf('wires', text, file)} x={end.x - 14} y={end.y} />;
      })}
      {parts.map(({ name, x, y, figure }) => (
        <SvgMarker key={name} target={targetOf('parts', name, file)} x={x + figure.width + 4} y={y - 2} />
      ))}
    </g>
  );
}

function looks(
  { file, selection, lit, dimmed, ghost, faults }: SheetProps,
  kind: keyof Items,
  { changes }: Annotations,
): (name: string) => Look {
  const [isSelected, isLit, isDimmed, isGhost] = [selection, lit, dimmed, ghost].map((items) => new Set(items?.[kind]));
  return (name) => ({
    'data-selected': isSelected.has(name) || undefined,
    'data-lit': isLit.has(name) || undefined,
    'data-dimmed': isDimmed.has(name) || undefined,
    'data-ghost': isGhost.has(name) || undefined,
    'data-fault': faults?.get(name)?.severity,
    'data-change': changes?.get(targetKey(targetOf(kind, name, file)))?.verdict,
  });
}

/** Wires from one pin share their way, so the one that matters most goes on top. */
function layerOf(look: Look): number {
  if (look['data-selected']) return 3;
  if (look['data-lit'] || look['data-change']) return 2;
  return look['data-dimmed'] || look['data-ghost'] ? 0 : 1;
}

export const Sheet = memo(function Sheet(props: SheetProps): ReactElement {
  const { drawing, additions, faults, values } = props;
  const annotations = useAnnotations();
  const [partLook, wireLook] = [looks(props, 'parts', annotations), looks(props, 'wires', annotations)];
  const wires = drawing.wires.map((wire) => ({ wire, look: wireLook(wire.text) }));
  wires.sort((a, b) => layerOf(a.look) - layerOf(b.look));
  const [live, pruned] = [
    wires.filter(({ look }) => layerOf(look) > 0),
    wires.filter(({ look }) => look['data-dimmed']),
  ].map((some) => some.map(({ wire }) => wire));
  const limit = drawing.bounds.x + drawing.bounds.width + 20;
  const faultAt = useMemo(() => (faults?.size ? faultPlaces(drawing) : undefined), [drawing, faults]);
  const valueAt = useMemo(() => valuePlaces(drawing), [drawing]);
  return (
    <>
      <rect className="schematic-backing" {...grow(drawing.bounds, 40)} />
      <g>
        {wires.map(({ wire, look }) => (
          <WireView key={wire.text} wire={wire} {...look} />
        ))}
      </g>
      <g>
        {[...new Map(junctionsOn(live, pruned).map((dot) => [moveTo(dot.at), dot]))].map(([key, { at, trunk }]) => (
          <g key={key} className="schematic-wire" data-lit={wireLook(trunk)['data-lit']}>
            <Marks marks={[junctionMark(at)]} />
          </g>
        ))}
      </g>
      <g>
        {drawing.parts.map((part) => (
          <PartView key={part.name} part={part} {...partLook(part.name)} />
        ))}
      </g>
      <g>
        {drawing.parts.map((part) => {
          const marks = additions?.get(part.name) ?? [];
          return (
            marks.length > 0 && (
              <g key={part.name} transform={moveTo(part)} data-addition-to={part.name}>
                <g className="schematic-eraser">
                  <Marks marks={marks.filter((mark) => 'path' in mark)} />
                </g>
                <g data-ghost>
                  <Marks marks={marks} />
                </g>
              </g>
            )
          );
        })}
      </g>
      <g>
        {valueAt.map(({ part, ...place }) => {
          const value = values?.get(place.pin);
          return (
            value && (
              <ValueView
                key={place.pin}
                {...place}
                value={value}
                limit={limit}
                lit={partLook(part)['data-lit'] === true}
              />
            )
          );
        })}
      </g>
      <g>
        {[...(faults ?? [])].map(([of, fault]) => {
          const at = faultAt?.get(of);
          return at && <FaultView key={of} at={at} of={of} fault={fault} />;
        })}
      </g>
      {Boolean(annotations.markers?.size || annotations.changes?.size) && <ReviewMarks {...props} />}
    </>
  );
});
