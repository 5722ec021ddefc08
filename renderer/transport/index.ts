// Finds the window's host: the preload's on the desktop, or else the server that the page came from.
import type { Host } from '../../electron/host/api.ts';
import { keepLogs } from '../terminal/log.ts';
import { loopbackHost } from './loopback.ts';

declare global {
  interface Window {
    kumiko?: Host;
  }
}

export function findHost(): Host {
  const host = window.kumiko ?? loopbackHost(location.href, sessionStorage);
  keepLogs(host);
  return host;
}
