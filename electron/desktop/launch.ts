// Starts the desktop application from plain Node, or says in one line why it cannot.
// The `electron` package is never imported here: that would start a download with no time limit.
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { PATHS } from '../paths.ts';
import { downloadBinary } from './download.ts';
import { STARTED } from './messages.ts';

export type Launched = { reason: string } | { exitCode: number };

export interface Installation {
  /** The folder of Kumiko's package.json. */
  root: string;
  main: string;
  /** How long the download may make no progress. */
  stallSeconds: number;
  startSeconds: number;
}

const INSTALLATION: Installation = {
  root: PATHS.root,
  main: PATHS.desktopMain,
  stallSeconds: 15,
  startSeconds: 60,
};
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

/** Chromium's lines start with a process number and a time, in brackets. */
function mainComplaint(text: string): string {
  const lines = text.trim().split(/\r?\n/);
  return (lines.find((line) => /FATAL|error while|Missing X/.test(line)) ?? lines[0]).replace(/^\[.*?\] /, '');
}

/** An end before the application says that it has started is a failure to start. */
function watch(child: ChildProcessByStdio<null, Readable, Readable>, seconds: number): Promise<Launched> {
  let [started, stopped, complaints] = [false, false, ''];
  const stop = (signal: NodeJS.Signals): void => {
    stopped = true;
    child.kill(signal);
  };
  const patience = setTimeout(() => {
    complaints = `no answer in ${seconds} s`;
    child.kill('SIGKILL');
  }, 1000 * seconds);
  createInterface(child.stdout).on('line', (line) => {
    started ||= line === STARTED;
    if (started) clearTimeout(patience);
  });
  child.stderr.on('data', (text) => {
    if (started) process.stderr.write(text);
    else complaints += text;
  });
  // Chromium's own children can outlive it and hold the pipes open.
  child.on('exit', () => setTimeout(() => [child.stdout.destroy(), child.stderr.destroy()], 500).unref());
  for (const signal of FORWARDED) process.on(signal, stop);
  return new Promise<Launched>((done) => {
    child.on('error', (error) => done({ reason: `Electron does not start (${error.message})` }));
    child.on('close', (code, signal) => {
      const exitCode = signal ? 128 + constants.signals[signal] : (code ?? 0);
      if (started || stopped || exitCode === 0) done({ exitCode });
      else done({ reason: `Electron does not start (${mainComplaint(complaints) || `exit code ${exitCode}`})` });
    });
  }).finally(() => {
    clearTimeout(patience);
    for (const signal of FORWARDED) process.off(signal, stop);
  });
}

/** Answers when the application ends. A reason is a clause, with no full stop. */
export async function launchDesktop(file?: string, installation = INSTALLATION): Promise<Launched> {
  const { root, main, stallSeconds, startSeconds } = installation;
  if (!hasDisplay()) return { reason: 'there is no display' };
  const folder = findPackage(root);
  if (folder === undefined || !existsSync(main)) return { reason: 'Electron is not installed' };
  if (findBinary(folder) === undefined) await downloadBinary(folder, stallSeconds);
  const binary = findBinary(folder);
  if (binary === undefined) return { reason: "Electron's binary could not be downloaded" };
  // Terminals inside other Electron applications may set this, and it turns Electron into plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const args = [root, ...sandboxFlags(), ...(file === undefined ? [] : [resolve(file)])];
  return watch(spawn(binary, args, { env, stdio: ['ignore', 'pipe', 'pipe'] }), startSeconds);
}
