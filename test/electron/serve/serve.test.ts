// The guards of a server that each test starts, and the transport that talks to it.
import { once } from 'node:events';
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from '../../../electron/serve/index.ts';
import { loopbackHost } from '../../../renderer/transport/loopback.ts';
import { scratchFolder } from '../../support/tools.ts';
import { placesIn, shareWorkers, startHost } from '../host/harness.ts';

shareWorkers();

async function start(options = {}, cwd = scratchFolder()) {
  const renderer = join(cwd, 'renderer');
  mkdirSync(renderer);
  writeFileSync(join(renderer, 'index.html'), 'the page');
  writeFileSync(join(renderer, 'main.js'), 'the script');
  writeFileSync(join(cwd, 'outside.js'), 'outside');
  symlinkSync(join(cwd, 'outside.js'), join(renderer, 'link.js'));
  const serving = await serve({ ...placesIn(cwd), renderer, example: 'multiplier', ...options });
  onTestFinished(serving.close);
  const url = new URL(serving.url);
  return {
    url,
    async get(path, options = {}) {
      const [response] = await once(
        request({ host: url.hostname, port: url.port, path, ...options }).end(),
        'response',
      );
      return { status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') };
    },
    async connect(query = url.search, options = { origin: url.origin }) {
      const socket = new WebSocket(`ws://${url.host}/host${query}`, options);
      await once(socket, 'open');
      return socket;
    },
  };
}

describe('guards', () => {
  test('the page needs the token, and says so', async () => {
    const { url, get } = await start();
    expect(url.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
    const { text, headers } = await get(`/${url.search}`);
    expect(text).toBe('the page');
    expect(headers['content-security-policy']).toContain("script-src 'self';");
    for (const path of ['/', '/index.html', '/?token=', `/?token=${'0'.repeat(48)}`])
      expect(await get(path)).toMatchObject({ status: 403, text: expect.stringContaining('lacks its token') });
  });

  test('only its own name, origin and folder are served', async () => {
    const { url, get } = await start();
    expect((await get('/main.js')).text).toBe('the script');
    for (const headers of [{ host: `other.test:${url.port}` }, { origin: 'http://other.test' }, { origin: 'null' }])
      expect((await get(`/${url.search}`, { headers })).status).toBe(403);
    for (const path of ['/../outside.js', '/..%2Foutside.js', '/link.js', '/%zz.js', '/%00.js', '/data/recent.json'])
      expect((await get(path)).status).toBe(404);
    expect((await get('/main.js', { method: 'POST' })).status).toBe(405);
  });

  test('a socket needs the token, the name and the origin', async () => {
    const { url, connect } = await start();
    await expect(connect('')).rejects.toThrow('403');
    await expect(connect('?token=wrong')).rejects.toThrow('403');
    await expect(connect(url.search, {})).rejects.toThrow('403');
    await expect(connect(url.search, { origin: 'http://other.test' })).rejects.toThrow('403');
    await expect(connect(url.search, { origin: url.origin, headers: { host: 'other.test' } })).rejects.toThrow('403');
  });

  test('a malformed or oversized message closes only its own socket', async () => {
    const { connect } = await start();
    for (const [message, code] of [
      ['{"id":', 1008],
      ['{"id":"x"}', 1008],
      [Buffer.alloc((64 << 20) + 1), 1009],
    ]) {
      const socket = await connect();
      socket.send(message);
      expect((await once(socket, 'close'))[0]).toBe(code);
    }
  });
});

describe('the transport', () => {
  /** A browser's socket sends its page's origin. Closing a tab leaves it with sockets that never connect. */
  function browserAt(url) {
    const sockets = [];
    function PageSocket(address) {
      sockets.push(new WebSocket(address, { origin: url.origin }).on('error', () => {}));
      return sockets.at(-1);
    }
    vi.stubGlobal('WebSocket', PageSocket);
    onTestFinished(() => void vi.stubGlobal('WebSocket', class {}));
    const openTab = (memory = new Map()) => {
      const host = loopbackHost(url.href, {
        getItem: (key) => memory.get(key) ?? null,
        setItem: memory.set.bind(memory),
      });
      const path = async () => (await host.call('session.get', {})).project?.path;
      return { host, path, reload: () => openTab(memory) };
    };
    return { sockets, openTab };
  }

  test("a reload keeps the tab's project, and a new tab gets the most recent", async () => {
    const { openTab } = browserAt((await start()).url);
    const tab = openTab();
    const first = await tab.path();
    const { project } = await tab.host.call('project.new', {});
    expect([await tab.reload().path(), await openTab().path()]).toEqual([project.path, project.path]);
    expect(project.path).not.toBe(first);
    await tab.host.call('project.close', {});
    expect(await tab.reload().path()).toBeUndefined();

    await tab.host.call('project.open', { path: project.path });
    rmSync(project.path);
    expect(await tab.reload().path()).toBeUndefined();
    await expect(tab.host.call('run.get', { id: 0 })).rejects.toThrow('cannot take id');
  });

  test('the first tab hears what opening the file had to say', async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'a.dp'), 'datapath a\n');
    await startHost({ open: 'a.dp' }, cwd);
    writeFileSync(join(cwd, 'a.dp'), 'datapath b\n');
    const { host } = browserAt((await start({ open: 'a.dp' }, cwd)).url).openTab();
    const heard = [];
    host.subscribe(({ text }) => heard.push(text));
    expect((await host.call('session.get', {})).focus).toBe('a.dp');
    expect(heard).toEqual([expect.stringContaining('a.dp afresh from the disk')]);
  });

  test('a loss is told before calls are rejected, and what was missed comes afterwards', async () => {
    const { openTab, sockets } = browserAt((await start()).url);
    const { host, path } = openTab();
    await path();
    const heard = [];
    host.subscribe(
      (event) => ['connection', 'project'].includes(event.kind) && heard.push(event.connected ?? event.kind),
    );
    const lost = host.call('run.start', { job: 'j', automatic: true }).catch(() => heard.push('rejected'));
    sockets[0].terminate();
    await lost;
    await expect(path()).rejects.toThrow('cannot be reached');
    await vi.waitUntil(() => heard.length === 4, 30_000);
    expect(heard).toEqual([false, 'rejected', true, 'project']);
    expect(await path()).toMatch(/multiplier\.kumiko$/);
  });
});
