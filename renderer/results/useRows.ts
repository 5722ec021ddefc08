import { useMemo } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { present } from '../../engine/base/diagnostics.ts';
import type { Transfers } from '../../engine/flows/transfers.ts';
import { transfersOf } from '../state/highlight.ts';
import { type Row, rowsOf } from './rows.ts';

export function useRows(run: Run): { schedule: Transfers; rows: Row[] } {
  return useMemo(() => {
    const schedule = present(transfersOf(run), "the run's schedule");
    return { schedule, rows: rowsOf(schedule) };
  }, [run]);
}
