// The workbench in a browser tab. Whoever reaches a host can read and write the user's files, so the server listens
// only on loopback, answers only to its own name, and gives a socket only to its own page with the token.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import type { HostEvent, Session } from '../host/api.ts';
import { createHost, type HostOptions, recentProjects, type WindowHost } from '../host/index.ts';
import type { MostMessageBytes } from './messages.ts';
import { sendFile, sendText } from './pages.ts';
import { serveTab } from './tab.ts';

const LOOPBACK = '127.0.0.1';
const MOST_MESSAGE_BYTES: MostMessageBytes = 67_108_864;
const MOST_TABS = 32;

const NO_TOKEN = `Kumiko shows nothing here, because this address lacks its token or has an old one.

Open the whole address that "kumiko open" printed, with the part after "?token=". It is new at each start.`;

export interface ServeOptions extends Omit<HostOptions, 'dialogs' | 'onProject'> {
  /** The folder of index.html. */
  renderer: string;
  /** Any free one if absent. */
  port?: number;
}

export interface Serving {
  /** With the token. */
  url: string;
  close(): Promise<void>;
}

/** The address asked for, unless the request names another server or comes from another site's page. */
function ownAddress({ headers: { host, origin }, socket, url = '' }: IncomingMessage): URL | undefined {
  const own = [LOOPBACK, 'localhost']
    .map((name) => new URL(`http://${name}:${socket.localPort ?? 0}`))
    .find((address) => address.host === host);
  if (!own || (origin !== undefined && origin !== own.origin) || !url.startsWith('/')) return undefined;
  return URL.parse(own.origin + url) ?? undefined;
}

function hasToken(address: URL, token: string): boolean {
  const [given, wanted] = [Buffer.from(address.searchParams.get('token') ?? ''), Buffer.from(token)];
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

function respond(request: IncomingMessage, response: ServerResponse, renderer: string, token: string): void {
  const address = ownAddress(request);
  const isPage = address?.pathname === '/' || address?.pathname === '/index.html';
  if (!address) sendText(response, 403, 'Kumiko answers only at the address that it printed.');
  else if (request.method !== 'GET' && request.method !== 'HEAD') sendText(response, 405, 'Pages can only be read.');
  else if (isPage && !hasToken(address, token)) sendText(response, 403, NO_TOKEN);
  else void sendFile(response, renderer, isPage ? '/index.html' : address.pathname);
}

/** A host with no tab. It finds or makes the first project, and keeps the workers warm while tabs come and go. */
async function startKeeper(options: HostOptions): Promise<{ keeper: WindowHost; path?: string; said: HostEvent[] }> {
  const keeper = await createHost(options);
  const said: HostEvent[] = [];
  keeper.subscribe((event) => said.push(event));
  const { project } = (await keeper.handle('session.get', {})) as Session;
  await keeper.handle('project.close', {});
  return { keeper, path: project?.path, said };
}

/** A file that cannot be opened is refused with an `InputError`, before anything listens. */
export async function serve({ renderer, port = 0, example, ...options }: ServeOptions): Promise<Serving> {
  const token = randomBytes(24).toString('hex');
  const { keeper, path, said } = await startKeeper({ ...options, example });
  // A new tab asks for nothing, and one whose project was closed asks for the empty path.
  const projectFor = (asked: string | null): string | undefined =>
    (asked ?? options.open ?? (path && recentProjects(options.dataFolder)[0])) || undefined;

  const tabs = new Set<Promise<void>>();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_MESSAGE_BYTES });
  const server = createServer((request, response) => respond(request, response, renderer, token));
  server.on('upgrade', (request, stream, head) => {
    const address = ownAddress(request);
    const isAllowed = address?.pathname === '/host' && request.headers.origin !== undefined && hasToken(address, token);
    if (!isAllowed || tabs.size >= MOST_TABS) {
      stream.on('error', () => {});
      const status = isAllowed ? '503 Service Unavailable' : '403 Forbidden';
      stream.end(`HTTP/1.1 ${status}\r\nConnection: close\r\n\r\n`, () => stream.destroy());
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const open = projectFor(address.searchParams.get('project'));
      const tab = serveTab(socket, { ...options, open }, said.splice(0)).finally(() => tabs.delete(tab));
      tabs.add(tab);
    });
  });

  async function close(): Promise<void> {
    server.close();
    server.closeAllConnections();
    for (const socket of sockets.clients) socket.terminate();
    await Promise.all([...tabs, keeper.close()]);
  }

  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (failure) {
    await close();
    throw failure;
  }
  return { url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${token}`, close };
}
