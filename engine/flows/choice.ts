// Which flow a project takes when the user has not said. The window uses it too, so it imports no flow.
import { formatOf } from '../fsm/format.ts';

interface Chosen {
  flow: string;
  sources: string[];
  datapath?: string;
}

/**
 * A state machine as the source has its own flow. Otherwise the first source starts full synthesis unless there is a
 * datapath, and choosing a datapath ends it.
 */
export function flowAfter(before: Chosen, { sources, datapath }: Omit<Chosen, 'flow'>): string {
  if (sources.length > 0 && sources.every((name) => formatOf(name))) return 'fsm';
  const wasMachine = before.sources.length === 0 || before.sources.some((name) => formatOf(name));
  if (before.flow === 'fsm' && wasMachine && sources.length > 0) return datapath === undefined ? 'hls' : 'datapath';
  if (before.flow === 'hls' && datapath !== undefined && datapath !== before.datapath) return 'datapath';
  const isFirstSource = before.sources.length === 0 && sources.length > 0;
  return before.flow === 'datapath' && isFirstSource && datapath === undefined ? 'hls' : before.flow;
}

/** Each flow has methods of its own. It passes over the other options that it does not know. */
export function optionsAfter<Options extends { method?: unknown }>(
  before: { flow: string; options: Options },
  flow: string,
): Omit<Options, 'method'> {
  const { method: _, ...others } = before.options;
  return flow === before.flow ? before.options : others;
}
