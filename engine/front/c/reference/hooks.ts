// The names by which instrumented code and the host that runs it know each other.

/** No C identifier holds a dot, so none of the user's can clash. */
export const HOOKS = {
  /** `()`, before each branch and return. */
  fuel: 'kumiko.fuel',
  /** `(address, size)`: an object that has its value. */
  object: 'kumiko.object',
  /** `(address, size)`: a local, which has none. */
  local: 'kumiko.local',
  /** `(address, size, base, site)`: a read or a write, through a pointer that was computed from `base`. */
  access: 'kumiko.access',
  /** `(site)`: an undefined step. */
  lapse: 'kumiko.lapse',
  /** `()`: gives the sign and payload of the NaN that an operation makes, which C leaves open. */
  nan: 'kumiko.nan',
} as const;

/** Exported: the one that calls the top, and with a file's number, those that announce the files' globals. */
export const ENTRY = 'kumiko.entry';
export const GLOBALS = 'kumiko.globals.';
/** With a file's number and a routine's name, what the file calls in place of that library routine. */
export const STUB = 'kumiko.stub.';

/** Bytes after each object that belong to none, so that a pointer cannot walk from one into the next. */
export const GAP = 16;

export const PRINTING = [
  ...['printf', 'fprintf', 'vprintf', 'vfprintf', 'puts', 'fputs', 'putchar', 'putc', 'fputc'],
  ...['fflush', 'fwrite', 'perror', 'setbuf', 'setvbuf'],
];
export const EXITING = ['exit', '_Exit', '_exit', 'quick_exit'];
export const ABORTING = ['abort', '__assert_fail'];
