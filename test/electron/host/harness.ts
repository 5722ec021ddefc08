// A host on a scratch folder, with the built worker.

import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { createHost } from '../../../electron/host/index.ts';
import { joinPool } from '../../../electron/host/pool.ts';
import { PATHS } from '../../../electron/paths.ts';
import { scratchFolder } from '../../support/tools.ts';

export const placesIn = (cwd: string) => ({
  cwd,
  dataFolder: join(cwd, 'data'),
  resources: PATHS.resources,
  worker: PATHS.worker,
});

/** Spares each test the start of new threads. */
export function shareWorkers() {
  let joined;
  beforeAll(() => {
    joined = joinPool(PATHS.worker);
  });
  afterAll(() => joined.leave());
}

export async function startHost(options = {}, cwd = scratchFolder()) {
  const host = await createHost({ ...placesIn(cwd), ...options });
  onTestFinished(() => host.close());
  const events = [];
  host.subscribe((event) => events.push(event));
  const call = (method, params = {}) => host.handle(method, params);
  const project = async () => (await call('session.get')).project;
  const logs = () =>
    events
      .splice(0)
      .flatMap((event) => (event.kind === 'log' ? event.text : []))
      .join('');
  const textOf = async (name) => (await project()).files.find((file) => file.name === name).text;
  return {
    host,
    cwd,
    events,
    call,
    project,
    logs,
    textOf,
    async replace(name, from, to) {
      const base = await textOf(name);
      return call('project.edit', { changes: [{ kind: 'text', name, base, text: base.replace(from, to) }] });
    },
    run: async (automatic = false) => (await call('run.start', { job: 'run', automatic })).run,
    async type(line) {
      logs();
      const { exitCode } = await call('terminal.run', { job: 'typed', line });
      return { exitCode, text: stripVTControlCharacters(logs()) };
    },
  };
}
