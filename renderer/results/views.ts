// The views of each flow's result, in the order of their tabs.
import type { ComponentType } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { Hdl } from './Hdl.tsx';
import { needsResult } from './needsResult.tsx';
import { Schedule } from './Schedule.tsx';
import { StateGraph } from './StateGraph.tsx';
import { StateTable } from './StateTable.tsx';
import { Summary } from './Summary.tsx';

export interface ResultView {
  id: string;
  title: string;
  View: ComponentType<{ run: Run }>;
}

export const RESULT_VIEWS: Record<string, ResultView[]> = {
  datapath: [
    { id: 'schedule', title: 'Schedule', View: needsResult(Schedule) },
    { id: 'graph', title: 'State graph', View: needsResult(StateGraph) },
    { id: 'table', title: 'State table', View: needsResult(StateTable) },
    { id: 'summary', title: 'Summary', View: needsResult(Summary) },
    { id: 'hdl', title: 'HDL', View: needsResult(Hdl) },
  ],
};
