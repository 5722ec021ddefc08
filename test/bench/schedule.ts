// `kumiko schedule` on seeded graphs, and on any .dot files on the command line. A file may be followed by its units,
// as in `npm run bench -- schedule ewf.dot mul=1,alu=2`.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { dotOf, randomOperations } from '../support/random-graph.ts';
import { figure, timeKumiko } from './figures.ts';

/** A long reach makes a wide graph, which is easy. A narrow one on few units takes all of the search's effort. */
const GENERATED = [
  { size: 100, reach: 10, units: 'mul=2,alu=2' },
  { size: 500, reach: 10, units: 'mul=2,alu=2' },
  { size: 2000, reach: 10, units: 'mul=2,alu=2' },
  { size: 5000, reach: 10, units: 'mul=2,alu=2' },
  { size: 5000, reach: 60, units: 'mul=5,alu=5' },
  { size: 50_000, reach: 60, units: 'mul=5,alu=5' },
];

export function benchSchedule(scratch: string): void {
  const measure = (name: string, path: string, units: string): void => {
    const output = join(scratch, 'schedule');
    const { seconds } = timeKumiko(['schedule', path, '--units', units, '--latency', 'mul=2', '-o', output], 1);
    const { methods, lowerBound } = JSON.parse(readFileSync(join(output, 'report.json'), 'utf8'));
    figure(`schedule ${name}, ${units}`, seconds, 's', { atMost: 10 });
    console.log(
      `  cycles: ${Object.entries({ ...methods, bound: lowerBound })
        .map((pair) => pair.join(' '))
        .join(', ')}`,
    );
  };
  for (const { size, reach, units } of GENERATED) {
    const path = join(scratch, 'graph.dot');
    writeFileSync(path, dotOf(randomOperations(1, size, reach)));
    measure(`${size} nodes`, path, units);
  }
  for (const [at, word] of process.argv.entries()) {
    if (!word.endsWith('.dot')) continue;
    const units = /^\w+=/.test(process.argv[at + 1] ?? '') ? process.argv[at + 1] : 'mul=2,alu=2';
    measure(basename(word, '.dot'), resolve(process.env.INIT_CWD ?? '', word), units);
  }
}
