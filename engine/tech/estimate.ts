// Takes a checked design and gives its area and its shortest clock period on the osu035 cells, without running logic
// synthesis. Only logic that can reach an output counts. docs/estimates.md has the method and its measured errors.
import type { Design } from '../rtl/design.ts';
import { type Cost, costOf } from './library.ts';
import { lowerDesign } from './lower.ts';
import { isConstant, type Net } from './netlist.ts';

export function estimate(design: Design): Cost {
  const { netlist, outputs } = lowerDesign(design);
  const loads = countLoads(outputs);
  const live = netlist.nets.filter((net) => loads.has(net) && !isConstant(net));
  const arrivals = new Float64Array(netlist.nets.length);
  let [area, delay] = [0, 0];
  for (const net of live) {
    const start = net.inputs.reduce((latest, input) => Math.max(latest, arrivals[input.id]), 0);
    arrivals[net.id] = start + net.delay + loadDelay(loads.get(net) ?? 0);
    area += net.area;
    delay = Math.max(delay, arrivals[net.id]);
  }
  return { area: Math.round(area), delay: Math.round(delay * 1000) / 1000 };
}

/** Each net that the outputs depend on, through storage too, and how many readers it has. */
function countLoads(outputs: Net[]): Map<Net, number> {
  const loads = new Map(outputs.map((net) => [net, 1]));
  for (const net of loads.keys()) {
    for (const input of net.sampled ?? net.inputs) loads.set(input, (loads.get(input) ?? 0) + 1);
  }
  return loads;
}

/** Inside the measured primitives, a net has about this many readers. */
const USUAL_LOADS = 2;

function loadDelay(count: number): number {
  return count <= USUAL_LOADS ? 0 : costOf('fanOut', count).delay - costOf('fanOut', USUAL_LOADS).delay;
}
