// The marks that a view puts on one thing. Each draws nothing where there is nothing to say.
import type { ReactNode, SyntheticEvent } from 'react';
import type { Target, Verdict } from '../../engine/review/model.ts';
import { targetKey } from '../../engine/review/targets.ts';
import { VERDICT_SIGNS } from '../../engine/review/wording.ts';
import { type Marker, useAnnotations } from './annotations.ts';
import './markers.css';

const SIGN_STEP = 17;

/** For a `data-change` attribute, by which the thing itself is coloured. */
export const useVerdict = (target: Target): Verdict | undefined =>
  useAnnotations().changes?.get(targetKey(target))?.verdict;

function useMarks(target: Target): {
  marker?: Marker;
  verdict?: Verdict;
  text?: string;
  open(event: SyntheticEvent): void;
} {
  const { markers, changes, onOpen } = useAnnotations();
  const key = targetKey(target);
  const [marker, change] = [markers?.get(key), changes?.get(key)];
  const open = (event: SyntheticEvent): void => {
    event.stopPropagation();
    if (marker) onOpen?.(marker);
  };
  return { marker, verdict: change?.verdict, text: change && `${change.verdict}: ${change.text}`, open };
}

/** Within an SVG, about 16 units across, centred on the point. */
export function SvgMarker({ target, x, y }: { target: Target; x: number; y: number }): ReactNode {
  const { marker, verdict, text, open } = useMarks(target);
  return (
    <>
      {verdict && (
        <g className="review-sign" transform={`translate(${x} ${y})`} data-verdict={verdict}>
          <title>{text}</title>
          <circle r={7.5} />
          <text y={4.2}>{VERDICT_SIGNS[verdict]}</text>
        </g>
      )}
      {marker && (
        // biome-ignore lint/a11y/useSemanticElements: SVG has no button element
        <g
          className="review-marker nopan"
          transform={`translate(${verdict ? x + SIGN_STEP : x} ${y})`}
          data-look={marker.look}
          role="button"
          tabIndex={0}
          aria-label={marker.label}
          onClick={open}
          onKeyDown={(event) => event.key === 'Enter' && open(event)}
        >
          <title>{marker.label}</title>
          <path d="M-8 8V-2a6 6 0 0 1 6-6h4a6 6 0 0 1 6 6v4a6 6 0 0 1-6 6z" />
          <text y={3.6}>{marker.sign}</text>
        </g>
      )}
    </>
  );
}

/** Within a line of text or a table's cell. */
export function InlineMarker({ target }: { target: Target }): ReactNode {
  const { marker, verdict, text, open } = useMarks(target);
  return (
    <>
      {verdict && (
        <span className="review-sign" data-verdict={verdict} title={text}>
          {VERDICT_SIGNS[verdict]}
        </span>
      )}
      {marker && (
        <button
          type="button"
          className="review-marker"
          data-look={marker.look}
          title={marker.label}
          aria-label={marker.label}
          onClick={open}
        >
          {marker.sign}
        </button>
      )}
    </>
  );
}
