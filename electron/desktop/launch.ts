// Starts the desktop application from plain Node, or says in one line why it cannot.
// The `electron` package is never imported here: that would start a download with no time limit.
import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { PATHS } from '../paths.ts';

export type Launched = { reason: string } | { exitCode: number };

export interface Installation {
  /** The folder of Kumiko's package.json. */
  root: string;
  main: string;
  downloadSeconds: number;
}

const INSTALLATION: Installation = { root: PATHS.root, main: PATHS.desktopMain, downloadSeconds: 120 };
const FORWARDED = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return process.platform === 'darwin' || process.platform === 'win32' || Boolean(DISPLAY || WAYLAND_DISPLAY);
}

export function findPackage(root: string): string | undefined {
  try {
    return dirname(createRequire(join(root, 'package.json')).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Looks where the package itself does. */
export function findBinary(folder: string): string | undefined {
  const note = join(folder, 'path.txt');
  const name = existsSync(note) ? readFileSync(note, 'utf8') : 'electron';
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH || join(folder, 'dist'), name);
  return existsSync(binary) ? binary : undefined;
}

/** Chromium refuses to start as root with the system's sandbox on. */
export const sandboxFlags = (): string[] => (process.getuid?.() === 0 ? ['--no-sandbox'] : []);

function download(folder: string, seconds: number): Promise<void> {
  const notice = setTimeout(() => process.stderr.write("Downloading Electron's binary...\n"), 3000);
  const child = spawn(process.execPath, [join(folder, 'install.js')], {
    stdio: 'ignore',
    timeout: 1000 * seconds,
    killSignal: 'SIGKILL',
  });
  return new Promise<void>((done) => child.on('error', () => done()).on('exit', () => done())).finally(() =>
    clearTimeout(notice),
  );
}

/** The application sends a message once it has a window, so an end before that is a failure to start. */
function watch(child: ChildProcess): Promise<Launched> {
  let [started, stopped, complaints] = [false, false, ''];
  const stop = (signal: NodeJS.Signals): void => {
    stopped = true;
    child.kill(signal);
  };
  child.stdout?.on('data', (text) => {
    started ||= String(text).includes(STARTED);
  });
  child.stderr?.on('data', (text) => {
    if (started) process.stderr.write(text);
    else complaints += text;
  });
  for (const signal of FORWARDED) process.on(signal, stop);
  return new Promise<Launched>((done) => {
    child.on('error', (error) => done({ reason: `Electron does not start (${error.message})` }));
    child.on('close', (code, signal) => {
      const exitCode = signal ? 128 + constants.signals[signal] : (code ?? 0);
      if (started || stopped || exitCode === 0) return done({ exitCode });
      const lines = complaints.trim().split(/\r?\n/);
      const why = lines.find((line) => /FATAL|error while/.test(line)) ?? lines[0];
      done({ reason: `Electron does not start (${why.replace(/^\[.*?\] /, '') || `exit code ${exitCode}`})` });
    });
  }).finally(() => {
    for (const signal of FORWARDED) process.off(signal, stop);
  });
}

export const STARTED = 'Kumiko has started.';

/** Answers when the application ends. A reason is a clause, with no full stop. */
export async function launchDesktop(file?: string, installation = INSTALLATION): Promise<Launched> {
  const { root, main, downloadSeconds } = installation;
  if (!hasDisplay()) return { reason: 'there is no display' };
  const folder = findPackage(root);
  if (folder === undefined || !existsSync(main)) return { reason: 'Electron is not installed' };
  if (findBinary(folder) === undefined) await download(folder, downloadSeconds);
  const binary = findBinary(folder);
  if (binary === undefined) return { reason: "Electron's binary could not be downloaded" };
  // Terminals inside other Electron applications may set this, and it turns Electron into plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const args = [root, ...sandboxFlags(), ...(file === undefined ? [] : [resolve(file)])];
  return watch(spawn(binary, args, { env, stdio: ['ignore', 'pipe', 'pipe'] }));
}
