// The form of each line of `.fsm` text, with the tokens that an edit may replace. Names are not looked up here.
import { Cursor, isMark, isName, isWord, Slip, type Token } from './tokens.ts';

export interface WrittenSetting {
  output: Token;
  value: Token;
}

/** From the `/` on. */
interface Settings {
  slash?: Token;
  settings: WrittenSetting[];
}

export type Statement =
  | { kind: 'fsm'; version: number; name: Token }
  | { kind: 'input' | 'output'; name: Token; width: number; widthToken?: Token; default?: Token }
  | { kind: 'reset' | 'uncovered'; name: Token }
  | { kind: 'tag'; key: string; fields: string[] }
  | ({ kind: 'state'; name: Token } & Settings)
  | ({ kind: 'transition'; from: Token; to: Token; condition: Token[] } & Settings);

/** Takes the tokens of a line that has some, without its comment. Throws a `Slip`. */
export function statementOf(tokens: Token[]): Statement {
  const cursor = new Cursor(tokens);
  const statement = isMark(tokens[1], '->') ? transition(cursor) : cursor.skip('@') ? tag(cursor) : declaration(cursor);
  cursor.finish();
  return statement;
}

function declaration(cursor: Cursor): Statement {
  const keyword = cursor.name('a statement');
  const kind = keyword.kind === 'word' ? keyword.text : '';
  switch (kind) {
    case 'fsm':
      return { kind, version: cursor.number("the format's version"), name: cursor.name("the machine's name") };
    case 'input':
    case 'output':
      return port(cursor, kind);
    case 'reset':
      return { kind, name: cursor.name('a state') };
    case 'uncovered':
      if (!isWord(cursor.next, 'stay') && !isWord(cursor.next, 'free')) cursor.expected("'stay' or 'free'");
      return { kind, name: cursor.name('a word') };
    case 'state':
      return { kind, name: cursor.name("the state's name"), ...settings(cursor) };
    default:
      throw new Slip(
        keyword.start,
        `'${keyword.text}' begins no statement; expected input, output, reset, uncovered, state, or FROM -> TO`,
      );
  }
}

function port(cursor: Cursor, kind: 'input' | 'output'): Statement {
  const name = cursor.name(`the ${kind}'s name`);
  const widthToken = isWord(cursor.next, 'default') ? undefined : cursor.next;
  const width = widthToken ? cursor.number('a width') : 1;
  if (kind === 'input' || !isWord(cursor.next, 'default')) return { kind, name, width, widthToken };
  cursor.at++;
  return { kind, name, width, widthToken, default: cursor.name('a value') };
}

function tag(cursor: Cursor): Statement {
  const key = cursor.name("the tag's key").text;
  const fields: string[] = [];
  while (isName(cursor.next)) fields.push(cursor.tokens[cursor.at++].text);
  return { kind: 'tag', key, fields };
}

function transition(cursor: Cursor): Statement {
  const end = (what: string): Token => (cursor.skip('*') ? cursor.tokens[cursor.at - 1] : cursor.name(what));
  const from = end("a state or '*'");
  cursor.skip('->');
  const to = end("the next state, or '-'");
  const condition: Token[] = [];
  if (isWord(cursor.next, 'when')) {
    for (cursor.at++; cursor.next && !isMark(cursor.next, '/'); cursor.at++) condition.push(cursor.next);
    if (condition.length === 0) cursor.expected('a condition');
  } else if (cursor.next && !isMark(cursor.next, '/')) cursor.expected("'when' or '/'");
  return { kind: 'transition', from, to, condition, ...settings(cursor) };
}

function settings(cursor: Cursor): Settings {
  const slash = cursor.next;
  if (!slash) return { settings: [] };
  if (!cursor.skip('/')) cursor.expected("'/' before the outputs");
  const found: WrittenSetting[] = [];
  while (cursor.next) {
    const output = cursor.name('an output');
    if (!cursor.skip('=')) cursor.expected(`'=' and a value for '${output.text}'`);
    found.push({ output, value: cursor.name('a value') });
  }
  return { slash, settings: found };
}

/** The state that an end of a transition names; null for `*` and `-`. */
export const stateNamed = (token: Token): string | null =>
  isMark(token, '*') || isWord(token, '-') ? null : token.text;
