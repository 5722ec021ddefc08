// A machine as a table. Only the rows and the outputs that are in sight are drawn, so a controller's hundreds are no trouble.
import { useVirtualizer } from '@tanstack/react-virtual';
import { CircleAlert, Power, TriangleAlert } from 'lucide-react';
import {
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
  useCallback,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import type { Point } from '../../engine/draw/layout.ts';
import type { Target } from '../../engine/review/model.ts';
import { targetKey, transitionTargets } from '../../engine/review/targets.ts';
import { flag } from '../results/links.ts';
import { uprightHeight } from '../results/RowTable.tsx';
import { useAnnotations } from '../review/annotations.ts';
import { InlineMarker } from '../review/markers.tsx';
import { FieldInput } from './FieldInput.tsx';
import type { Field } from './fields.ts';
import { type Column, fieldsOf, outputColumns, ownColumns, type Row, rowsOf } from './rows.ts';
import { isSame, stateOf } from './selection.ts';
import type { Changing, Decoration, MachineViewProps } from './types.ts';
import { useSought } from './use-sought.ts';
import '../results/results.css';
import './table.css';

export interface MachineTableProps extends MachineViewProps {
  /** Without it, the table is read-only. */
  changing?: Changing;
  /** Only the outputs whose names hold this are shown. */
  filter?: string;
  /** At a place in the window. */
  onMenu?(at: Point): void;
}

export const MANY_OUTPUTS = 8;
const [LINE_HEIGHT, ROW_PADDING, HEAD_HEIGHT, PAGE] = [18, 5, 26, 15];
const MOVES: Record<string, [rows: number, columns: number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const within = (index: number, { length }: unknown[]): number => Math.max(0, Math.min(length - 1, index));

function focusWhole(input: HTMLInputElement | null): void {
  input?.focus({ preventScroll: true });
  input?.select();
}

function Signs({ isReset, severity, target }: Decoration & { isReset: boolean; target: Target }): ReactNode {
  const Fault = severity === 'error' ? CircleAlert : TriangleAlert;
  return (
    <span className="fsm-signs">
      {isReset && <Power size={11} role="img" aria-label="reset state" />}
      {severity && <Fault size={12} className={`dp-${severity}`} role="img" aria-label={severity} />}
      <InlineMarker target={target} />
    </span>
  );
}

function textIn(row: Row, column: Column, field?: Field): string | undefined {
  return column.key === 'transfers' ? row.transfers.join('\n') : field?.text || field?.fallback;
}

export function MachineTable(props: MachineTableProps): ReactNode {
  const { machine, file, selection, onSelect, decorations, changing, filter = '', onMenu } = props;
  const scroller = useRef<HTMLElement>(null);
  const { changes } = useAnnotations();
  const targets = useMemo(() => transitionTargets(machine, file), [machine, file]);
  const rows = useMemo(() => rowsOf(machine), [machine]);
  const own = useMemo(() => ownColumns(machine, rows), [machine, rows]);
  const isUpright = machine.outputs.length > MANY_OUTPUTS;
  const outputs = useMemo(() => {
    const wanted = machine.outputs.filter(({ name }) => name.toLowerCase().includes(filter.trim().toLowerCase()));
    return outputColumns(machine, wanted, isUpright);
  }, [machine, filter, isUpright]);
  const columns = [...own, ...outputs];
  const [cursor, setCursor] = useState({ column: 0, isOpen: false });
  const at = { row: rows.findIndex(({ item }) => isSame(item, selection)), column: within(cursor.column, columns) };
  const ownWidth = own.reduce((sum, { width }) => sum + width, 0);
  const headHeight = isUpright ? uprightHeight(outputs.map(({ title }) => title)) : HEAD_HEIGHT;

  const down = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => Math.max(1, rows[index].transfers.length) * LINE_HEIGHT + ROW_PADDING,
    // A new function makes it take the sizes afresh.
    getItemKey: useCallback((index: number) => rows[index].key, [rows]),
    scrollMargin: headHeight,
    scrollPaddingStart: headHeight,
    overscan: 6,
  });
  const across = useVirtualizer({
    horizontal: true,
    count: outputs.length,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => outputs[index].width,
    getItemKey: useCallback((index: number) => outputs[index].key, [outputs]),
    scrollMargin: ownWidth,
    scrollPaddingStart: own[0].width,
    overscan: 4,
  });
  const sought = useSought(selection, decorations);
  useEffect(() => {
    const index = rows.findIndex(({ item }) => isSame(item, sought));
    if (index >= 0) down.scrollToIndex(index);
  }, [sought]);

  const close = (): void => {
    setCursor(({ column }) => ({ column, isOpen: false }));
    scroller.current?.focus({ preventScroll: true });
  };
  const goTo = (row: number, column: number, isOpen = false): void => {
    if (!isSame(rows[row]?.item, selection)) onSelect?.(rows[row]?.item);
    setCursor({ column, isOpen });
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey || event.altKey) return;
    const move = MOVES[event.key];
    const field = at.row < 0 ? undefined : fieldsOf(machine, rows[at.row])(columns[at.column]);
    const isValue = columns[at.column].output !== undefined;
    if (move) {
      const column = within(at.column + move[1], columns);
      goTo(within(at.row + move[0], rows), column);
      if (column >= own.length) across.scrollToIndex(column - own.length);
      else if (move[1] !== 0) scroller.current?.scrollTo({ left: 0 });
    } else if (event.key === 'Escape') onSelect?.(undefined);
    else if (!field || !changing) return;
    else if (event.key === 'Enter' || event.key === 'F2') goTo(at.row, at.column, true);
    else if (isValue && ['Delete', 'Backspace'].includes(event.key)) changing.change(field.title, field.edit(''));
    else {
      // The key itself goes on to the field that it opens.
      if (/^[\d-]$/.test(event.key)) goTo(at.row, at.column, true);
      return;
    }
    event.preventDefault();
  };

  const [shownRows, shownOutputs] = [down.getVirtualItems(), across.getVirtualItems()];
  const above = (shownRows.at(0)?.start ?? headHeight) - headHeight;
  const below = down.getTotalSize() + headHeight - (shownRows.at(-1)?.end ?? headHeight);
  const before = (shownOutputs.at(0)?.start ?? ownWidth) - ownWidth;
  const outputIndexes = shownOutputs.map(({ index }) => index + own.length);

  function rowAt(index: number, height: number): ReactNode {
    const row = rows[index];
    const { item } = row;
    const fieldIn = fieldsOf(machine, row);
    const marks = 'state' in item ? decorations?.states.get(item.state) : decorations?.transitions.get(item.transition);
    const target: Target = 'state' in item ? { kind: 'state', file, name: item.state } : targets[item.transition];
    const cell = (column: number): ReactNode => {
      const field = fieldIn(columns[column]);
      const text = textIn(row, columns[column], field);
      const isCursor = index === at.row && column === at.column;
      return (
        <td
          key={columns[column].key}
          className={column === 0 ? 'results-state' : undefined}
          title={(column === 0 && marks?.note) || text}
          data-column={columns[column].key}
          data-given={flag(field?.text !== '')}
          data-cursor={flag(isCursor)}
          onPointerDown={({ target }) => target instanceof HTMLInputElement || goTo(index, column)}
          onDoubleClick={() => goTo(index, column, true)}
          onBlur={() => setCursor((now) => ({ ...now, isOpen: false }))}
        >
          {column === 0 && <Signs {...marks} isReset={stateOf(item) === machine.reset} target={target} />}
          <span className="fsm-text">{text}</span>
          {isCursor && cursor.isOpen && field && changing && (
            <FieldInput {...{ field, machine, changing }} owner={item} ref={focusWhole} onDone={close} />
          )}
        </td>
      );
    };
    return (
      <tr
        key={row.key}
        style={{ height }}
        aria-rowindex={index + 2}
        aria-selected={index === at.row}
        data-state={stateOf(item)}
        data-transition={'transition' in item ? item.transition : undefined}
        data-lit={flag(marks?.isLit === true)}
        data-severity={marks?.severity}
        data-change={changes?.get(targetKey(target))?.verdict}
      >
        {own.map((_, column) => cell(column))}
        <td className="fsm-gap" />
        {outputIndexes.map(cell)}
        <td className="fsm-gap" />
      </tr>
    );
  }

  const head = ({ key, title, width, output }: Column): ReactNode => (
    <th
      key={key}
      className={key === 'state' ? 'results-state' : undefined}
      style={{ width }}
      data-column={key}
      title={title}
    >
      <span className={output && isUpright ? 'results-upright' : undefined}>{title}</span>
    </th>
  );
  return (
    <section
      ref={scroller}
      className="results-rows fsm-table"
      aria-label={`Table of ${machine.name}`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys move through the cells
      tabIndex={0}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => {
        if (!onMenu || event.target instanceof HTMLInputElement) return;
        event.preventDefault();
        onMenu({ x: event.clientX, y: event.clientY });
      }}
    >
      <table aria-rowcount={rows.length + 1} style={{ minWidth: ownWidth + across.getTotalSize() }}>
        <thead>
          <tr style={{ height: headHeight, '--head-height': `${headHeight}px` } as CSSProperties}>
            {own.map(head)}
            <th className="fsm-gap" style={{ width: before }} />
            {outputIndexes.map((column) => head(columns[column]))}
            <th className="fsm-gap" />
          </tr>
        </thead>
        <tbody>
          <tr style={{ height: above }} />
          {shownRows.map(({ index, size }) => rowAt(index, size))}
          <tr style={{ height: below }} />
        </tbody>
      </table>
    </section>
  );
}
