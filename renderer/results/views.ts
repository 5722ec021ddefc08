// The views of each flow's result, in the order of their tabs.
import type { ComponentType } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { MachineSummary } from '../fsm/Summary.tsx';
import { GeneratedSchematic } from './GeneratedSchematic.tsx';
import { GeneratedSummary } from './GeneratedSummary.tsx';
import { Hdl } from './Hdl.tsx';
import { needsResult } from './needsResult.tsx';
import { Pipelines } from './Pipelines.tsx';
import { Schedule } from './Schedule.tsx';
import { StateGraph } from './StateGraph.tsx';
import { StateTable } from './StateTable.tsx';
import { Summary } from './Summary.tsx';

export interface ResultView {
  id: string;
  title: string;
  /** It belongs in the centre, not among the others. */
  isDrawing?: boolean;
  View: ComponentType<{ run: Run }>;
}

const SCHEDULE = { id: 'schedule', title: 'Schedule', View: needsResult(Schedule) };
const GRAPH = { id: 'graph', title: 'State graph', View: needsResult(StateGraph) };
const TABLE = { id: 'table', title: 'State table', View: needsResult(StateTable) };
const HDL = { id: 'hdl', title: 'HDL', View: needsResult(Hdl) };

export const RESULT_VIEWS: Record<string, ResultView[]> = {
  datapath: [SCHEDULE, GRAPH, TABLE, { id: 'summary', title: 'Summary', View: needsResult(Summary) }, HDL],
  fsm: [{ id: 'summary', title: 'Summary', View: needsResult(MachineSummary) }, HDL],
  hls: [
    { id: 'schematic', title: 'Schematic', isDrawing: true, View: needsResult(GeneratedSchematic) },
    SCHEDULE,
    { id: 'pipelines', title: 'Pipelines', View: needsResult(Pipelines) },
    GRAPH,
    TABLE,
    { id: 'summary', title: 'Summary', View: needsResult(GeneratedSummary) },
    HDL,
  ],
};
