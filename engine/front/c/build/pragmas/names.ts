// Finds the function that a pragma stands in, and the variable that it names, from a file's debug information.
import type { Position } from '../../../../base/diagnostics.ts';
import { append } from '../../../../base/groups.ts';
import type { Declaration } from '../../debug.ts';
import type { GlobalDefinition } from '../../llvm/syntax.ts';
import type { CompiledFile, ProgramText } from '../program.ts';
import { debugOf, type SymbolText } from '../text.ts';

export class Names {
  private readonly program: ProgramText;
  private readonly functions: { symbol: SymbolText; position: Position }[] = [];
  /** By function; under nothing, those of the file. */
  private readonly statics = new Map<SymbolText | undefined, Declaration[]>();

  constructor(program: ProgramText, { module, symbols }: CompiledFile) {
    this.program = program;
    for (const symbol of symbols) {
      const debug = program.definitions.get(symbol)?.debug;
      if (debug !== undefined) this.functions.push({ symbol, position: program.debug.named(debug).position });
    }
    this.functions.sort((a, b) => a.position.line - b.position.line);
    for (const definition of module.definitions) if (definition.kind === 'variable') this.addStatic(definition);
  }

  /** For a place inside braces. */
  functionAt({ file, line }: Position): SymbolText | undefined {
    return this.functions.findLast(({ position }) => position.file === file && position.line <= line)?.symbol;
  }

  /** The function's latest variable of that name, or a global, or one that the function declares further on. */
  variable(name: string, within: SymbolText | undefined, { line }: Position): Declaration | undefined {
    const { debug, definitions, symbols } = this.program;
    const records = within ? [...(definitions.get(within)?.declared.values() ?? [])] : [];
    const own = [...records.map((record) => debug.local(record)), ...((within && this.statics.get(within)) ?? [])]
      .filter((each) => each.name === name)
      .sort((a, b) => a.position.line - b.position.line);
    const shared = symbols.get(name);
    const elsewhere = shared?.kind === 'variable' ? debugOf(shared.head) : undefined;
    return (
      own.findLast(({ position }) => position.line <= line) ??
      this.statics.get(undefined)?.find((each) => each.name === name) ??
      own.at(0) ??
      (elsewhere === undefined ? undefined : debug.global(elsewhere))
    );
  }

  private addStatic({ debug }: GlobalDefinition): void {
    if (debug === undefined) return;
    const { nodes } = this.program;
    const declaration = this.program.debug.global(debug);
    if (declaration.name === undefined) return;
    const scope = nodes.get(Number(nodes.get(Number(nodes.get(debug)?.fields.var))?.fields.scope));
    append(
      this.statics,
      scope?.kind === 'DICompileUnit' ? undefined : this.functionAt(declaration.position),
      declaration,
    );
  }
}
