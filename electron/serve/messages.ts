// What passes over the loopback socket, as JSON text.
import type { HostEvent } from '../host/api.ts';

/** A type, since the renderer takes no values from here. */
export type MostMessageBytes = 67_108_864;

export interface Call {
  id: number;
  method: unknown;
  params: unknown;
}

export type ServerMessage =
  | { kind: 'answer'; id: number; result: unknown }
  | { kind: 'refusal'; id: number; message: string }
  | { kind: 'event'; event: HostEvent }
  /** The tab's project, which it asks for again after a reload. It is empty if there is none. */
  | { kind: 'opened'; path: string };
