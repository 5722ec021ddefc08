import { CommanderError } from 'commander';
import { type Diagnostic, formatDiagnostic, InputError } from '../../engine/base/diagnostics.ts';

export const EXIT = { badInput: 1, wrongCall: 2, fault: 70 };

/** A name or a comment from a user's file must not be able to steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '?');

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(printable(formatDiagnostic(diagnostic)));
}

/** Says what went wrong, unless that has been said. */
export function exitCodeFor(failure: unknown): number {
  if (failure instanceof CommanderError) return failure.exitCode === 0 ? 0 : EXIT.wrongCall;
  if (failure instanceof InputError) {
    printDiagnostics(failure.diagnostics);
    return EXIT.badInput;
  }
  console.error('kumiko: this is a fault in Kumiko, not in your input; nothing was written. Please report it.');
  console.error(failure);
  return EXIT.fault;
}
