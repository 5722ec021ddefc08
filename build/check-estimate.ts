// Takes output folders with Verilog in rtl/, and prints each report's estimate beside what the gate flow measures.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Cost } from '../engine/tech/library.ts';
import { measureGates } from './gate-flow.ts';

function compare(estimated: number, measured: number, digits: number): string {
  const error = 100 * (estimated / measured - 1);
  return `${estimated.toFixed(digits)} | ${measured.toFixed(digits)} | ${error > 0 ? '+' : ''}${error.toFixed(0)}%`;
}

console.log('| Design | Area, estimated | measured | error | Period, estimated | measured | error |');
console.log('|---|--:|--:|--:|--:|--:|--:|');
for (const name of process.argv.slice(2)) {
  const folder = resolve(process.env.INIT_CWD ?? '.', name);
  const read = (...path: string[]): string => readFileSync(join(folder, ...path), 'utf8');
  const { area, delay }: Cost = JSON.parse(read('report.json')).estimate;
  const measured = measureGates(readdirSync(join(folder, 'rtl')).map((path) => ({ path, text: read('rtl', path) })));
  console.log(`| ${basename(folder)} | ${compare(area, measured.area, 0)} | ${compare(delay, measured.delay, 2)} |`);
}
