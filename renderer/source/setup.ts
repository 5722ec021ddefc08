// What every view of text has: its language, colours, line numbers, search and keys.
import { defaultKeymap } from '@codemirror/commands';
import { cppLanguage } from '@codemirror/lang-cpp';
import { bracketMatching, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { json } from '@codemirror/legacy-modes/mode/javascript';
import { verilog } from '@codemirror/legacy-modes/mode/verilog';
import { vhdl } from '@codemirror/legacy-modes/mode/vhdl';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { drawSelection, EditorView, highlightSpecialChars, keymap, lineNumbers, ViewPlugin } from '@codemirror/view';
import { tagHighlighter, tags } from '@lezer/highlight';
import { datapathLanguage } from './datapath-language.ts';
import { MACHINE_LANGUAGES } from './machine-language.ts';
import './source.css';

export const isDatapath = (name: string): boolean => /\.dp$/i.test(name);

const LANGUAGES: [RegExp, Extension][] = [
  [/\.(c|h|inc|def)$/i, cppLanguage],
  [/\.vhdl?$/i, StreamLanguage.define(vhdl)],
  [/\.s?vh?$/i, StreamLanguage.define(verilog)],
  [/\.fsm$/i, MACHINE_LANGUAGES.fsm],
  [/\.kiss2?$/i, MACHINE_LANGUAGES.kiss2],
  [/\.json$/i, StreamLanguage.define(json)],
];

const languageOf = (name: string): Extension =>
  isDatapath(name) ? datapathLanguage : (LANGUAGES.find(([pattern]) => pattern.test(name))?.[1] ?? []);

const COLOURS = tagHighlighter([
  { tag: [tags.keyword, tags.processingInstruction, tags.meta], class: 'source-keyword' },
  { tag: [tags.typeName, tags.standard(tags.name), tags.standard(tags.variableName)], class: 'source-type' },
  { tag: [tags.number, tags.string, tags.character, tags.atom, tags.bool], class: 'source-literal' },
  { tag: tags.comment, class: 'source-comment' },
  { tag: tags.propertyName, class: 'source-member' },
  {
    tag: [tags.definition(tags.variableName), tags.function(tags.definition(tags.variableName))],
    class: 'source-definition',
  },
]);

/** Mod-Enter synthesizes. */
const KEYS = [...searchKeymap, ...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter')];

/** A click in a gutter would leave the focus on the scroller, where none of the editor's keys work. */
const keepKeys = ViewPlugin.define((view) => {
  view.scrollDOM.addEventListener('focus', () => view.focus());
  return {};
});

export const textSetup = (name: string): Extension => [
  languageOf(name),
  syntaxHighlighting(COLOURS),
  lineNumbers(),
  highlightSpecialChars(),
  drawSelection(),
  bracketMatching(),
  search({ top: true }),
  highlightSelectionMatches(),
  keymap.of(KEYS),
  keepKeys,
  EditorState.allowMultipleSelections.of(true),
  EditorView.contentAttributes.of({ 'aria-label': name }),
];
