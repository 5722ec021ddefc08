// The waveform. The browser scrolls an empty sheet of the trace's size, and the part in sight is drawn on a pane that stays put.
import { ChevronDown, ChevronRight, MoveHorizontal, ZoomIn, ZoomOut } from 'lucide-react';
import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { valueAt } from '../../engine/verify/changes.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { setBench, useBench } from './bench.ts';
import { type Group, type Lane, lanesOf, type Waves } from './lanes.ts';
import { LANE_HEIGHT, lanesInSight, paint, RULER_HEIGHT } from './paint.ts';
import { goTo } from './stepping.ts';
import { NAMES_WIDTH, useViewport } from './viewport.ts';

const ZOOM_STEP = 1.6;

function toggle(group: Group): void {
  setBench(({ closed }) => ({
    closed: closed.includes(group) ? closed.filter((other) => other !== group) : [...closed, group],
  }));
}

function LaneName({ lane, cycle }: { lane: Lane; cycle: number }): ReactElement {
  if (lane.kind === 'heading') {
    const Chevron = lane.open ? ChevronDown : ChevronRight;
    return (
      <button type="button" className="simulation-group" aria-expanded={lane.open} onClick={() => toggle(lane.group)}>
        <Chevron size={15} />
        {lane.name}
        <span>{lane.count}</span>
      </button>
    );
  }
  const value = lane.kind === 'clock' ? '' : lane.text(valueAt(lane.changes, cycle));
  return (
    <div className="simulation-lane" title={value ? `${lane.name} = ${value}` : undefined}>
      <span>{lane.name}</span>
      <span>
        <bdi dir="ltr">{value}</bdi>
      </span>
    </div>
  );
}

/** It changes with the browser's zoom, and when the window moves to another screen. */
function usePixelRatio(): number {
  const [ratio, setRatio] = useState(devicePixelRatio);
  useEffect(() => {
    const query = matchMedia(`(resolution: ${ratio}dppx)`);
    query.onchange = () => setRatio(devicePixelRatio);
    return () => {
      query.onchange = null;
    };
  }, [ratio]);
  return ratio;
}

function moveSimulation(target: number): void {
  setBench({ playing: false });
  goTo(target);
}

interface Props {
  trace: Waves;
  cycle: number;
  /** The cycle may lie outside the trace. */
  moveCursor?(cycle: number): void;
}

export function Waveform({ trace, cycle, moveCursor = moveSimulation }: Props): ReactElement {
  const { cycles } = trace;
  const radix = useBench((state) => state.radix);
  const closed = useBench((state) => state.closed);
  const lanes = useMemo(() => lanesOf(trace, closed, radix), [trace, closed, radix]);
  const { scroller, left, top, width, height, scale, measure, zoom } = useViewport(cycles, cycle);
  const canvas = useRef<HTMLCanvasElement>(null);
  const ratio = usePixelRatio();

  useLayoutEffect(() => {
    const draw = (): void => {
      if (canvas.current)
        paint(canvas.current, { lanes, cycles, cursor: cycle, scale, left, top, width, height, ratio });
    };
    draw();
    // A canvas does not follow the theme by itself.
    const themes = new MutationObserver(draw);
    themes.observe(document.documentElement, { attributeFilter: ['data-theme'] });
    return () => themes.disconnect();
  }, [lanes, cycles, cycle, scale, left, top, width, height, ratio]);

  function point({ type, button, pointerId, clientX, currentTarget }: PointerEvent<HTMLCanvasElement>): void {
    if (type === 'pointerdown' && button === 0) currentTarget.setPointerCapture(pointerId);
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    moveCursor(Math.floor((left + clientX - currentTarget.getBoundingClientRect().left) / scale));
  }

  function press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const target = { ArrowLeft: cycle - 1, ArrowRight: cycle + 1, Home: 0, End: cycles }[event.key];
    const factor = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP }[event.key];
    if (target !== undefined) moveCursor(target);
    if (factor !== undefined) zoom(factor);
    if ((target ?? factor) !== undefined) event.preventDefault();
  }

  const [from, to] = lanesInSight(top, height);
  const sheet = { width: NAMES_WIDTH + Math.floor(cycles * scale), height: RULER_HEIGHT + lanes.length * LANE_HEIGHT };
  return (
    <section className="simulation-waves" aria-label="Waveform" ref={scroller} onScroll={measure} onKeyDown={press}>
      <div className="simulation-sheet" style={sheet}>
        <div className="simulation-pane" style={{ width: NAMES_WIDTH + width, height }}>
          <div className="simulation-names" style={{ width: NAMES_WIDTH }}>
            <div className="simulation-zoom" style={{ height: RULER_HEIGHT }}>
              <span>Signal</span>
              <IconButton label="Zoom out" icon={ZoomOut} onClick={() => zoom(1 / ZOOM_STEP)} />
              <IconButton label="Zoom in" icon={ZoomIn} onClick={() => zoom(ZOOM_STEP)} />
              <IconButton label="Show all cycles" icon={MoveHorizontal} onClick={() => zoom(0)} />
            </div>
            <div
              className="simulation-lanes"
              style={{ marginTop: from * LANE_HEIGHT - top, gridAutoRows: LANE_HEIGHT }}
            >
              {lanes.slice(from, to).map((lane) => (
                <LaneName key={lane.key} lane={lane} cycle={cycle} />
              ))}
            </div>
          </div>
          <canvas ref={canvas} tabIndex={0} aria-label="Waves" onPointerDown={point} onPointerMove={point} />
        </div>
      </div>
    </section>
  );
}
