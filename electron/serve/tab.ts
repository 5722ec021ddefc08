// Joins one tab's socket to a host of its own, for as long as the socket is open.
import type { RawData, WebSocket } from 'ws';
import * as z from 'zod/mini';
import type { HostEvent } from '../host/api.ts';
import { createHost, type HostOptions, type WindowHost } from '../host/index.ts';
import type { Call, ServerMessage } from './messages.ts';

const CALL: z.ZodMiniType<Call> = z.strictObject({ id: z.int(), method: z.unknown(), params: z.unknown() });
const CLOSE_CODES = { badMessage: 1008, fault: 1011 };

function readCall(data: RawData): Call | undefined {
  try {
    return CALL.parse(JSON.parse(data.toString()));
  } catch {
    return undefined;
  }
}

async function answerTo(host: WindowHost, { id, method, params }: Call): Promise<ServerMessage> {
  try {
    return { kind: 'answer', id, result: await host.handle(method, params) };
  } catch (failure) {
    return { kind: 'refusal', id, message: failure instanceof Error ? failure.message : String(failure) };
  }
}

/** `earlier` is what was said before there was a tab to hear it. Settles when the socket and its host are both closed. */
export async function serveTab(socket: WebSocket, options: HostOptions, earlier: HostEvent[]): Promise<void> {
  const send = (message: ServerMessage): void => socket.send(JSON.stringify(message));
  const closed = new Promise((resolve) => socket.once('close', resolve));
  // The socket closes itself after an error, such as a message that is too large.
  socket.on('error', () => {});
  // Calls wait in the socket until there is a host.
  socket.pause();
  const own = { ...options, onProject: (path = '') => send({ kind: 'opened', path }) };
  // A tab whose project has gone starts with none, so that its edits cannot land in another.
  const host = await createHost(own)
    .catch(() => createHost({ ...own, open: undefined }))
    .catch(() => socket.close(CLOSE_CODES.fault));
  for (const event of earlier) send({ kind: 'event', event });
  host?.subscribe((event) => send({ kind: 'event', event }));
  socket.on('message', async (data) => {
    const call = readCall(data);
    if (call && host) send(await answerTo(host, call));
    else socket.close(CLOSE_CODES.badMessage);
  });
  socket.resume();
  await closed;
  await host?.close();
}
