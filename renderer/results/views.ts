// The views of each flow's result, in the order of their tabs.
import type { ComponentType } from 'react';
import type { Run } from '../../electron/store/model.ts';

export interface ResultView {
  id: string;
  title: string;
  View: ComponentType<{ run: Run }>;
}

export const RESULT_VIEWS: Record<string, ResultView[]> = { datapath: [] };
