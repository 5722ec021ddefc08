import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { behaviourOf, fiftyParts } from './designs.ts';
import { figure, ROOT, timeKumiko } from './figures.ts';

export function benchSynthesis(scratch: string): void {
  const synth = (source: string, datapath: string, repeats: number, withMemory = false) =>
    timeKumiko(['synth', source, '--datapath', datapath, '-o', join(scratch, 'out')], repeats, withMemory);
  const example = join(ROOT, 'resources/examples/multiplier');
  figure(
    'multiplier, whole process',
    synth(join(example, 'mult.vhd'), join(example, 'one_shifter.dp'), 15).seconds,
    's',
    { atMost: 0.5 },
  );

  const datapath = join(scratch, 'fifty.dp');
  writeFileSync(datapath, fiftyParts());
  for (const [language, name] of [
    ['vhd', 'VHDL'],
    ['c', 'C'],
  ] as const) {
    const [small, large] = [200, 2000].map((statements) => {
      const source = join(scratch, `big${statements}.${language}`);
      writeFileSync(source, behaviourOf(statements, language));
      return synth(source, datapath, statements === 200 ? 3 : 1, true);
    });
    figure(`200 statements of ${name} on 50 parts`, small.seconds, 's', { atMost: 5 });
    figure('  peak memory', small.megabytes, 'MB', { atMost: 1024 });
    figure('  2,000 statements, against 200', large.seconds / small.seconds, 'times', { atMost: 15 });
  }
}
