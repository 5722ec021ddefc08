// Full synthesis: how its time grows, and the figures of any C programs named on the command line. `FILE.c=CYCLES` sets
// a program's cycles beside another tool's. Each program's own test bench is run in Verilator.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { behaviourOf } from './designs.ts';
import { figure, notMeasured, timeKumiko } from './figures.ts';

const GOAL = { seconds: 30, megabytes: 2048, growth: 15, ratio: 1.25 };

/** What the bench prints, or why it did not run. */
function runInVerilator(folder: string, top: string): string {
  const files = ['rtl', 'tb'].flatMap((part) => readdirSync(join(folder, part)).map((name) => join(part, name)));
  const flags = ['--binary', '--timing', '-MAKEFLAGS', 'OPT_FAST=-O1', '--top-module', `${top}_tb`, '-o', 'bench'];
  const built = spawnSync('verilator', [...flags, ...files], { cwd: folder, encoding: 'utf8' });
  if (built.status !== 0) return `no run: ${built.error?.message ?? built.stderr}`;
  return spawnSync(join(folder, 'obj_dir/bench'), { encoding: 'utf8' }).stdout;
}

/** Prints the program's row of the table, and gives what the goals are about. */
function measure(path: string, other: number | undefined, folder: string) {
  const { seconds, megabytes } = timeKumiko(['synth', path, '-o', folder], 1, true);
  const { top, estimate, verification, folded } = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'));
  const printed =
    verification.status === 'passed' ? runInVerilator(folder, top) : `not checked: ${verification.reason}`;
  const name = `${basename(dirname(path))}/${basename(path)}`;
  if (!printed.includes('PASS')) notMeasured(`${name} in Verilator`, printed);
  const bench = printed.includes('PASS') ? readFileSync(join(folder, `tb/${top}_tb.v`), 'utf8') : '';
  const cycles = verification.cycles?.max;
  const ratio = other && cycles / other;
  const areas = [estimate.area - estimate.memoryArea, estimate.memoryArea].map((area) => (area / 1e6).toFixed(2));
  const result = /expect_ret\(\d+'d(\d+)\)/.exec(bench)?.[1];
  const row = [name, result, cycles, other, ratio?.toFixed(2), ...areas, estimate.delay.toFixed(1), folded.length];
  console.log(`| ${[...row, seconds.toFixed(1), megabytes.toFixed(0)].join(' | ')} |`);
  return { seconds, megabytes, ratio };
}

function benchGiven(words: string[], scratch: string): void {
  console.log(
    '| Program | First result | Cycles | Other | Ratio | Logic, mm² | Memories, mm² | ns | Folded | s | MB |',
  );
  const rows = words.map((word, index) => {
    const [path, other] = word.split(/(?<=\.c)=/);
    return measure(
      resolve(process.env.INIT_CWD ?? '.', path),
      Number(other) || undefined,
      join(scratch, `program${index}`),
    );
  });
  const most = (key: 'seconds' | 'megabytes'): number => Math.max(...rows.map((row) => row[key]));
  figure('the slowest synthesis', most('seconds'), 's', { atMost: GOAL.seconds });
  figure('the largest', most('megabytes'), 'MB', { atMost: GOAL.megabytes });
  const logs = rows.flatMap(({ ratio }) => (ratio ? [Math.log(ratio)] : []));
  const mean = Math.exp(logs.reduce((sum, log) => sum + log, 0) / logs.length);
  if (logs.length > 0) figure("cycles against the other tool's, geometric mean", mean, 'times', { atMost: GOAL.ratio });
}

function benchGrowth(scratch: string): void {
  for (const language of ['vhd', 'c'] as const) {
    const [small, large] = [1000, 10_000].map((statements) => {
      const source = join(scratch, `whole${statements}.${language}`);
      writeFileSync(source, behaviourOf(statements, language));
      return timeKumiko(['synth', source, '-o', join(scratch, 'whole')], 1).seconds;
    });
    figure(`full synthesis of 1,000 statements (.${language})`, small, 's', { atMost: GOAL.seconds });
    figure('  10,000 statements, against 1,000', large / small, 'times', { atMost: GOAL.growth });
  }
}

export function benchPrograms(scratch: string): void {
  const given = process.argv.filter((word) => /\.c(=\d+)?$/.test(word));
  if (given.length > 0) benchGiven(given, scratch);
  else benchGrowth(scratch);
}
