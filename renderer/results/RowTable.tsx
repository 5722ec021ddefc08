// The table under the schedule and the state table: only the rows in sight are drawn, and they follow the focus.
import { useVirtualizer } from '@tanstack/react-virtual';
import { Pause, Power } from 'lucide-react';
import { type CSSProperties, type ReactElement, type ReactNode, useCallback, useEffect, useRef } from 'react';
import { useAnnotations } from '../review/annotations.ts';
import { InlineMarker } from '../review/markers.tsx';
import { flag, LIST_KEYS, type Links, onFocusKey } from './links.ts';
import { type Row, rowFocus, rowTarget, stateFocus, stateTarget } from './rows.ts';

export interface Column {
  key: string;
  /** In pixels. */
  width: number;
  /** Whether it takes the room that is left over. */
  grows?: boolean;
  className?: string;
  head: ReactNode;
}

interface Props {
  label: string;
  rows: Row[];
  links: Links;
  /** Those after the state's own. */
  columns: Column[];
  headHeight: number;
  linesOf(row: Row): number;
  cellsOf(row: Row): ReactNode;
}

const LINE_HEIGHT = 18;
const ROW_PADDING = 5;
const MARKS_WIDTH = 30;

/** How wide a text is, in the tables' fixed-width font. */
export const textWidth = (length: number): number => Math.ceil(length * 7.25);
export const longest = (texts: string[]): number => texts.reduce((most, { length }) => Math.max(most, length), 0);
export const stateNameWidth = (rows: Row[]): number => textWidth(longest(rows.map(({ state }) => state.name)));
/** The height of a head whose labels are written upward. */
export const uprightHeight = (labels: string[]): number => Math.min(150, Math.max(26, longest(labels) * 6.7 + 12));

export function RowTable({ label, rows, links, columns, headHeight, linesOf, cellsOf }: Props): ReactElement {
  const scroller = useRef<HTMLElement>(null);
  const { lit, toggle } = links;
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => linesOf(rows[index]) * LINE_HEIGHT + ROW_PADDING,
    // A new function makes it take the sizes afresh.
    getItemKey: useCallback((index: number) => `${rows[index].key}/${linesOf(rows[index])}`, [rows, linesOf]),
    scrollMargin: headHeight,
    scrollPaddingStart: headHeight,
    overscan: 8,
  });
  useEffect(() => {
    const indexes = rows.flatMap(({ key }, index) => (lit.rows.has(key) ? [index] : []));
    const { startIndex = 0, endIndex = 0 } = virtualizer.range ?? {};
    const nearest = indexes.find((index) => index > startIndex + 3 && index < endIndex) ?? indexes.at(0);
    if (nearest !== undefined) virtualizer.scrollToIndex(nearest);
  }, [lit, rows, virtualizer]);

  const { markers, changes } = useAnnotations();
  const isMarked =
    Boolean(changes?.size) || [...(markers?.values() ?? [])].some(({ target }) => target.file === undefined);
  const items = virtualizer.getVirtualItems();
  const above = (items.at(0)?.start ?? headHeight) - headHeight;
  const below = virtualizer.getTotalSize() + headHeight - (items.at(-1)?.end ?? headHeight);
  const stateWidth = Math.max(56, stateNameWidth(rows) + 42) + (isMarked ? MARKS_WIDTH : 0);
  return (
    <section
      ref={scroller}
      className="results-rows"
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys move through the rows
      tabIndex={0}
      onKeyDown={(event) => onFocusKey(event, LIST_KEYS, rows, links)}
      // A button that is scrolled away is removed, and would take the keyboard's focus with it.
      onClick={() => scroller.current?.focus({ preventScroll: true })}
    >
      <table
        aria-rowcount={rows.length + 1}
        style={{ minWidth: columns.reduce((sum, { width }) => sum + width, stateWidth) }}
      >
        <thead>
          <tr style={{ height: headHeight, '--head-height': `${headHeight}px` } as CSSProperties}>
            <th className="results-state" style={{ width: stateWidth }}>
              State
            </th>
            {columns.map(({ key, width, grows, className, head }) => (
              <th key={key} className={className} style={{ width: grows ? undefined : width }}>
                {head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr style={{ height: above }} />
          {items.map(({ index, size }) => {
            const row = rows[index];
            return (
              <tr
                key={row.key}
                style={{ height: size }}
                aria-rowindex={index + 2}
                data-state={row.state.name}
                data-row={row.index}
                data-lit={flag(lit.rows.has(row.key))}
                onClick={() => toggle(rowFocus(row))}
              >
                <StateCell row={row} toggle={toggle} />
                {cellsOf(row)}
              </tr>
            );
          })}
          <tr style={{ height: below }} />
        </tbody>
      </table>
    </section>
  );
}

function StateCell({ row, toggle }: { row: Row } & Pick<Links, 'toggle'>): ReactElement {
  const { state, index, isReset } = row;
  return (
    <th scope="row" className="results-state">
      <button
        type="button"
        tabIndex={-1}
        title={[state.name, ...(isReset ? ['the reset state'] : []), ...(state.waits ? ['waits'] : [])].join(', ')}
        onClick={(event) => {
          event.stopPropagation();
          event.currentTarget.closest('section')?.focus({ preventScroll: true });
          toggle(stateFocus(state.name));
        }}
      >
        {state.name}
        {index === 0 && isReset && <Power size={11} aria-hidden />}
        {index === 0 && state.waits && <Pause size={11} aria-hidden />}
      </button>
      <span className="results-marks">
        {index === 0 && <InlineMarker target={stateTarget(row)} />}
        <InlineMarker target={rowTarget(row)} />
      </span>
    </th>
  );
}
