// A module as the lines that clang printed, cut into symbols, so that it can be edited and handed back to clang.
// The parser's data cannot serve here: it leaves out all that guides the optimizer.
import { nameOf } from '../llvm/tokens.ts';

/** A function, a global or an alias. */
export interface SymbolText {
  name: string;
  kind: 'function' | 'variable';
  /** `declared` has no body here. Another file's definition wins over one that is `replaceable`. */
  strength: 'declared' | 'replaceable' | 'defined';
  head: string;
  /** The lines between a function's braces. */
  body: string[];
}

export interface ModuleText {
  symbols: SymbolText[];
  /** What stands before the symbols: the target and the named types. */
  target: string[];
  types: string[];
  attributes: Map<number, string>;
  /** By number, what follows the `=`. */
  metadata: Map<number, string>;
  /** By name, the items of lists such as `llvm.dbg.cu`. */
  lists: Map<string, string>;
}

/** Strings come first, so that nothing inside one is taken for a name. */
const NAME = /[@%]"[^"]*"|"[^"]*"|[@%][-\w.$]+|[!#]\d+/g;
const LOCAL_LINKAGE = /^(?:define|@\S+ =|@"[^"]*" =) (?:internal|private) /;

export const namesIn = (line: string): string[] =>
  line.includes('@') ? (line.match(NAME) ?? []).filter((token) => token[0] === '@').map(nameOf) : [];

const firstName = (line: string): string => nameOf(/@"[^"]*"|@[-\w.$]+/.exec(line)?.[0] ?? '');

/** The node that the line's `!dbg` names. */
export function debugOf(line: string): number | undefined {
  const found = /!dbg !(\d+)[^"]*$/.exec(line);
  return found ? Number(found[1]) : undefined;
}

/** The line with its strings emptied, for a search among its keywords. */
export const withoutStrings = (line: string): string => line.replace(/"[^"]*"/g, '""');

/** The function that a line calls by name. */
export function calleeOf(line: string): string | undefined {
  const found = /^ {2}(?:%\S+ = |%"[^"]*" = )?(?:\w+ )?call [^@]*?(@"[^"]*"|@[-\w.$]+)\(/.exec(line);
  return found ? nameOf(found[1]) : undefined;
}

/** The value that a line defines, with its sigil. */
export const resultOf = (line: string): string | undefined => /^ {2}(%"[^"]*"|%\S+) = /.exec(line)?.[1];

/** The values, labels and types that a line names, with their sigils, its own result first. */
export const localsIn = (line: string): string[] => (line.match(NAME) ?? []).filter((token) => token[0] === '%');

/** Adds a function attribute to a call or to the head of a definition. */
export const withAttribute = (line: string, attribute: string): string =>
  line.startsWith('define ')
    ? line.replace(/^(?:"[^"]*"|[^"#])*#\d+/, `$& ${attribute}`)
    : line.replace(/(?:, ![\w.]+ !\d+)*$/, ` ${attribute}$&`);

export const hasBody = ({ kind, strength }: SymbolText): boolean => kind === 'function' && strength !== 'declared';

/**
 * Makes a file's text fit to stand beside that of others: its static names and its types end in its number, and its
 * attribute groups and metadata are counted from `first`.
 */
export function setApart(llvm: string, file: number, first: number): string {
  const statics = new Set(llvm.split('\n').flatMap((line) => (LOCAL_LINKAGE.test(line) ? firstName(line) : [])));
  return llvm.replace(NAME, (token) => {
    if (token[0] === '!' || token[0] === '#') return token[0] + (Number(token.slice(1)) + first);
    const own = token[0] === '@' ? statics.has(nameOf(token)) : /^%"?(struct|union)\./.test(token);
    return own ? token.replace(/"?$/, (quote) => `.${file}${quote}`) : token;
  });
}

export function readText(llvm: string): ModuleText {
  const text: ModuleText = {
    symbols: [],
    target: [],
    types: [],
    attributes: new Map(),
    metadata: new Map(),
    lists: new Map(),
  };
  let open: SymbolText | undefined;
  for (const line of llvm.split('\n')) {
    const after = (): string => line.slice(line.indexOf(' = ') + ' = '.length);
    if (line === '}') open = undefined;
    else if (open) open.body.push(line);
    else if (/^(@|define |declare )/.test(line)) {
      const symbol = symbolOf(line);
      text.symbols.push(symbol);
      if (line.startsWith('define ')) open = symbol;
    } else if (line.startsWith('target ')) text.target.push(line);
    else if (line[0] === '%') text.types.push(line);
    else if (line.startsWith('attributes ')) text.attributes.set(Number(/\d+/.exec(line)), after().slice(2, -2));
    else if (/^!\d/.test(line)) text.metadata.set(Number.parseInt(line.slice(1), 10), after());
    else if (line[0] === '!') text.lists.set(line.slice(1, line.indexOf(' ')), after().slice(2, -1));
  }
  return text;
}

function symbolOf(head: string): SymbolText {
  const start = withoutStrings(head);
  const declared = /^declare |^\S+ = extern(al|_weak) /.test(start);
  const replaceable = /^(define|\S+ =) (weak|linkonce|common|available_externally)/.test(start);
  return {
    name: firstName(head),
    kind: head[0] === '@' ? 'variable' : 'function',
    strength: declared ? 'declared' : replaceable ? 'replaceable' : 'defined',
    head,
    body: [],
  };
}

export function printText({ target, types, symbols, attributes, lists, metadata }: ModuleText): string {
  return [
    ...target,
    ...types,
    ...symbols.map(({ head, body }) => (head.startsWith('define ') ? [head, ...body, '}'].join('\n') : head)),
    ...[...attributes].map(([number, words]) => `attributes #${number} = { ${words} }`),
    ...[...lists].map(([name, items]) => `!${name} = !{${items}}`),
    ...[...metadata].map(([number, node]) => `!${number} = ${node}`),
    '',
  ].join('\n');
}
