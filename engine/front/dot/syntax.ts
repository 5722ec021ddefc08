// The syntax of DOT, by the grammar of the Viz.js project. Takes a file, and gives its tree, which has no errors in it,
// with the text and the place of each part.
import { dot } from '@viz-js/lang-dot';
import { positionAt } from '../../base/decode.ts';
import { fail, type Position, present, type SourceFile, startOf } from '../../base/diagnostics.ts';

type Parser = ReturnType<typeof dot>['language']['parser'];
export type Part = ReturnType<Parser['parse']>['topNode'];

/** Left alone, the parser would mend errors as an editor wants it to. */
const parser = (dot().language.parser as Parser & { configure(options: { strict: boolean }): Parser }).configure({
  strict: true,
});

/** Graphviz takes these for letters, so that a pasted no-break space would make a second node of the same look. */
const LOOK_ALIKE = /[\s\p{Cf}\u2010-\u2015\u2018-\u201f\u2192\uff0c\uff1b\uff1d]/u;

export class DotSyntax {
  readonly root: Part;
  private readonly source: SourceFile;

  constructor(source: SourceFile) {
    this.source = source;
    if (source.text.trim() === '') fail(startOf(source.path), 'the file is empty; write digraph { a -> b }');
    try {
      this.root = parser.parse(source.text).topNode;
    } catch (thrown) {
      const offset = thrown instanceof SyntaxError ? /^No parse at (\d+)/.exec(thrown.message)?.[1] : undefined;
      if (offset === undefined) throw thrown;
      fail(this.placeAt(Number(offset)), complaintAt(source.text, Number(offset)));
    }
  }

  /** It takes time in proportion to the offset, so it is for messages only. */
  placeAt(offset: number): Position {
    return positionAt(this.source.path, this.source.text, offset);
  }

  /** The name, number or string that a part opens with, without its quotes. */
  wordOf(part: Part): string {
    const word = present(partsOf(part).find(isWord), `the word of a ${part.name}`);
    const text = this.textOf(word);
    if (word.name === 'String') return unquoted(text);
    if (word.name === 'HTMLString') return text.slice(1, -1).replace(/<[^<>]*>/g, '');
    if (word.name === 'ConcatString')
      return word
        .getChildren('String')
        .map((piece) => unquoted(this.textOf(piece)))
        .join('');
    this.checkBare(word);
    return text;
  }

  private textOf(part: Part): string {
    return this.source.text.slice(part.from, part.to);
  }

  private checkBare(word: Part): void {
    if (word.name === 'Number' && /[\p{L}_.-]/u.test(this.source.text.charAt(word.to))) {
      if (!/^-[->]/.test(this.source.text.slice(word.to, word.to + 2)))
        fail(this.placeAt(word.from), 'a name that starts with a digit needs double quotes');
    }
    if (word.name === 'Number' && /[\p{L}\d_]/u.test(this.source.text.charAt(word.from - 1)))
      fail(this.placeAt(word.from), `a name that holds '${this.textOf(word)[0]}' needs double quotes`);
    const odd = LOOK_ALIKE.exec(this.textOf(word));
    if (odd) {
      const code = odd[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
      fail(
        this.placeAt(word.from + odd.index),
        `U+${code} would be part of a name; retype it in ASCII, or quote the name`,
      );
    }
  }
}

/** Without the comments. */
export function partsOf(parent: Part): Part[] {
  const parts: Part[] = [];
  for (let part = parent.firstChild; part; part = part.nextSibling) if (!part.type.isSkipped) parts.push(part);
  return parts;
}

export const isWord = ({ name }: Part): boolean =>
  ['Name', 'Number', 'String', 'ConcatString', 'HTMLString'].includes(name);

const unquoted = (text: string): string =>
  text.slice(1, -1).replace(/\\([\s\S])/g, (pair, sign) => (sign === '"' ? sign : sign === '\n' ? '' : pair));

function complaintAt(text: string, offset: number): string {
  const rest = text.slice(offset);
  const found = /^(?:\w{1,40}|->|\S)/u.exec(rest.trimStart())?.[0];
  if (found === undefined) return "the file ends before the graph does; is a '}' or a ']' missing?";
  if (rest.startsWith('/*')) return 'this comment is never closed';
  if (found === '"' && !rest.includes('"', 1)) return 'this string is never closed';
  if (offset === text.search(/\S/)) return `a DOT file starts with 'digraph', not with '${found}'`;
  if (/^(di)?graph$/i.test(found) && /}\s*$/.test(text.slice(Math.max(0, offset - 80), offset)))
    return 'a second graph starts here; keep one graph in a file';
  return `DOT does not allow '${found}' here; check what comes before it, and put names with signs in double quotes`;
}
