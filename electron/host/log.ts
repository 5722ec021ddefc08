// The terminal's text. All that comes from a user's files is made printable before it is coloured.

import { type Diagnostic, formatPosition } from '../../engine/base/diagnostics.ts';
import { counted } from '../../engine/base/wording.ts';
import { printable } from '../cli/report-failure.ts';
import type { Run } from '../store/model.ts';

const CODES = { bold: 1, faint: 90, red: 31, green: 32, yellow: 33, cyan: 36 };
const SEVERITY_COLOURS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;

export const paint = (style: keyof typeof CODES, text: string): string =>
  `\x1b[${CODES[style]}m${printable(text)}\x1b[0m`;

export const plainLine = (text: string): string => `${printable(text)}\n`;

export const errorLine = (message: string): string => `${paint('red', 'error:')} ${plainLine(message)}`;

export function diagnosticLines(diagnostics: Diagnostic[]): string {
  const line = ({ position, severity, message }: Diagnostic): string =>
    `${paint('bold', `${formatPosition(position)}:`)} ${paint(SEVERITY_COLOURS[severity], `${severity}:`)} ${plainLine(message)}`;
  return diagnostics.map(line).join('');
}

const duration = (milliseconds: number): string =>
  milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;

/** A run that an edit started gets one line, since there are many. */
export function runLines({ id, automatic, diagnostics, result, headline }: Run, milliseconds?: number): string {
  const label = paint(result ? 'green' : 'red', `run ${id}`);
  const took = milliseconds === undefined ? '' : `  ${paint('faint', duration(milliseconds))}`;
  if (!automatic) {
    const rest = (result?.summary ?? []).slice(1).map(plainLine).join('');
    return `${diagnosticLines(diagnostics)}${label}  ${paint('bold', result ? headline : 'failed')}${took}\n${rest}`;
  }
  const firstError = diagnostics.find(({ severity }) => severity === 'error');
  if (firstError) return `${label}  ${diagnosticLines([firstError]).split('\n')[0]}\n`;
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning').length;
  const warned = warnings === 0 ? '' : `  ${paint('yellow', counted(warnings, 'warning'))}`;
  return `${label}  ${printable(headline)}${warned}${took}\n`;
}
