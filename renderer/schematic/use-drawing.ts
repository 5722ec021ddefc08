// Keeps a drawing up with its datapath and layout. One job runs at a time, and of those that wait only the last.
import { useEffect, useMemo, useRef, useState } from 'react';
import type { Drawing } from '../../engine/draw/drawing.ts';
import { follow } from '../../engine/draw/follow.ts';
import type { Layout } from '../../engine/draw/layout.ts';
import { type Items, placeParts } from '../../engine/draw/place.ts';
import type { Datapath } from '../../engine/front/dp/model.ts';
import { runElk, warmElk } from './elk.ts';
import { route, startRouter } from './router.ts';

interface Drawn {
  datapath: Datapath;
  ghost: Items;
  /** With a position for every real part. */
  layout: Layout;
  drawing: Drawing;
}

const same = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Keeps one object for as long as the value is the same. */
export function useSteady<Value>(value: Value): Value {
  const kept = useRef(value);
  if (!same(kept.current, value)) kept.current = value;
  return kept.current;
}

/** What has not changed stays the same object, so that React does not draw it again. */
function reuse<Item>(before: Item[], after: Item[], key: (item: Item) => string): Item[] {
  const known = new Map(before.map((item) => [key(item), item]));
  return after.map((item) => {
    const old = known.get(key(item));
    return old && same(old, item) ? old : item;
  });
}

async function redraw(last: Drawn | undefined, datapath: Datapath, layout: Layout, ghost: Items): Promise<Drawn> {
  if (last?.datapath === datapath && last.ghost === ghost && same(last.layout, layout)) return last;
  const fresh = await route(datapath, layout, ghost);
  const parts = reuse(last?.drawing.parts ?? [], fresh.parts, ({ name }) => name);
  const wires = reuse(last?.drawing.wires ?? [], fresh.wires, ({ text }) => text);
  return { datapath, ghost, layout, drawing: { ...fresh, parts, wires } };
}

export function useDrawing(
  datapath: Datapath,
  layout: Layout,
  ghost: Items,
  onPlaced?: (layout: Layout) => void,
): { drawing?: Drawing; placed: Layout; settled: boolean; failure?: string } {
  const [drawn, setDrawn] = useState<Drawn>();
  const [answered, setAnswered] = useState<Omit<Drawn, 'drawing'>>();
  const [failure, setFailure] = useState<string>();
  const queue = useRef<Promise<Drawn | undefined>>(Promise.resolve(undefined));
  /** A placing that was overtaken, as by a ghost's arrival, is built on rather than made again. */
  const placing = useRef<{ from: Layout; placed: Layout }>(undefined);
  const report = useRef(onPlaced);
  report.current = onPlaced;

  useEffect(() => {
    let wanted = true;
    queue.current = queue.current.then(async (last) => {
      if (!wanted) return last;
      try {
        startRouter();
        const start = placing.current?.from === layout ? placing.current.placed : layout;
        const placed = await placeParts(datapath, start, runElk, ghost);
        placing.current = { from: layout, placed };
        if (!wanted) return last;
        if (placed !== layout) report.current?.(placed);
        const next = await redraw(last, datapath, placed, ghost);
        setDrawn(next);
        setAnswered({ datapath, layout, ghost });
        setFailure(undefined);
        warmElk();
        return next;
      } catch (error) {
        setFailure(error instanceof Error ? error.message : String(error));
        return last;
      }
    });
    return () => {
      wanted = false;
    };
  }, [datapath, layout, ghost]);

  const drawing = useMemo(() => drawn && follow(drawn.drawing, layout), [drawn, layout]);
  const placed = useMemo(() => {
    const shown = drawn?.drawing.parts.filter(({ name }) => !drawn.ghost.parts.includes(name)) ?? [];
    return {
      ...layout,
      parts: { ...Object.fromEntries(shown.map(({ name, x, y }) => [name, { x, y }])), ...layout.parts },
    };
  }, [drawn, layout]);
  const settled = answered?.datapath === datapath && answered.layout === layout && answered.ghost === ghost;
  return { drawing, placed, settled, failure };
}
