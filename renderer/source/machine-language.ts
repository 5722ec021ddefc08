// Colours for the text of a state machine, as `.fsm` and as KISS2.
import { StreamLanguage, type StringStream } from '@codemirror/language';
import type { Format } from '../../engine/fsm/model.ts';

const KEYWORD = /^(fsm|input|output|reset|uncovered|state)$/;
const INNER_KEYWORD = /^(when|else|default|keep|true|false|stay|free)$/;
const QUOTED = /^"([^"\\]|\\.)*"?/;
const WORD = /^((?!->)[^\s#"!~&|^()[\]:=/*@])+/;

/** No word is reserved: a state may be called `input`. Its place in the line says what it is. */
interface Place {
  words: number;
  /** How many words at the line's start are names, whatever they look like. */
  names: number;
}

const atStart = (): Place => ({ words: 0, names: 0 });

function styleOfWord(stream: StringStream, place: Place): string | null {
  const word = stream.current();
  const index = place.words++;
  if (index === 0) place.names = word === 'uncovered' ? 1 : 2;
  if (index === 0 && KEYWORD.test(word) && !stream.match(/^\s*->/, false)) return 'keyword';
  if (index < place.names) return 'variableName.definition';
  if (stream.match(/^=(?!=)/, false)) return 'propertyName';
  return INNER_KEYWORD.test(word) ? 'keyword' : /^[\d-]/.test(word) ? 'number' : null;
}

function nativeToken(stream: StringStream, place: Place): string | null {
  if (stream.sol()) Object.assign(place, atStart());
  if (stream.eatSpace()) return null;
  if (stream.match(/^#.*/)) return 'comment';
  if (stream.match(/^@\S*/)) {
    place.words = 2;
    return 'meta';
  }
  if (stream.match('->')) return 'keyword';
  if (stream.match(QUOTED) || stream.match(WORD) || stream.match('*')) return styleOfWord(stream, place);
  stream.next();
  return null;
}

function kiss2Token(stream: StringStream): string | null {
  if (stream.eatSpace()) return null;
  if (stream.match(/^#.*/)) return 'comment';
  if (stream.match(/^\.\w+/)) return 'keyword';
  stream.match(/^[^\s#]+/);
  return /^[\d-]+$/.test(stream.current()) ? 'number' : 'variableName.definition';
}

const languageData = { commentTokens: { line: '#' } };

export const MACHINE_LANGUAGES: Record<Format, StreamLanguage<unknown>> = {
  fsm: StreamLanguage.define({ name: 'fsm', startState: atStart, token: nativeToken, languageData }),
  kiss2: StreamLanguage.define({ name: 'kiss2', token: kiss2Token, languageData }),
};
