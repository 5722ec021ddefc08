// `kumiko fsm` and the editor's checks on seeded machines, and on any .kiss2 or .fsm files on the command line.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { checkMachine, formatOf, readMachine } from '../../engine/fsm/index.ts';
import { randomTable } from '../support/random-machine.ts';
import { figure, median, secondsOf, timeKumiko } from './figures.ts';

/** The third takes all of the search's effort. */
const GENERATED = [
  { shape: { states: 48, inputs: 7, outputs: 19, open: 10, tested: 2 }, seconds: 1 },
  { shape: { states: 48, inputs: 60, outputs: 8, open: 0, tested: 3 }, seconds: 1 },
  { shape: { states: 30, inputs: 3, outputs: 1, open: 75 }, seconds: 3 },
  { shape: { states: 2000, core: 500, inputs: 2, outputs: 4, open: 0 }, seconds: 10 },
];

export function benchFsm(scratch: string): void {
  const measure = (name: string, path: string, goal: number): void => {
    const output = join(scratch, 'fsm');
    figure(`fsm --minimize, ${name}`, timeKumiko(['fsm', path, '--minimize', '-o', output], 3).seconds, 's', {
      atMost: goal,
    });
    const { states, originalStates, lowerBound } = JSON.parse(readFileSync(join(output, 'report.json'), 'utf8'));
    const file = { path, text: readFileSync(path, 'utf8') };
    const times = Array.from({ length: 21 }, () => secondsOf(() => checkMachine(readMachine(file).machine)));
    figure(
      `  read and checked; ${originalStates} states to ${states}, at least ${lowerBound}`,
      1000 * median(times),
      'ms',
      { atMost: 16 * goal },
    );
  };
  for (const { shape, seconds } of GENERATED) {
    const path = join(scratch, 'table.kiss2');
    writeFileSync(path, randomTable(1, shape));
    measure(`${shape.states} states, ${shape.inputs} inputs, ${shape.open}% open`, path, seconds);
  }
  for (const word of process.argv.filter(formatOf))
    measure(basename(word), resolve(process.env.INIT_CWD ?? '', word), 1);
}
