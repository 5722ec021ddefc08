// `kumiko open`
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../engine/base/diagnostics.ts';
import { launchDesktop } from '../desktop/launch.ts';
import { readIfFile } from '../disk/files.ts';
import { recentProjects } from '../host/index.ts';
import { checkPath } from '../host/projects.ts';
import { dataFolder, PATHS } from '../paths.ts';
import { type ServeOptions, type Serving, serve } from '../serve/index.ts';
import { EXIT, printable, printDiagnostics } from './report-failure.ts';

const FIRST_EXAMPLE = 'multiplier';
const PORT_TROUBLES: Record<string, string> = { EADDRINUSE: 'is in use', EACCES: 'is not open to you' };

interface Flags {
  serve?: boolean;
  port?: number;
}

export async function open(file: string | undefined, { serve: servesOnly, port }: Flags): Promise<void> {
  if (!servesOnly) {
    // A script must see a bad file's exit code, and not a window with a message.
    if (file !== undefined) checkPath(file);
    const launched = await launchDesktop(file);
    if ('exitCode' in launched) {
      process.exitCode = launched.exitCode;
      return;
    }
    console.error(printable(`kumiko: ${launched.reason}, so the workbench is served to your browser instead`));
  }
  try {
    announce(await (port === undefined ? startOnLastPort(file) : start(file, port)));
  } catch (failure) {
    const trouble = portTrouble(failure);
    if (!trouble) throw failure;
    console.error(`kumiko: error: port ${port} ${trouble}; choose another, or leave --port out`);
    process.exitCode = EXIT.badInput;
  }
}

function portTrouble(failure: unknown): string | undefined {
  const { syscall, code = '' }: Partial<NodeJS.ErrnoException> = failure instanceof Error ? failure : {};
  return syscall === 'listen' ? PORT_TROUBLES[code] : undefined;
}

/** A browser remembers the panes for each port, so the last one is taken again if it is free. */
async function startOnLastPort(file: string | undefined): Promise<Serving> {
  const record = join(dataFolder(), 'port');
  const last = Number(new TextDecoder().decode(readIfFile(record)));
  const serving = await start(file, Number.isInteger(last) && last > 0 && last < 65_536 ? last : 0).catch((failure) => {
    if (!portTrouble(failure)) throw failure;
    return start(file);
  });
  // Without the record, only the panes are forgotten.
  await writeFile(record, new URL(serving.url).port).catch(() => {});
  return serving;
}

async function start(file: string | undefined, port?: number): Promise<Serving> {
  const { resources, worker, renderer } = PATHS;
  const options: ServeOptions = { cwd: process.cwd(), dataFolder: dataFolder(), resources, worker, renderer, port };
  if (file !== undefined) return serve({ ...options, open: file });
  const [recent] = recentProjects(options.dataFolder);
  try {
    return await serve({ ...options, open: recent, example: FIRST_EXAMPLE });
  } catch (failure) {
    if (!(failure instanceof InputError) || recent === undefined) throw failure;
    // The user did not ask for that project, so it must not keep them out.
    printDiagnostics(failure.diagnostics.map((diagnostic) => ({ ...diagnostic, severity: 'warning' })));
    return serve(options);
  }
}

function announce({ url, close }: Serving): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => void close());
  console.log(`Kumiko is at ${url}\nOpen that in a browser. Ctrl-C stops it; every edit is stored as it is made.`);
}
