// Runs the `electron` package's own downloader, which has no time limit, and stops it if it stalls.
// A slow line may take as long as it needs.
import { spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const NOTICE_AFTER_MS = 3000;

/** Nothing if the folder is absent, or a file goes while it is counted. */
function bytesIn(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  } catch {
    return 0;
  }
}

/** Takes the package's folder. Whether it worked shows in what is there afterwards. */
export async function downloadBinary(folder: string, stallSeconds: number): Promise<void> {
  // The archive grows in the temporary folder, and is then unpacked into dist/.
  const scratch = mkdtempSync(join(tmpdir(), 'kumiko-download-'));
  const env = { ...process.env, TMPDIR: scratch, TEMP: scratch };
  const child = spawn(process.execPath, [join(folder, 'install.js')], { env, stdio: 'ignore' });
  const measure = (): number => bytesIn(scratch) + bytesIn(join(folder, 'dist'));
  let bytes = measure();
  const watchdog = setInterval(() => {
    const before = bytes;
    bytes = measure();
    if (bytes === before) child.kill('SIGKILL');
  }, 1000 * stallSeconds);
  const notice = setTimeout(() => console.error("Downloading Electron's binary..."), NOTICE_AFTER_MS);
  await new Promise((done) => child.on('error', done).on('exit', done));
  clearInterval(watchdog);
  clearTimeout(notice);
  rmSync(scratch, { recursive: true, force: true });
}
