// Splits VHDL into tokens. Reserved words are lexed as identifiers and then looked up, which keeps start-up short.
import { createToken, type IToken, Lexer, type TokenType } from 'chevrotain';
import { fail, type SourceFile } from '../../../base/diagnostics.ts';

const category = (name: string, label: string): TokenType => createToken({ name, label, pattern: Lexer.NA });

export const Logical = category('Logical', 'an operator');
export const Relational = category('Relational', 'an operator');
export const Shifting = category('Shifting', 'an operator');
export const Adding = category('Adding', 'an operator');
export const Multiplying = category('Multiplying', 'an operator');
export const Prefix = category('Prefix', 'an operator');
export const Direction = category('Direction', "'to' or 'downto'");
export const Mode = category('Mode', 'a mode');
export const ObjectClass = category('ObjectClass', 'a declaration');
/** Any token but a semicolon. */
export const Filler = category('Filler', 'more text');

const CATEGORIES: [TokenType, string[]][] = [
  [Logical, ['and', 'or', 'xor', 'nand', 'nor', 'xnor']],
  [Relational, ['=', '/=', '<', '<=', '>', '>=', '?=', '?/=', '?<', '?<=', '?>', '?>=']],
  [Shifting, ['sll', 'srl', 'sla', 'sra', 'rol', 'ror']],
  [Adding, ['+', '-', '&']],
  [Multiplying, ['*', '/', 'mod', 'rem']],
  [Prefix, ['abs', 'not', '??', 'and', 'or', 'xor', 'nand', 'nor', 'xnor']],
  [Direction, ['to', 'downto']],
  [Mode, ['in', 'out', 'inout', 'buffer']],
  [ObjectClass, ['constant', 'variable', 'signal', 'file']],
];

// biome-ignore format: a table
const WORDS = [
  'abs', 'access', 'after', 'alias', 'all', 'and', 'architecture', 'array', 'assert', 'attribute', 'begin', 'block',
  'body', 'buffer', 'case', 'component', 'configuration', 'constant', 'downto', 'else', 'elsif', 'end', 'entity',
  'exit', 'file', 'for', 'function', 'generate', 'generic', 'if', 'impure', 'in', 'inertial', 'inout', 'is', 'library',
  'loop', 'map', 'mod', 'nand', 'next', 'nor', 'not', 'null', 'of', 'on', 'open', 'or', 'others', 'out', 'package',
  'port', 'procedure', 'process', 'pure', 'range', 'record', 'rem', 'report', 'return', 'rol', 'ror', 'select',
  'severity', 'shared', 'signal', 'sla', 'sll', 'sra', 'srl', 'subtype', 'then', 'to', 'transport', 'type',
  'unaffected', 'until', 'use', 'variable', 'wait', 'when', 'while', 'with', 'xnor', 'xor',
] as const;

// biome-ignore format: a table, with the longer of two like symbols first
const SYMBOLS = [
  '?/=', '?<=', '?>=', '?=', '?<', '?>', '??', '**', ':=', '<=', '>=', '=>', '/=', '<>', '(', ')', '[', ']', ',', ';',
  ':', '.', '|', '+', '-', '&', '*', '/', '=', '<', '>', '?', "'",
] as const;

export type Spelling = (typeof WORDS)[number] | (typeof SYMBOLS)[number];

function spelled(text: string, pattern: string | RegExp): [string, TokenType] {
  const categories = CATEGORIES.filter(([, members]) => members.includes(text)).map(([type]) => type);
  if (text !== ';') categories.push(Filler);
  return [text, createToken({ name: text.toUpperCase(), label: `'${text}'`, pattern, categories })];
}

const words = new Map(WORDS.map((word) => spelled(word, Lexer.NA)));
const symbols = new Map(SYMBOLS.map((symbol) => spelled(symbol, symbol)));

/** Reserved words and symbols by their spelling. */
export const T = Object.fromEntries([...words, ...symbols]) as Record<Spelling, TokenType>;

const token = (name: string, label: string, pattern: RegExp): TokenType =>
  createToken({ name, label, pattern, categories: [Filler] });

export const Identifier = token('Identifier', 'a name', /[a-zA-Z][a-zA-Z0-9_]*|\\[^\\\n]+\\/);
export const BitString = token('BitString', 'a bit string', /[0-9]*(?:[usUS]?[boxBOX]|[dD])"[^"\n]*"/);
export const Numeral = token(
  'Numeral',
  'a number',
  /[0-9][0-9_]*(?:#[0-9a-fA-F_]+#|\.[0-9][0-9_]*)?(?:[eE][+-]?[0-9]+)?/,
);
export const Text = token('Text', 'a string', /"(?:[^"\n]|"")*"/);

/** After a name, `'('` opens a qualified expression such as `bit'('1')`. */
function matchCharacter(text: string, offset: number, before: IToken[]): [string] | null {
  if (text[offset] !== "'" || text[offset + 2] !== "'") return null;
  const last = before.at(-1);
  if (text[offset + 1] === '(' && last?.tokenType === Identifier && !words.has(last.image.toLowerCase())) return null;
  return [text.slice(offset, offset + 3)];
}

export const Character = createToken({
  name: 'Character',
  label: 'a character',
  pattern: matchCharacter,
  start_chars_hint: ["'"],
  line_breaks: false,
  categories: [Filler],
});

const skipped = (name: string, pattern: RegExp): TokenType =>
  createToken({ name, pattern, group: Lexer.SKIPPED, line_breaks: true });

const LEXED = [
  skipped('Space', /[ \t\r\n\f\v\u00a0\u3000]+/),
  // As in synthesis tools, these comments fence off what is only for simulation.
  skipped(
    'Simulation',
    /--[ \t]*(?:pragma|synthesis|synopsys)[ \t]+translate_off[\s\S]*?--[ \t]*\w+[ \t]+translate_on[^\n]*/i,
  ),
  skipped('Comment', /--[^\n]*|\/\*[\s\S]*?\*\//),
  BitString,
  Identifier,
  Numeral,
  Text,
  Character,
  ...symbols.values(),
];

export const VOCABULARY = [...LEXED, ...words.values(), ...CATEGORIES.map(([type]) => type), Filler];

let lexer: Lexer | undefined;

export function tokenize({ path, text }: SourceFile): IToken[] {
  lexer ??= new Lexer(LEXED, { positionTracking: 'onlyStart', skipValidations: true, recoveryEnabled: false });
  const { tokens, errors } = lexer.tokenize(text);
  for (const { line = 1, column = 1, offset } of errors) {
    const code = text.codePointAt(offset) ?? 0;
    const shown = code < 32 ? `with code ${code}` : `'${String.fromCodePoint(code)}'`;
    const message = text[offset] === '"' ? 'this string is not closed on its line' : `unexpected character ${shown}`;
    fail({ file: path, line, column }, message);
  }
  for (const found of tokens) {
    const word = found.tokenType === Identifier ? words.get(found.image.toLowerCase()) : undefined;
    if (word) Object.assign(found, { tokenType: word, tokenTypeIdx: word.tokenTypeIdx });
  }
  return tokens;
}
