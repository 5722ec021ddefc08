import { formatDiagnostic, InputError } from '../../../../engine/base/diagnostics.ts';
import { readDatapath } from '../../../../engine/front/dp/index.ts';

/** A file's errors, or if it has none, its warnings. */
export function messages(text) {
  try {
    return readDatapath({ path: 'x.dp', text }).diagnostics.map(formatDiagnostic);
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    return thrown.diagnostics.map(formatDiagnostic);
  }
}
