// Gives the page its host, as `window.kumiko`, and nothing else of Electron.
import { contextBridge, ipcRenderer } from 'electron';
import { CALL_CHANNEL, EVENT_CHANNEL, type Reply } from './desktop/messages.ts';
import type { Host, HostEvent, Method, Params, Result } from './host/api.ts';

const host: Host = {
  async call<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
    const reply: Reply = await ipcRenderer.invoke(CALL_CHANNEL, method, params);
    if ('refusal' in reply) throw new Error(reply.refusal);
    return reply.result as Result<M>;
  },
  subscribe(listener) {
    const forward = (_: unknown, event: HostEvent): void => listener(event);
    ipcRenderer.on(EVENT_CHANNEL, forward);
    return () => {
      ipcRenderer.off(EVENT_CHANNEL, forward);
    };
  },
};

contextBridge.exposeInMainWorld('kumiko', host);
