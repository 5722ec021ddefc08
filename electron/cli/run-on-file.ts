// Runs a flow that takes one file, and writes and prints its result.
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import type { Flow } from '../../engine/flows/flow.ts';
import { printable, printDiagnostics } from './report-failure.ts';

export async function runOnFile<Options>(
  flow: Flow<Options>,
  path: string,
  flags: { output: string; json?: boolean },
): Promise<void> {
  const { readIfFile, readSource } = await import('../disk/files.ts');
  const { writeOutput } = await import('../disk/output.ts');
  const result = await flow.run({ sources: [readSource(path)] }, flow.options.parse(flags), { readFile: readIfFile });
  const existing = result.files.map((file) => join(flags.output, file.path)).filter(existsSync);
  if (existing.some((target) => realpathSync(target) === realpathSync(path)))
    fail(startOf(path), 'the result would be written over this file; choose another folder with -o');
  printDiagnostics(result.diagnostics);
  writeOutput(flags.output, result.files);
  const summary = [...result.summary, `  ${'wrote'.padEnd(10)}${flags.output}`].join('\n');
  console.log(flags.json ? JSON.stringify(result.report, undefined, 2) : printable(summary));
}
