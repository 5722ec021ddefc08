// A host at the other end of a WebSocket. When the socket is lost, it says so before it rejects the calls under way,
// so that their callers can tell a loss from a refusal. Then it keeps trying to connect.
import type { Host, HostEvent, Method, Params, Result } from '../../electron/host/api.ts';
import type { Call, MostMessageBytes, ServerMessage } from '../../electron/serve/messages.ts';

const RETRY_MS = { first: 200, most: 3000 };
const PROJECT_KEY = 'kumiko.project';
const UNREACHABLE = 'Kumiko cannot be reached. If it has been started again, open the new address that it printed.';
/** The server drops a socket that sends more, and an edit that is lost would be sent again without end. */
const MOST_MESSAGE_BYTES: MostMessageBytes = 67_108_864;

interface Pending {
  resolve(result: unknown): void;
  reject(failure: Error): void;
}

/** `memory` is the tab's own and outlasts a reload. */
export function loopbackHost(pageAddress: string, memory: Pick<Storage, 'getItem' | 'setItem'>): Host {
  const listeners = new Set<(event: HostEvent) => void>();
  const pending = new Map<number, Pending>();
  /** Calls made before the first connection. */
  const early: string[] = [];
  let state: 'starting' | 'connected' | 'lost' = 'starting';
  let delay = RETRY_MS.first;
  let callCount = 0;
  let socket = connect();

  function emit(event: HostEvent): void {
    for (const listener of listeners) listener(event);
  }

  function connect(): WebSocket {
    const page = new URL(pageAddress);
    const query = new URLSearchParams({ token: page.searchParams.get('token') ?? '' });
    const project = memory.getItem(PROJECT_KEY);
    if (project !== null) query.set('project', project);
    const fresh = new WebSocket(`ws://${page.host}/host?${query}`);
    fresh.onopen = onOpen;
    fresh.onmessage = ({ data }) => onMessage(JSON.parse(data));
    fresh.onclose = onClose;
    return fresh;
  }

  function onOpen(): void {
    const wasLost = state === 'lost';
    [state, delay] = ['connected', RETRY_MS.first];
    for (const text of early.splice(0)) socket.send(text);
    if (!wasLost) return;
    // Others may have edited the project meanwhile.
    call('session.get', {}).then(
      ({ project }) => project && emit({ kind: 'project', project }),
      () => {},
    );
    emit({ kind: 'connection', connected: true });
  }

  function onMessage(message: ServerMessage): void {
    if (message.kind === 'event') emit(message.event);
    else if (message.kind === 'opened') memory.setItem(PROJECT_KEY, message.path);
    else {
      const waiting = pending.get(message.id);
      pending.delete(message.id);
      if (message.kind === 'answer') waiting?.resolve(message.result);
      else waiting?.reject(new Error(message.message));
    }
  }

  function onClose(): void {
    const wasLost = state === 'lost';
    state = 'lost';
    early.length = 0;
    if (!wasLost) emit({ kind: 'connection', connected: false });
    for (const { reject } of pending.values()) reject(new Error(UNREACHABLE));
    pending.clear();
    setTimeout(() => {
      socket = connect();
    }, delay);
    delay = Math.min(2 * delay, RETRY_MS.most);
  }

  function call<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
    if (state === 'lost') return Promise.reject(new Error(UNREACHABLE));
    const message: Call = { id: callCount++, method, params };
    const text = JSON.stringify(message);
    if (new Blob([text]).size > MOST_MESSAGE_BYTES) return Promise.reject(new Error('it is too large'));
    if (state === 'connected') socket.send(text);
    else early.push(text);
    return new Promise((resolve, reject) => {
      pending.set(message.id, { resolve: (result) => resolve(result as Result<M>), reject });
    });
  }

  return {
    call,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
