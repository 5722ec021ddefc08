// Measures whole processes, and prints each figure beside its goal.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

export const median = (numbers: number[]): number => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export function secondsOf(action: () => void): number {
  const started = performance.now();
  action();
  return (performance.now() - started) / 1000;
}

/** The median time of the command, and if asked its peak memory, with the C compiler's cache off. */
export function timeKumiko(
  args: string[],
  repeats: number,
  withMemory = false,
): { seconds: number; megabytes: number } {
  let megabytes = 0;
  const once = (): void => {
    const run = spawnSync(
      process.execPath,
      [...(withMemory ? ['--import', REPORT_MEMORY] : []), `${ROOT}bin/kumiko.js`, ...args],
      {
        encoding: 'utf8',
        env: { ...process.env, KUMIKO_CACHE: '' },
      },
    );
    if (run.status !== 0) throw new Error(`kumiko ${args.join(' ')} failed:\n${run.stderr}`);
    megabytes = Math.max(megabytes, Number(/peak (\d+)/.exec(run.stderr)?.[1]) / 1024);
  };
  return { seconds: median(Array.from({ length: repeats }, () => secondsOf(once))), megabytes };
}

export function figure(
  name: string,
  value: number,
  unit: string,
  goal: { atMost: number } | { atLeast: number },
): void {
  const [words, met] =
    'atMost' in goal
      ? [`at most ${goal.atMost}`, value <= goal.atMost]
      : [`at least ${goal.atLeast}`, value >= goal.atLeast];
  console.log(
    `${name.padEnd(58)}${value.toFixed(value < 100 ? 2 : 0).padStart(8)} ${unit.padEnd(6)}${words.padEnd(14)}${met ? 'met' : 'MISSED'}`,
  );
  if (!met) process.exitCode = 1;
}

export function notMeasured(name: string, reason: string): void {
  console.log(`${name.padEnd(58)}not measured: ${reason}`);
  process.exitCode = 1;
}
