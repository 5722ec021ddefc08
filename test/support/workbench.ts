// Starts the built `kumiko open --serve`, and Debian's Chromium on its page.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';

const COMMAND = fileURLToPath(new URL('../../bin/kumiko.js', import.meta.url));

export interface Server {
  url: string;
  /** All that it has printed so far, on both streams. */
  printed(): string;
  /** Gives the exit code, which is null if the signal ended it. */
  kill(signal: NodeJS.Signals): Promise<number | null>;
}

async function end(child: ChildProcess, signal: NodeJS.Signals): Promise<number | null> {
  if (child.exitCode === null && child.signalCode === null)
    await Promise.all([once(child, 'exit'), child.kill(signal)]);
  return child.exitCode;
}

/** Settles when the command has printed its address. */
export function startServer(args: string[], dataFolder: string, env: NodeJS.ProcessEnv = {}): Promise<Server> {
  const child = spawn(process.execPath, [COMMAND, ...args], {
    cwd: dataFolder,
    env: { ...process.env, ...env, KUMIKO_DATA: dataFolder },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const killOrphan = (): boolean => child.kill('SIGKILL');
  process.once('exit', killOrphan);
  let printed = '';
  return new Promise((started, failed) => {
    const onText = (text: Buffer): void => {
      printed += text;
      const url = /(http:\/\/127\.0\.0\.1:\S+)\s/.exec(printed)?.[1];
      if (url) started({ url, printed: () => printed, kill: (signal) => end(child, signal) });
    };
    child.stdout.on('data', onText);
    child.stderr.on('data', onText);
    child.on('close', (code) => {
      process.off('exit', killOrphan);
      failed(new Error(`kumiko exited with ${code}:\n${printed}`));
    });
  });
}

export function launchChromium(): Promise<Browser> {
  const paths = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = paths.find((path) => existsSync(path));
  if (!executablePath) throw new Error('chromium is not installed');
  return chromium.launch({ executablePath, args: ['--disable-gpu'] });
}

export interface WorkbenchOptions {
  /** Without it, the most recent project, or in a new data folder the multiplier example. */
  open?: string;
  /** It is also the command's working folder. Without it, a new one that `stop` removes. */
  dataFolder?: string;
  theme?: 'light' | 'dark';
}

export interface RunningWorkbench {
  page: Page;
  url: string;
  dataFolder: string;
  /** The page's uncaught exceptions and console errors. */
  errors: string[];
  /** Kills the command with SIGKILL, starts it again, and takes the page to its new address. */
  restart(): Promise<void>;
  stop(): Promise<void>;
}

export async function startWorkbench({
  open,
  theme = 'light',
  ...options
}: WorkbenchOptions = {}): Promise<RunningWorkbench> {
  const dataFolder = options.dataFolder ?? mkdtempSync(join(tmpdir(), 'kumiko-data-'));
  mkdirSync(dataFolder, { recursive: true });
  const args = ['open', ...(open === undefined ? [] : [resolve(open)]), '--serve'];
  let server = await startServer(args, dataFolder);
  let browser: Browser | undefined;

  async function stop(): Promise<void> {
    await browser?.close();
    await server.kill('SIGKILL');
    if (options.dataFolder === undefined) rmSync(dataFolder, { recursive: true, force: true });
  }

  try {
    browser = await launchChromium();
    const page = await browser.newPage({ viewport: { width: 1600, height: 1000 }, colorScheme: theme });
    const errors = errorsOf(page);
    await page.goto(server.url);
    const running = { page, url: server.url, dataFolder, errors, restart, stop };

    async function restart(): Promise<void> {
      await server.kill('SIGKILL');
      server = await startServer(args, dataFolder);
      running.url = server.url;
      await page.goto(server.url);
    }

    return running;
  } catch (failure) {
    await stop();
    throw failure;
  }
}

function errorsOf(page: Page): string[] {
  const errors: string[] = [];
  page.on('pageerror', (failure) => errors.push(failure.stack ?? failure.message));
  page.on('console', (message) => {
    // A page keeps calling a server that has been killed.
    if (message.type() === 'error' && !message.text().startsWith('WebSocket connection to'))
      errors.push(message.text());
  });
  return errors;
}
