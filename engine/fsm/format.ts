// Which files hold state machines. It imports nothing, so that any part of Kumiko can ask.
import type { Format } from './model.ts';

/** By the file's ending: `.fsm`, or `.kiss2` and `.kiss`. */
export function formatOf(path: string): Format | undefined {
  return /\.fsm$/i.test(path) ? 'fsm' : /\.kiss2?$/i.test(path) ? 'kiss2' : undefined;
}
