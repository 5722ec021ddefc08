// What passes between the desktop's processes. The sandboxed preload imports this, so it uses nothing of Node.

export const CALL_CHANNEL = 'kumiko:call';
export const EVENT_CHANNEL = 'kumiko:event';

/** A refusal travels as a value, because Electron puts words of its own before a thrown error's message. */
export type Reply = { result: unknown } | { refusal: string };

/** The main process prints this for the command that launched it. */
export const STARTED = 'Kumiko has started.';
