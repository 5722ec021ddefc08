// Takes a checked design and gives its area and its shortest clock period on the osu035 cells, without running logic
// synthesis. Only logic that can reach an output counts. docs/estimates.md has the method and its measured errors.
import type { Design } from '../rtl/design.ts';
import { type Cost, costOf } from './library.ts';
import { lowerDesign } from './lower.ts';
import { type Net, type Netlist, ONE } from './netlist.ts';

export interface Estimate extends Cost {
  /** The part of the area that is memories, built from the same cells as the rest. */
  memoryArea: number;
}

export function estimate(design: Design): Estimate {
  const { netlist, outputs } = lowerDesign(design);
  const { areas, delays, starts, inputs } = netlist;
  const loads = countLoads(netlist, outputs);
  const arrivals = new Float64Array(netlist.size);
  let [area, memoryArea, delay] = [0, 0, 0];
  for (let net = ONE + 1; net < netlist.size; net++) {
    if (loads[net] === 0) continue;
    let start = 0;
    for (let at = starts[net]; at < starts[net + 1]; at++) start = Math.max(start, arrivals[inputs[at]]);
    arrivals[net] = start + delays[net] + loadDelay(loads[net]);
    area += areas[net];
    delay = Math.max(delay, arrivals[net]);
  }
  for (const [first, end] of netlist.memoryRuns)
    for (let net = first; net < end; net++) if (loads[net] > 0) memoryArea += areas[net];
  return { area: Math.round(area), delay: Math.round(delay * 1000) / 1000, memoryArea: Math.round(memoryArea) };
}

/** How many readers each net has, among the nets that the outputs depend on, through storage too. */
function countLoads({ size, starts, inputs, sampled }: Netlist, outputs: Net[]): Int32Array {
  const loads = new Int32Array(size);
  const pending: Net[] = [];
  const read = (net: Net): void => {
    if (loads[net]++ === 0) pending.push(net);
  };
  for (const net of new Set(outputs)) read(net);
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    if (starts[net] === starts[net + 1]) for (const input of sampled.get(net) ?? []) read(input);
    for (let at = starts[net]; at < starts[net + 1]; at++) read(inputs[at]);
  }
  return loads;
}

/** Inside the measured primitives, a net has about this many readers. */
const USUAL_LOADS = 2;

function loadDelay(count: number): number {
  return count <= USUAL_LOADS ? 0 : costOf('fanOut', count).delay - costOf('fanOut', USUAL_LOADS).delay;
}
