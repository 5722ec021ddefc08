// The program IR as text, described in docs/program-ir.md. Parsing what was printed gives an equal program.
export { parseProgram } from './text/parse.ts';
export { printProgram } from './text/print.ts';
