// The functions of <string.h> that are plain loops, as C that is compiled only for a program that calls one.
// They are weak, so the program's own win, and have no debug information, so their steps take the place of the call.
import type { SourceFile } from '../../base/diagnostics.ts';
import type { Module } from './llvm/syntax.ts';

export const ROUTINE_PRELUDE = `
#define ROUTINE __attribute__((weak, nodebug))
typedef __SIZE_TYPE__ size_t;
typedef unsigned char byte;
`;

export const STRING_ROUTINES: SourceFile = {
  path: '<string.h>',
  text: `${ROUTINE_PRELUDE}
ROUTINE size_t strlen(const char *text) {
  size_t length = 0;
  while (text[length]) length++;
  return length;
}

ROUTINE int memcmp(const void *left, const void *right, size_t size) {
  for (size_t i = 0; i != size; i++) {
    int difference = ((const byte *)left)[i] - ((const byte *)right)[i];
    if (difference) return difference;
  }
  return 0;
}

ROUTINE int strncmp(const char *left, const char *right, size_t most) {
  for (size_t i = 0; i != most; i++)
    if (left[i] != right[i] || !left[i]) return (byte)left[i] - (byte)right[i];
  return 0;
}

ROUTINE int strcmp(const char *left, const char *right) { return strncmp(left, right, -1); }

ROUTINE char *strcpy(char *to, const char *from) {
  for (size_t i = 0; (to[i] = from[i]); i++) {}
  return to;
}
`,
};

const NAMES = new Set([...STRING_ROUTINES.text.matchAll(/^ROUTINE .*?(\w+)\(/gm)].map(([, name]) => name));

export function callsStringRoutine({ definitions }: Module): boolean {
  return definitions
    .flatMap((definition) => (definition.kind === 'function' ? definition.blocks : []))
    .flatMap(({ instructions }) => instructions)
    .some((each) => each.kind === 'call' && each.callee.kind === 'global' && NAMES.has(each.callee.name));
}
