// The files of a program as one module of text, joined by name as a linker does.
import { type Position, present } from '../../../base/diagnostics.ts';
import { DebugInfo } from '../debug.ts';
import { parseModule } from '../llvm/parse.ts';
import type { FunctionDefinition, MetadataNode, Module } from '../llvm/syntax.ts';
import type { SourceTree } from '../source-tree.ts';
import {
  debugOf,
  type ModuleText,
  namesIn,
  printText,
  readText,
  type SymbolText,
  setApart,
  withoutStrings,
} from './text.ts';

const RANK = { declared: 0, replaceable: 1, defined: 2 };

/** A symbol that the top needs, and the place of a use that leads to it. */
export interface Reached {
  symbol: SymbolText;
  position: Position;
}

/** A compiled file, with the names and numbers that it has in the program. */
export interface CompiledFile {
  module: Module;
  symbols: SymbolText[];
}

export class ProgramText {
  readonly symbols = new Map<string, SymbolText>();
  readonly attributes = new Map<number, string>();
  readonly metadata = new Map<number, string>();
  /** The same metadata, parsed. */
  readonly nodes = new Map<number, MetadataNode>();
  readonly debug: DebugInfo;
  /** Each function as it was compiled, parsed. */
  readonly definitions = new Map<SymbolText, FunctionDefinition>();
  types: string[] = [];
  private readonly files: ModuleText[] = [];
  private nextNumber = 0;

  constructor(tree: SourceTree) {
    this.debug = new DebugInfo(this.nodes, tree);
  }

  /** The first file may be a program that is `linked` already, which keeps its names. */
  add(llvm: string, { linked = false } = {}): CompiledFile {
    const apart = linked ? llvm : setApart(llvm, this.files.length, this.nextNumber);
    const [text, module] = [readText(apart), parseModule(apart)];
    this.files.push(text);
    this.types = this.types.concat(text.types);
    const parsed = new Map(module.definitions.map((definition) => [definition.name, definition]));
    for (const symbol of text.symbols) {
      const definition = parsed.get(symbol.name);
      if (definition?.kind === 'function') this.definitions.set(symbol, definition);
      const earlier = this.symbols.get(symbol.name);
      if (!earlier || RANK[symbol.strength] > RANK[earlier.strength]) this.symbols.set(symbol.name, symbol);
    }
    for (const [number, words] of text.attributes) this.attributes.set(number, words);
    for (const [number, node] of text.metadata) this.metadata.set(number, node);
    for (const [number, node] of module.metadata) this.nodes.set(number, node);
    this.nextNumber += Math.max(text.attributes.size, text.metadata.size);
    return { module, symbols: text.symbols };
  }

  /** Writes a node that is a list: of other nodes, or of a name and its values. Gives its number. */
  setList(items: (string | number)[], number = this.nextNumber++): number {
    const texts = items.map((item, i) => (typeof item === 'number' ? `!${item}` : i === 0 ? `!"${item}"` : item));
    this.metadata.set(number, `${items[0] === number ? 'distinct ' : ''}!{${texts.join(', ')}}`);
    this.nodes.set(number, { kind: '', fields: {}, items });
    return number;
  }

  /** Whether a call or the head of a function has an attribute, in its own words or through its group. */
  hasAttribute(line: string, attribute: string): boolean {
    const plain = withoutStrings(line);
    const group = this.attributes.get(Number(/ #(\d+)/.exec(plain)?.[1])) ?? '';
    return `${plain} ${group}`.split(/,? /).includes(attribute);
  }

  symbol(name: string): SymbolText {
    return present(this.symbols.get(name), `the symbol ${name}`);
  }

  /** The place of a line of a symbol, or else that of the symbol, or else of the use that leads to it. */
  positionOf(line: string, { symbol, position }: Reached): Position {
    const own = line === symbol.head ? undefined : this.debug.location(debugOf(line));
    const declaration = own ? undefined : debugOf(symbol.head);
    if (declaration === undefined) return own ?? position;
    return (symbol.kind === 'function' ? this.debug.named(declaration) : this.debug.global(declaration)).position;
  }

  /** The top first, then all that it needs. `prepare` may edit each symbol before its needs are read. */
  reach(top: Reached, prepare?: (reached: Reached) => void): Reached[] {
    const reached = new Map([[top.symbol.name, top]]);
    for (const user of reached.values()) {
      prepare?.(user);
      for (const line of [user.symbol.head, ...user.symbol.body]) {
        for (const name of namesIn(line)) {
          if (!reached.has(name))
            reached.set(name, { symbol: this.symbol(name), position: this.positionOf(line, user) });
        }
      }
    }
    return [...reached.values()];
  }

  print(symbols: SymbolText[]): string {
    const [{ target, lists }] = this.files;
    const units = this.files.flatMap((file) => file.lists.get('llvm.dbg.cu') ?? []);
    return printText({
      target,
      types: this.types,
      symbols,
      attributes: this.attributes,
      metadata: this.metadata,
      lists: new Map([
        ['llvm.dbg.cu', units.join(', ')],
        ['llvm.module.flags', lists.get('llvm.module.flags') ?? ''],
      ]),
    });
  }
}
