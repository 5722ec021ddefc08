// Colours and completions for `.dp` files.

import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { StreamLanguage, type StringStream } from '@codemirror/language';
import { counted } from '../../engine/base/wording.ts';
import type { Part } from '../../engine/front/dp/model.ts';
import { isPartKind, PART_KINDS, parseDatapath } from '../../engine/front/dp/parse.ts';
import { MODULE_KEYWORDS } from '../../engine/front/dp/parse-module.ts';
import { pinsOf, pinText, UNIT_OPERATIONS } from '../../engine/front/dp/parts.ts';

const KEYWORDS = ['datapath', ...PART_KINDS, 'module', ...MODULE_KEYWORDS, 'end'];
const NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_]*/u;

/** No word is reserved: a part may be called `bus`. Its place in the line says what it is. */
interface Place {
  keyword?: string;
  words: number;
}

function styleOfWord(stream: StringStream, place: Place): string | null {
  const code = stream.string.split('#', 1)[0];
  if (code[stream.start - 1] === '.') return 'propertyName';
  const index = place.words++;
  if (index === 0 && !code.includes('->') && KEYWORDS.includes(stream.current())) {
    place.keyword = stream.current();
    return 'keyword';
  }
  if (place.keyword === undefined || !(isPartKind(place.keyword) || place.keyword === 'module')) return null;
  return index === 1 ? 'variableName.definition' : 'typeName';
}

function token(stream: StringStream, place: Place): string | null {
  if (stream.sol()) Object.assign(place, { keyword: undefined, words: 0 });
  if (stream.eatSpace()) return null;
  if (stream.match(/^#.*/)) return 'comment';
  if (stream.match(/^\d[\w']*/)) return 'number';
  if (stream.match(NAME)) return styleOfWord(stream, place);
  if (stream.match('->')) return 'keyword';
  stream.next();
  return null;
}

function pinOptions(parts: Part[], side: 'inputs' | 'outputs'): Completion[] {
  return parts.flatMap((part) =>
    pinsOf(part)[side].map(({ name, width }) => ({
      label: pinText({ part: part.name, pin: name }),
      detail: `${part.kind}, ${counted(width, 'bit')}`,
    })),
  );
}

const labelled = (words: readonly string[]): Completion[] => words.map((label) => ({ label }));

/** `before` is the line up to the word that is being typed, which begins at `offset`. */
function optionsAt(text: string, offset: number, before: string): Completion[] {
  const [first, ...rest] = before.match(/\S+/g) ?? [];
  const opened = [...text.slice(0, offset).matchAll(/^[ \t]*(?:(module)[ \t]+[^\s-]|end[ \t]*(?:#|$))/gm)].at(-1)?.[1];
  if (opened) return first ? [] : labelled([...MODULE_KEYWORDS, 'end']);
  const parts = (): Part[] => parseDatapath({ path: '', text }).datapath.parts;
  if (before.includes('->')) return pinOptions(parts(), 'inputs');
  if (!first) return [...labelled(['datapath', ...PART_KINDS, 'module']), ...pinOptions(parts(), 'outputs')];
  if (first.startsWith('{')) return pinOptions(parts(), 'outputs');
  if (first === 'unit' && rest.length >= 2) return labelled(UNIT_OPERATIONS.filter((name) => !rest.includes(name)));
  if (first === 'reg' && rest.length === 2) return labelled(['clear']);
  const modules = Array.from(text.matchAll(/^[ \t]*module[ \t]+([^\s#]+)/gm), ([, name]) => name);
  return first === 'part' && rest.length === 1 ? labelled(modules) : [];
}

export function completeDatapath({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const line = state.doc.lineAt(pos);
  const typed = line.text.slice(0, pos - line.from);
  const word = /[\p{L}\p{M}\p{N}_.']*$/u.exec(typed.slice(-500))?.[0] ?? '';
  if (typed.includes('#') || /^\d/.test(word) || (word === '' && !explicit)) return null;
  const from = pos - word.length;
  const options = optionsAt(state.doc.toString(), from, typed.slice(0, from - line.from));
  // After a word that is whole, Enter must start a new line rather than choose from a list.
  if (!explicit && options.some(({ label }) => label === word)) return null;
  return { from, options };
}

export const datapathLanguage = StreamLanguage.define<Place>({
  name: 'datapath',
  startState: () => ({ words: 0 }),
  token,
  languageData: { commentTokens: { line: '#' }, autocomplete: completeDatapath },
});
