// Every flow. A new one joins here.
import { datapathFlow } from './datapath/index.ts';
import type { Flow } from './flow.ts';
import { fsmFlow } from './fsm/index.ts';
import { hlsFlow } from './hls/index.ts';

export const FLOWS: readonly Flow[] = [datapathFlow, hlsFlow, fsmFlow];
