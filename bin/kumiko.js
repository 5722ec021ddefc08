#!/usr/bin/env node
// Starts the bundled command, on a newer Node than the system's if it needs one.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { commandOf, PLAIN_COMMANDS } from './commands.js';
import { runBundle } from './run-bundle.js';

const args = process.argv.slice(2);
const command = commandOf(args);
const main = fileURLToPath(new URL('../dist/cli/main.cjs', import.meta.url));

if (!existsSync(main)) {
  console.error(
    `kumiko: error: not built yet; run "npm run build" in ${fileURLToPath(new URL('..', import.meta.url))}`,
  );
  process.exitCode = 70;
} else if (Number.parseInt(process.versions.node, 10) >= 22 || PLAIN_COMMANDS.includes(command)) {
  // The endings of the files tell which readers will run.
  const endings = new Set(args.flatMap((arg) => /\.[a-z]{1,4}$/i.exec(arg) ?? []));
  runBundle(main, [command, ...[...endings].sort()].join(' '));
} else {
  const { relaunch } = await import('./relaunch.js');
  relaunch(fileURLToPath(import.meta.url), args);
}
