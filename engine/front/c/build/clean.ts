// Takes out of a function what has no meaning in hardware: printing, `volatile` and threads.
// This comes before the optimizer, which can then drop whatever was computed only to be printed.
import { type Diagnostic, fail, note } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import type { ProgramText, Reached } from './program.ts';
import { calleeOf, localsIn, namesIn, resultOf } from './text.ts';

const PRINTING = new Set('printf puts putchar fprintf fputs fputc putc fwrite fflush perror'.split(' '));
const STREAMS = ['stdout', 'stderr'];
/** What a statement such as `verbose && puts("x");` makes of a result that it then forgets. */
const PASSES_ON = / = (phi|icmp|zext|sext|trunc|select) /;
const STORES_COUNT = /c"(?:[^%"]|%[^%"])*?%[hljzt]*n/;

/** Gives a note for each call that it drops. */
export function clean(program: ProgramText, user: Reached): Diagnostic[] {
  const notes: Diagnostic[] = [];
  const lines = user.symbol.body;
  let users: Map<string, string[]> | undefined;
  user.symbol.body = lines.flatMap((line) => {
    const callee = calleeOf(line) ?? '';
    if (!PRINTING.has(callee) || program.symbol(callee).strength !== 'declared') return plain(program, line);
    const position = program.positionOf(line, user);
    const result = resultOf(line);
    users ??= usersOf(lines);
    if (result && matters(result, users)) {
      fail(position, `'${callee}' is left out of the hardware, so its result cannot be used`);
    }
    const texts = namesIn(line).map((name) => program.symbol(name).head.replaceAll('%%', ''));
    if (callee.endsWith('printf') && texts.some((text) => STORES_COUNT.test(text))) {
      fail(position, `'${callee}' is left out of the hardware, so '%n' cannot store a count; work it out in C`);
    }
    notes.push(note(position, `the call to '${callee}' is left out of the hardware`));
    return result ? `  ${result} = freeze ${/ call (?:\w+ )*?(i\d+|ptr) /.exec(line)?.[1]} poison` : [];
  });
  return notes;
}

function plain(program: ProgramText, line: string): string {
  const stream = /^(.* = )load ptr, ptr @(\w+),/.exec(line);
  if (stream && STREAMS.includes(stream[2]) && program.symbol(stream[2]).strength === 'declared') {
    return `${stream[1]}inttoptr i32 ${STREAMS.indexOf(stream[2]) + 1} to ptr`;
  }
  return line
    .replace(/(^ {2}store| = load) volatile /, '$1 ')
    .replace(/(call void @llvm\.mem.*, i1 )true\)/, '$1false)')
    .replace(/call .*@llvm\.threadlocal\.address\.p0\(ptr [^@]*(@.*)\)/, 'bitcast ptr $1 to ptr');
}

function usersOf(lines: string[]): Map<string, string[]> {
  const users = new Map<string, string[]>();
  for (const line of lines) {
    for (const name of localsIn(line).slice(resultOf(line) ? 1 : 0)) append(users, name, line);
  }
  return users;
}

function matters(result: string, users: Map<string, string[]>): boolean {
  const derived = new Set([result]);
  for (const name of derived) {
    for (const line of users.get(name) ?? []) {
      if (!PASSES_ON.test(line)) return true;
      derived.add(resultOf(line) ?? name);
    }
  }
  return false;
}
