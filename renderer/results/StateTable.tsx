// The controller's truth table: conditions, next state and control signals.

import { memo, type ReactElement, useMemo, useState } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { counted } from '../../engine/base/wording.ts';
import type { Transfers } from '../../engine/flows/transfers.ts';
import type { Lit } from '../state/highlight.ts';
import { useLinks } from './links.ts';
import { type Column, RowTable, stateNameWidth, textWidth, uprightHeight } from './RowTable.tsx';
import type { Row } from './rows.ts';
import { bitsIn, conditionsOf, DONT_CARE, MOST_COLUMNS, type Signal, shownBits, signalsOf } from './signals.ts';
import { useRows } from './useRows.ts';
import './table.css';

const oneLine = (): number => 1;
const valueWidth = (digits: number): number => Math.max(22, textWidth(digits) + 10);

function useColumns(
  schedule: Transfers,
  rows: Row[],
  lit: Lit,
): { conditions: string[]; signals: Signal[]; isPartial: boolean } {
  const all = useMemo(
    () => ({ conditions: conditionsOf(rows), signals: signalsOf(schedule), isPartial: false }),
    [schedule, rows],
  );
  return useMemo(() => {
    const isSparse = all.signals.some(({ isEnable }) => isEnable);
    if (!isSparse || all.conditions.length + all.signals.length <= MOST_COLUMNS) return all;
    const chosen = rows.filter(({ key }) => lit.rows.has(key));
    const set = new Set(chosen.flatMap(({ controls }) => Object.keys(controls)));
    const signals = all.signals.filter(({ name }) => set.has(name)).slice(0, MOST_COLUMNS);
    return { conditions: conditionsOf(chosen).slice(0, MOST_COLUMNS), signals, isPartial: true };
  }, [all, rows, lit]);
}

export function StateTable({ run }: { run: Run }): ReactElement {
  const { schedule, rows } = useRows(run);
  const links = useLinks(run);
  const [radix, setRadix] = useState<2 | 10>(10);
  const { conditions, signals, isPartial } = useColumns(schedule, rows, links.lit);
  const { toggle } = links;
  const columns = useMemo((): Column[] => {
    const column = ({ name, width, part }: Signal, role: string): Column => ({
      key: `${role} ${name}`,
      className: `table-${role}`,
      width: valueWidth(shownBits('1'.repeat(width), radix).length),
      head: (
        <button
          type="button"
          className="results-upright"
          title={`${name}, a ${role} of ${counted(width, 'bit')}`}
          onClick={() => toggle({ kind: 'part', name: part ?? name })}
        >
          {name}
        </button>
      ),
    });
    return [
      ...conditions.map((name) => column({ name, width: 1 }, 'condition')),
      { key: 'next', head: 'Next', className: 'table-next', width: Math.max(48, stateNameWidth(rows) + 18) },
      ...signals.map((signal) => column(signal, 'control')),
      { key: 'rest', head: undefined, width: 0, grows: true },
    ];
  }, [conditions, signals, rows, radix, toggle]);
  return (
    <div className="results-view">
      <RowTable
        label="State table"
        rows={rows}
        links={links}
        columns={columns}
        headHeight={uprightHeight([...conditions, ...signals.map(({ name }) => name)])}
        linesOf={oneLine}
        cellsOf={(row) => <Cells row={row} conditions={conditions} signals={signals} radix={radix} />}
      />
      <footer className="results-legend">
        <span>{DONT_CARE} does not matter</span>
        {isPartial && <span>There are too many signals to show. Choose a state to see those that it uses.</span>}
        <label>
          <input type="checkbox" checked={radix === 2} onChange={({ target }) => setRadix(target.checked ? 2 : 10)} />
          Binary
        </label>
      </footer>
    </div>
  );
}

interface CellsProps {
  row: Row;
  conditions: string[];
  signals: Signal[];
  radix: 2 | 10;
}

const Cells = memo(function Cells({ row, conditions, signals, radix }: CellsProps): ReactElement {
  const cell = (name: string, text: string, meaning = `${name} = ${text}`): ReactElement => (
    <td
      key={name}
      className="table-value"
      data-value={text === DONT_CARE ? 'any' : Number(text) > 0 ? 'set' : 'zero'}
      title={text === DONT_CARE ? `${name} does not matter` : meaning}
    >
      {text}
    </td>
  );
  return (
    <>
      {conditions.map((name) => {
        const term = row.terms.find(({ signal }) => signal === name);
        return cell(name, term ? `${Number(row.when[name])}` : DONT_CARE, term?.text);
      })}
      <td className="table-next">{row.next}</td>
      {signals.map((signal) => cell(signal.name, shownBits(bitsIn(row, signal), radix)))}
      <td />
    </>
  );
});
