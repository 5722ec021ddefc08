// Calls to functions that the program does not define: the part of C's library that has a meaning in hardware.
import { note } from '../../base/diagnostics.ts';
import type { Operand } from '../../ir/program.ts';
import { copy, fill } from './bulk.ts';
import { FALSE } from './emitter.ts';
import { INTRINSICS } from './intrinsics.ts';
import type { Type } from './llvm/syntax.ts';
import { INDEX_WIDTH, type Pointer } from './pointers.ts';
import { FLOATING_POINT, type Meaning, type Round } from './values.ts';

const PRINTING = new Set(['printf', 'puts', 'putchar', 'fprintf', 'fputs', 'fputc', 'putc', 'fflush']);
const HEAP = new Set(['malloc', 'calloc', 'realloc', 'aligned_alloc', 'free', 'strdup']);

export const VARIABLE_LENGTH = 'an array whose length is not a constant cannot be built; give it its largest size';

export function callLibrary(round: Round, symbol: string, type: Type, given: Meaning[]): Meaning | undefined {
  const { emit } = round;
  const isIntrinsic = symbol.startsWith('llvm.');
  const name = isIntrinsic ? symbol.replace(/^llvm\.|(\.(v\d+)?[pif]\d+)+$/g, '') : symbol;
  const length = (): Operand => emit.resize(round.integer(given[2]), INDEX_WIDTH, false);
  const expansion = isIntrinsic ? INTRINSICS.get(name) : undefined;
  if (expansion) {
    const [a, b, c] = given.slice(0, expansion.length - 1).map((meaning) => round.integer(meaning));
    return expansion(emit, a, b, c);
  }
  if (PRINTING.has(name)) {
    round.notes.set(emit.position, note(emit.position, `the call to '${name}' is left out of the hardware`));
    return round.refused(`'${name}' is left out of the hardware, so its result cannot be used`);
  }
  if (HEAP.has(name)) emit.refuse(`'${name}' needs a heap, which hardware does not have; use an array of fixed size`);
  switch (isIntrinsic ? `llvm.${name}` : name) {
    case 'llvm.memset':
      fill(round, round.pointer(given[0]), round.integer(given[1]), length());
      return undefined;
    case 'llvm.memcpy':
    case 'llvm.memmove':
      copy(round, round.pointer(given[0]), round.pointer(given[1]), length(), name === 'memmove');
      return undefined;
    case 'llvm.threadlocal.address':
      return given[0];
    case 'llvm.prefetch':
      return undefined;
    case '__assert_fail':
      emit.require(FALSE, `the assertion '${stringAt(round.pointer(given[0]))}' fails`);
      return undefined;
    case 'abort':
    case 'llvm.trap':
      emit.require(FALSE, 'the program aborts');
      return undefined;
    case 'exit':
      return emit.refuse("hardware cannot 'exit'; return from the top function instead");
    case 'llvm.stacksave':
      return emit.refuse(VARIABLE_LENGTH);
  }
  if (type.kind === 'float') return round.refused(FLOATING_POINT);
  if (isIntrinsic) emit.refuse(`the builtin '${name}' cannot be built; write it out in C`);
  return emit.refuse(
    `'${name}' has no body, so it cannot become hardware; define it, add the file that does, or pass its result in as a parameter`,
  );
}

function stringAt({ part }: Pointer): string {
  return new TextDecoder().decode(part?.object.image?.bytes.subarray(0, -1));
}
