// What Kumiko says about a user's input, and where.

/** A place in an input file. Lines and columns count from 1. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** An input file, already decoded. */
export interface SourceFile {
  path: string;
  text: string;
}

/** A change to a datapath file: the statements to take out, and those to put in. */
export interface Remedy {
  summary: string;
  remove: string[];
  add: string[];
}

export interface Diagnostic {
  severity: 'error' | 'warning' | 'note';
  message: string;
  position: Position;
  remedy?: Remedy;
}

/** Bad or infeasible input. Any other exception is a fault in Kumiko. */
export class InputError extends Error {
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
    this.name = 'InputError';
    this.diagnostics = diagnostics;
  }
}

export const error = (position: Position, message: string): Diagnostic => ({ severity: 'error', message, position });
export const warning = (position: Position, message: string): Diagnostic => ({
  severity: 'warning',
  message,
  position,
});
export const note = (position: Position, message: string): Diagnostic => ({ severity: 'note', message, position });

/** The place for what concerns a whole file. */
export const startOf = (file: string): Position => ({ file, line: 1, column: 1 });

export function fail(position: Position, message: string, ...notes: Diagnostic[]): never {
  throw new InputError([error(position, message), ...notes]);
}

export const formatPosition = ({ file, line, column }: Position): string => `${file}:${line}:${column}`;

export function formatDiagnostic({ position, severity, message }: Diagnostic): string {
  return `${formatPosition(position)}: ${severity}: ${message}`;
}

/** For what Kumiko's own logic guarantees: a missing value is a fault, not bad input. */
export function present<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`${what} is missing`);
  return value;
}
