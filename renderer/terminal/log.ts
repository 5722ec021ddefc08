// Keeps the host's logs from the window's start until a terminal is there to show them.
import type { Host } from '../../electron/host/api.ts';

const MOST_KEPT = 5000;

const kept: string[] = [];
let reader: ((text: string) => void) | undefined;

export function keepLogs(host: Host): void {
  host.subscribe((event) => {
    if (event.kind !== 'log') return;
    if (reader) reader(event.text);
    else if (kept.push(event.text) > MOST_KEPT) kept.shift();
  });
}

/** Gives `read` all that has been logged, and all that will be. */
export function readLogs(read: (text: string) => void): void {
  reader = read;
  for (const text of kept.splice(0)) read(text);
}
