// Installs and builds whatever is missing or out of date. It needs only Node 20 and npm, and writes nothing to
// standard output.
import { bundle, isBundleCurrent } from './bundle.js';
import { INSTALLING, install, isInstallCurrent } from './install.js';

if (!process.env[INSTALLING]) {
  const ready = (isInstallCurrent() || install()) && (isBundleCurrent() || (await bundle()));
  if (!ready) process.exit(70);
}
