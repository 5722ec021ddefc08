#!/usr/bin/env node
// Starts the bundled command, on a newer Node than the system's if it needs one.
import { existsSync } from 'node:fs';
import module from 'node:module';
import { fileURLToPath } from 'node:url';

/** These need nothing that Node 20 lacks, so they are spared the start of a second process. */
const RUN_ON_NODE_20 = ['synth', 'verify', 'help'];

const args = process.argv.slice(2);
const command = args.find((arg) => !arg.startsWith('-')) ?? 'help';
const main = new URL('../dist/cli/main.js', import.meta.url);

if (!existsSync(main)) {
  console.error(
    `kumiko: error: not built yet; run "npm run build" in ${fileURLToPath(new URL('..', import.meta.url))}`,
  );
  process.exitCode = 70;
} else if (Number.parseInt(process.versions.node, 10) >= 22 || RUN_ON_NODE_20.includes(command)) {
  module.enableCompileCache?.();
  await import(main.href);
} else {
  const { relaunch } = await import('./relaunch.js');
  relaunch(fileURLToPath(import.meta.url), args);
}
