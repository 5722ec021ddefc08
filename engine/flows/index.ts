// Every flow. A new one joins here.
import { datapathFlow } from './datapath/index.ts';
import type { Flow } from './flow.ts';

export const FLOWS: readonly Flow[] = [datapathFlow];
