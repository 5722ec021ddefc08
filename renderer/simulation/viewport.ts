// Which part of the waveform is in sight: its scrolling and its zoom, and keeping the cursor in it.
import { type RefObject, useCallback, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { setBench, useBench } from './bench.ts';

export const NAMES_WIDTH = 220;

/** In pixels for a cycle. */
const MOST_SCALE = 160;
/** In device pixels; browsers cannot scroll much further. */
const WIDEST_SHEET = 16_000_000;
/** What is shown beyond a cursor that had to be scrolled to. */
const MARGIN_CYCLES = 2;
const WHEEL_PIXELS_TO_DOUBLE = 250;

interface Sight {
  left: number;
  top: number;
  /** Without the names. */
  width: number;
  height: number;
}

interface Viewport extends Sight {
  scroller: RefObject<HTMLElement | null>;
  scale: number;
  measure(): void;
  /** What is `at` pixels from the left stays there; by default, the cursor. A factor of 0 shows all the cycles. */
  zoom(factor: number, at?: number): void;
}

export function useViewport(cycles: number, cursor: number): Viewport {
  const scroller = useRef<HTMLElement>(null);
  const [sight, setSight] = useState<Sight>({ left: 0, top: 0, width: 0, height: 0 });
  const most = Math.min(MOST_SCALE, WIDEST_SHEET / devicePixelRatio / cycles);
  const limited = (wanted: number): number => Math.min(most, Math.max(wanted, Math.max(1, sight.width) / cycles));
  const scale = limited(useBench((state) => state.scale));

  const measure = useCallback(() => {
    if (!scroller.current) return;
    const { scrollLeft: left, scrollTop: top, clientWidth, clientHeight: height } = scroller.current;
    setSight({ left, top, width: Math.max(0, clientWidth - NAMES_WIDTH), height });
  }, []);

  function zoom(factor: number, at = Math.max(0, Math.min(sight.width, (cursor + 0.5) * scale - sight.left))): void {
    const next = limited(scale * factor);
    // The sheet must have its new width before it can be scrolled.
    flushSync(() => setBench({ scale: next }));
    scroller.current?.scrollTo({ left: ((sight.left + at) / scale) * next - at });
    flushSync(measure);
  }

  useLayoutEffect(() => {
    const sizes = new ResizeObserver(measure);
    if (scroller.current) sizes.observe(scroller.current);
    measure();
    return () => sizes.disconnect();
  }, [measure]);

  // React's own wheel listeners are passive, and could not keep the page from zooming.
  useEffect(() => {
    const element = scroller.current;
    const turn = (event: WheelEvent): void => {
      if (!element || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      const at = Math.max(0, event.clientX - element.getBoundingClientRect().left - NAMES_WIDTH);
      zoom(2 ** (-event.deltaY / WHEEL_PIXELS_TO_DOUBLE), at);
    };
    element?.addEventListener('wheel', turn, { passive: false });
    return () => element?.removeEventListener('wheel', turn);
  });

  // Only a move of the cursor scrolls to it, so that the user can scroll and zoom away from it.
  const followed = useRef<number>(undefined);
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || sight.width === 0 || followed.current === cursor) return;
    followed.current = cursor;
    const [start, end] = [cursor * scale, (cursor + 1) * scale];
    const margin = Math.min(MARGIN_CYCLES * scale, sight.width / 4);
    if (start < element.scrollLeft) element.scrollLeft = start - margin;
    else if (end > element.scrollLeft + sight.width) element.scrollLeft = Math.min(start, end + margin - sight.width);
    else return;
    measure();
  });

  return { ...sight, scroller, scale, measure, zoom };
}
