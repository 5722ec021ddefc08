import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText, MAX_TEXT_BYTES } from '../../../engine/base/decode.ts';
import { InputError } from '../../../engine/base/diagnostics.ts';

const decode = (bytes) => decodeText('a.c', bytes).text;
const raw = (text) => Buffer.from(text, 'latin1');
const TEXT = '// 乗算 größe 🙂\nint x;\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16LE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(TEXT, 'utf16le').swap16()],
  ['UTF-16BE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['a DOS end-of-file mark', Buffer.from(`${TEXT}\x1a`)],
])('reads %s', (_, bytes) => {
  expect(decode(bytes)).toBe(TEXT);
});

test.each([
  ['an empty file', '', ''],
  ['Shift_JIS that ends in the byte of a backslash', '// \x8f\xe6\x8e\x5a\x95\x5c\r\nx', '// 乗算表\nx'],
  ['one such letter alone', '// \x95\x5c\nx', '// 表\nx'],
  ['such a letter at the end of a string', '"\x8f\xe6\x8e\x5a\x95\x5c";', '"乗算表";'],
  ['a real backslash after Shift_JIS', '/* \x8f\xe6\x8e\x5a */\\\nx', '/* 乗算 */\\\nx'],
  ['Latin-1 that is also valid Shift_JIS', '-- gr\xf6\xdfe in \xb5m, \xe9l\xe9vation\n', '-- größe in µm, élévation\n'],
  ['Latin-1 before a newline', '// caf\xe9\nx', '// café\nx'],
  ['Latin-1 before an escape', '"caf\xe9\\n \xe9\\""', '"café\\n é\\""'],
  ['Windows-1252', '// don\x92t pay \x80\n', '// don’t pay €\n'],
  ['lines of several encodings', '// \xc2\xb5\n// caf\xe9\n// \x8e\x5a\x95\x5c\nx', '// µ\n// café\n// 算表\nx'],
  ['Latin-1 after a UTF-8 mark', '\xef\xbb\xbf// caf\xe9\n', '// café\n'],
])('reads %s', (_, bytes, text) => {
  expect(decode(raw(bytes))).toBe(text);
});

test.each([
  ['a binary file', '\x7fELF\x01\x01\x01\0\0\0\0\0\0\0\0\xff', /^a\.c:1:8: error: this is not a text file/],
  ['a stray NUL', 'int x;\r\nint\0 y;\r\n', /^a\.c:2:4: error: this is not a text file/],
  ['UTF-32', '\xff\xfe\0\0a\0\0\0', /^a\.c:1:1: error: this is not a text file/],
  ['UTF-16 cut short', '\xff\xfea\0b', /^a\.c:1:1: error: .*damaged UTF-16/],
  ['a line that may or may not go on', 'x\n// caf\xe9\\\ny', /^a\.c:2:8: error: cannot tell/],
  ['a string that may or may not end', '"\x95\\";', /^a\.c:1:3: error: cannot tell/],
])('refuses %s', (_, bytes, message) => {
  expect(() => decode(raw(bytes))).toThrow(message);
});

test('refuses a file past the size limit', () => {
  expect(() => decode(new Uint8Array(MAX_TEXT_BYTES + 1))).toThrow(/^a\.c:1:1: error: .* 64 MiB/);
});

test('no bytes in a comment change the code around it', () => {
  const byte = fc.oneof(fc.integer({ min: 0x80, max: 0xff }), fc.integer({ min: 0x40, max: 0x7e }));
  const property = fc.property(fc.array(fc.array(byte, { maxLength: 6 }), { minLength: 1 }), (comments) => {
    const source = comments.map((bytes) => `a[1]; //${String.fromCharCode(...bytes)}\n`).join('');
    try {
      expect(decode(raw(source)).replace(/\/\/[^\n]*/g, '')).toBe('a[1]; \n'.repeat(comments.length));
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      expect(source).toMatch(/[\x80-\xff]\\/);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
