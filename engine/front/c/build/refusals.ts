// Refuses what cannot become hardware, in the unoptimized code that the top needs, where its place is still certain.
import { type Diagnostic, error, fail, InputError, note } from '../../../base/diagnostics.ts';
import { VARIABLE_LENGTH } from '../library.ts';
import { type FunctionDefinition, type Instruction, sameType, type Type, termsOf } from '../llvm/syntax.ts';
import { floatRefusal } from './floats.ts';
import type { ProgramText, Reached } from './program.ts';
import { withoutStrings } from './text.ts';

const MOST_ERRORS = 20;
const ENDINGS = new Set(['exit', 'abort', '__assert_fail']);
const ATOMIC = 'atomic operations cannot be built; the hardware has one thread, so use plain variables';
const LONG_DOUBLE = "'long double' cannot be built; use 'double'";
const VARIADIC = 'a function with a variable list of arguments cannot be built; give it fixed parameters, or an array';

const BY_LINE: [RegExp, string][] = [
  [/ callbr | call .* asm /, 'inline assembly cannot be built; write it in C'],
  [/ = alloca [^!]*, i32 [%\d][^ ]*, align|@llvm\.stacksave/, VARIABLE_LENGTH],
  [/ (atomicrmw|cmpxchg|fence|load atomic|store atomic) |@__(atomic|sync)_\w+\(/, ATOMIC],
  [/ indirectbr | blockaddress\(/, 'the address of a label cannot be built; use a switch'],
  [/[ (]fp128[ ,\])]/, LONG_DOUBLE],
  [/[ (](half|bfloat)[ ,\])]/, "16-bit floating point cannot be built; use 'float'"],
  [/<\d+ x /, 'a vector type cannot be built; use an array'],
  [/= getelementptr [\w ]*\{ (float|double), \1 \},/, 'a complex type cannot be built; use a struct of two numbers'],
  [/^define .*\.\.\.\)| va_arg /, VARIADIC],
];

const BY_NAME: [RegExp, string][] = [
  [
    /^(malloc|calloc|realloc|aligned_alloc|posix_memalign|free|strn?dup)$/,
    'needs a heap, which hardware does not have; use an array of fixed size',
  ],
  [/^(_|sig)?(set|long)jmp$/, 'cannot be built; return a status through the calls instead'],
];

export function refuseUnbuildable(program: ProgramText, reached: Reached[]): void {
  const errors = reached.flatMap((user) => refusalsIn(program, user));
  const firsts = new Map(errors.toReversed().map((each) => [each.message, each]));
  if (errors.length > 0) {
    throw new InputError(errors.filter((each) => firsts.get(each.message) === each).slice(0, MOST_ERRORS));
  }
  for (const user of reached) checkCalls(program, user);
}

function refusalsIn(program: ProgramText, user: Reached): Diagnostic[] {
  const { name, kind, strength, head, body } = user.symbol;
  if (strength === 'declared') {
    if (ENDINGS.has(name) || /^(llvm\.|__atomic_|__sync_|__(mul|div).c3$)/.test(name)) return [];
    const reason =
      kind === 'variable'
        ? 'is declared but never defined; define it, add the file that does, or pass its value in as a parameter'
        : 'has no body, so it cannot become hardware; define it, add the file that does, or pass its result in as a parameter';
    return [error(user.position, `'${name}' ${BY_NAME.find(([names]) => names.test(name))?.[1] ?? reason}`)];
  }
  // Slots have no place of their own, and whatever uses one has.
  const lines = [head, ...body.filter((line) => !/ = alloca [^,]*, align \d+$/.test(line))];
  return lines.flatMap((line) => {
    const bare = withoutStrings(line);
    const message = BY_LINE.find(([pattern]) => pattern.test(bare))?.[1] ?? floatRefusal(line);
    return message ? error(program.positionOf(line, user), message) : [];
  });
}

/** LLVM takes a call that does not fit its function as one that never happens. */
function checkCalls(program: ProgramText, user: Reached): void {
  const steps = program.definitions.get(user.symbol)?.blocks.flatMap(({ instructions }) => instructions) ?? [];
  const used = new Set(steps.flatMap(termsOf).map((term) => (term.kind === 'local' ? term.name : '')));
  for (const step of steps) {
    if (step.kind !== 'call' || step.callee.kind !== 'global') continue;
    const symbol = program.symbol(step.callee.name);
    const callee = program.definitions.get(symbol);
    if (!callee || fits(step, callee, step.result !== undefined && used.has(step.result))) continue;
    const { name = symbol.name, position = undefined } = callee.debug ? program.debug.named(callee.debug) : {};
    fail(
      program.debug.location(step.debug) ?? user.position,
      `this call does not fit the parameters and result of '${name}'; declare it, with its types, before the call`,
      ...(position ? [note(position, 'it is defined here')] : []),
    );
  }
}

const isWord = (type: Type): boolean => type.kind === 'pointer' || (type.kind === 'integer' && type.width === 32);
const agree = (a: Type, b: Type): boolean => sameType(a, b) || (isWord(a) && isWord(b));

function fits(call: Instruction & { kind: 'call' }, callee: FunctionDefinition, resultUsed: boolean): boolean {
  if (resultUsed && !agree(call.type, callee.result)) return false;
  return callee.parameters.every(({ type }, i) => i < call.arguments.length && agree(type, call.arguments[i].type));
}
