// How a run ended.
import { type Diagnostic, fail, formatDiagnostic, startOf } from '../../engine/base/diagnostics.ts';
import type { FlowResult } from '../../engine/flows/flow.ts';
import type { Run } from '../store/model.ts';

export type Outcome = Pick<Run, 'status' | 'headline' | 'diagnostics' | 'result'>;

/** The place of an error that lies in no file. */
export const SETTINGS_PLACE = 'settings';

export const resultOf = ({ id, result }: Run): FlowResult =>
  result ?? fail(startOf(`run ${id}`), 'it failed, and has no result');

export function failedRun(diagnostics: Diagnostic[]): Outcome {
  const first = diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0];
  return { status: 'failed', headline: formatDiagnostic(first).split('\n')[0], diagnostics };
}
