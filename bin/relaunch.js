// Hands this process's job to the binary of the `node` package.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';

/** @type {NodeJS.Signals[]} */
const FORWARDED = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/**
 * The package's install script fetches the binary, so it is absent where npm did not run that script.
 * @returns {string | undefined}
 */
function packagedNode() {
  const require = createRequire(import.meta.url);
  const folders = require.resolve.paths('node') ?? [];
  const manifest = folders.map((folder) => join(folder, 'node', 'package.json')).find(existsSync);
  const binary = manifest && join(dirname(manifest), require(manifest).bin.node);
  return binary && existsSync(binary) ? binary : undefined;
}

/** @param {string} reason */
function giveUp(reason) {
  console.error(
    `kumiko: error: this command needs a newer Node than ${process.version}, and ${reason}.\n` +
      'Either install Node 24, or let npm fetch it: in the folder where you installed Kumiko, run\n' +
      '  npm approve-scripts node   (only if your npm has this command)\n' +
      '  npm rebuild node --ignore-scripts=false',
  );
  process.exitCode = 70;
}

/**
 * Runs the script with this process's standard streams, passes signals on, and ends as the script ends.
 * @param {string} script
 * @param {string[]} args
 * @param {string} [binary]
 */
export function relaunch(script, args, binary = packagedNode()) {
  if (binary === undefined) return giveUp('the "node" package has no binary');
  const child = spawn(binary, [script, ...args], { stdio: 'inherit' });
  for (const signal of FORWARDED) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => giveUp(`the one in the "node" package does not start (${error.message})`));
  child.on('exit', (code, signal) => {
    if (signal === null) process.exit(code);
    // The shell's code for a signal, in case it is one that Node ignores.
    process.exitCode = 128 + constants.signals[signal];
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}
