// What happens in each state, beside a chart of the parts that it keeps busy.
import { memo, type ReactElement, useMemo } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { counted } from '../../engine/base/wording.ts';
import { lineKey } from '../state/highlight.ts';
import type { Focus } from '../state/store.ts';
import { flag, type Links, useLinks } from './links.ts';
import { type Column, longest, RowTable, stateNameWidth, textWidth, uprightHeight } from './RowTable.tsx';
import { type Row, stateFocus, type Transfer } from './rows.ts';
import { SourceLink } from './SourceLink.tsx';
import { type Resource, resourcesOf, usesOf } from './usage.ts';
import { useRows } from './useRows.ts';
import './schedule.css';

const CHART_STEP = 20;
/** A cell's padding, and a line number. */
const TEXT_MARGIN = 50;
const STAGE_WIDTH = 52;

const linesOf = ({ terms, moves }: Row): number => Math.max(1, terms.length, moves.length);

function textColumns(rows: Row[]): Column[] {
  const tag = rows.some(({ interval }) => interval) ? STAGE_WIDTH : 0;
  const widthOf = (texts: { text: string }[], most: number): number =>
    textWidth(Math.min(most, Math.max(4, longest(texts.map(({ text }) => text))))) + TEXT_MARGIN;
  const [terms, moves] = [rows.flatMap(({ terms }) => terms), rows.flatMap(({ moves }) => moves)];
  return [
    { key: 'when', head: 'When', width: widthOf(terms, 24) },
    { key: 'transfers', head: 'Transfers', width: widthOf(moves, 36) + tag, grows: true },
    { key: 'next', head: 'Next', width: Math.max(46, stateNameWidth(rows) + 18) },
  ];
}

export function Schedule({ run }: { run: Run }): ReactElement {
  const { schedule, rows } = useRows(run);
  const links = useLinks(run);
  const resources = useMemo(() => resourcesOf(run, schedule), [run, schedule]);
  const columns = useMemo(() => textColumns(rows), [rows]);
  const chart: Column = {
    key: 'chart',
    className: 'schedule-chart',
    width: resources.length * CHART_STEP + 1,
    head: <ChartHead resources={resources} links={links} />,
  };
  return (
    <div className="results-view" data-run={run.id}>
      <RowTable
        label="Schedule"
        rows={rows}
        links={links}
        columns={[...columns, chart]}
        headHeight={Math.min(84, uprightHeight(resources.map(({ name }) => name)))}
        linesOf={linesOf}
        cellsOf={(row) => (
          <Cells
            run={run}
            row={row}
            resources={resources}
            set={links.set}
            focus={links.lit.rows.has(row.key) ? links.focus : undefined}
          />
        )}
      />
      <footer className="results-legend">
        <span>
          <i className="schedule-mark" data-use="read" /> read
        </span>
        <span>
          <i className="schedule-mark" data-use="written" /> written
        </span>
        <span>
          <i className="schedule-mark" data-use="busy" /> unit or bus in use
        </span>
        <span>Each row is one clock cycle</span>
      </footer>
    </div>
  );
}

function ChartHead({ resources, links }: { resources: Resource[]; links: Links }): ReactElement {
  const { focus, lit, toggle } = links;
  return (
    <div className="schedule-parts">
      {resources.map(({ name, group }) => (
        <button
          key={name}
          type="button"
          className="results-upright"
          title={`${name}, a ${group}`}
          data-group={group}
          data-lit={flag(lit.parts.has(name) || (focus?.kind === 'part' && focus.name === name))}
          onClick={() => toggle({ kind: 'part', name })}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

/** A state's focus is the whole row, and picks out no transfer. */
function picksOut(focus: Focus | undefined, { parts, wires, position }: Transfer): boolean {
  if (focus?.kind === 'part') return parts.includes(focus.name);
  if (focus?.kind === 'wire') return wires.includes(focus.text);
  return focus?.kind === 'line' && lineKey(focus) === lineKey(position);
}

interface CellsProps extends Pick<Links, 'set' | 'focus'> {
  run: Run;
  row: Row;
  resources: Resource[];
}

const Cells = memo(function Cells({ run, row, resources, set, focus }: CellsProps): ReactElement {
  const line = (key: string | number, text: string, title: string, transfer?: Transfer): ReactElement => (
    <div key={key} className="schedule-line" data-picked={flag(transfer !== undefined && picksOut(focus, transfer))}>
      {row.interval !== undefined && transfer?.cycle !== undefined && row.moves.includes(transfer) && (
        <b
          className="schedule-stage"
          title={`Cycle ${transfer.cycle + 1} of an iteration; one starts every ${counted(row.interval, 'cycle')}`}
        >
          stage {Math.floor(transfer.cycle / row.interval) + 1}
        </b>
      )}
      <span title={title}>{text}</span>
      {transfer && <SourceLink run={run} at={transfer.position} short />}
    </div>
  );
  return (
    <>
      <td>
        {row.terms.map(({ signal, text, test }) =>
          line(signal, text, `${text} (${signal} is ${Number(row.when[signal])})`, test),
        )}
      </td>
      <td>{row.moves.map((move, index) => line(index, move.text, move.text, move))}</td>
      <td>
        <button
          type="button"
          className="results-link"
          tabIndex={-1}
          aria-label={`Go to ${row.next}`}
          onClick={(event) => {
            event.stopPropagation();
            set(stateFocus(row.next));
          }}
        >
          {row.next}
        </button>
      </td>
      <td className="schedule-chart">
        {usesOf(row, resources).map(({ column, kind, transfers }) => (
          <i
            key={column}
            className="schedule-mark"
            role="img"
            data-use={kind}
            style={{ left: column * CHART_STEP }}
            aria-label={`${resources[column].name} is ${kind}`}
            title={[`${resources[column].name} is ${kind}`, ...transfers].join('\n')}
          />
        ))}
      </td>
    </>
  );
});
