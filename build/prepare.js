// Installs and builds whatever is missing or out of date. It needs only Node 20 and npm, and writes nothing to
// standard output.
import { bundle } from './bundle.js';
import { INSTALLING, install, isInstallCurrent } from './install.js';

/**
 * Ends the process if it fails.
 * @param {string[]} [targets] all, unless given
 */
export async function prepare(targets) {
  if (process.env[INSTALLING]) return;
  const ready = (isInstallCurrent() || install()) && (await bundle(targets));
  if (!ready) process.exit(70);
}
