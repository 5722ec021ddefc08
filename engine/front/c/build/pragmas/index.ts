// Follows the pragmas of each file: loops get metadata, the top's pointers get lengths, and the rest is collected.

import { type Diagnostic, fail, formatPosition, type Position, warning } from '../../../../base/diagnostics.ts';
import { counted } from '../../../../base/wording.ts';
import { BYTE_SHAPE } from '../../shape.ts';
import type { SourceTree } from '../../source-tree.ts';
import type { InlineWishes } from '../inlining.ts';
import { type DeclaredParameter, dimensionsOf, product } from '../parameters.ts';
import type { CompiledFile, ProgramText } from '../program.ts';
import type { SymbolText } from '../text.ts';
import type { PartitionWish } from '../types.ts';
import { LoopWishes } from './loop-wishes.ts';
import { Names } from './names.ts';
import { parsePragma, type Wish } from './parse.ts';
import { flattened } from './partition.ts';
import { scanPragmas } from './scan.ts';

/** Whether the preprocessor's output is worth a run of clang. */
export function mayHavePragmas(tree: SourceTree, defines: string[]): boolean {
  const texts = [...[...tree.files.values()].map(({ text }) => text), ...defines];
  return [/pragma/i, /hls|unroll|clang\s+loop/i].every((words) => texts.some((text) => words.test(text)));
}

interface Placed<Kind> {
  wish: Wish & { kind: Kind };
  position: Position;
  within: SymbolText | undefined;
}

export class Pragmas {
  readonly diagnostics: Diagnostic[] = [];
  readonly inline: InlineWishes = new Map();
  /** By the place of the array. */
  readonly partitions = new Map<string, PartitionWish>();
  private readonly program: ProgramText;
  private readonly tree: SourceTree;
  private readonly top: SymbolText;
  private readonly parameters: DeclaredParameter[];

  constructor(program: ProgramText, tree: SourceTree, top: SymbolText, parameters: DeclaredParameter[]) {
    this.program = program;
    this.tree = tree;
    this.top = top;
    this.parameters = parameters;
  }

  follow(file: CompiledFile, preprocessed: string): void {
    const loops = new LoopWishes(this.program, file, this.tree, this.diagnostics);
    const names = new Names(this.program, file);
    const partitions: Placed<'partition'>[] = [];
    for (const pragma of scanPragmas(preprocessed)) {
      const position = this.tree.positionOfName(pragma.path, pragma.line, 'pragma');
      const wish = parsePragma(pragma, position, this.diagnostics);
      if (!wish) continue;
      const within = pragma.inBraces ? names.functionAt(position) : undefined;
      if (wish.kind === 'partition') partitions.push({ wish, position, within });
      else if (wish.kind === 'depth') this.setDepth({ wish, position, within });
      else if (wish.kind !== 'inline') loops.add(wish, pragma, position);
      else if (within) this.inline.set(within, wish.wanted);
      else this.ignore(position, 'it is in no function; put it in the body of the one that it is for');
    }
    // Last, since an array's length may come from a later pragma.
    for (const placed of partitions) this.addPartition(placed, names);
    loops.write();
  }

  private ignore(position: Position, why: string): void {
    this.diagnostics.push(warning(position, `this pragma is ignored: ${why}`));
  }

  private setDepth({ wish: { port, depth }, position, within }: Placed<'depth'>): void {
    if (within !== this.top) {
      this.ignore(position, 'it is not in the body of the top function');
      return;
    }
    const parameter = this.parameters.find(({ name }) => name === port);
    if (!parameter) fail(position, `the top function has no parameter '${port}'`);
    if (parameter.shape.kind === 'pointer') parameter.array ??= { element: BYTE_SHAPE };
    const { array } = parameter;
    if (!array) this.ignore(position, `'${port}' is not an array or a pointer`);
    else if ((array.length ?? depth) === depth) array.length = depth;
    else this.ignore(position, `'${port}' already has ${counted(Number(array.length), 'element')}`);
  }

  private addPartition({ wish, position: pragma, within }: Placed<'partition'>, names: Names): void {
    const { variable: name, dimension = 0 } = wish;
    const found = names.variable(name, within, pragma);
    if (!found) fail(pragma, `there is no array '${name}' here; name a whole array of this function, or a global one`);
    const { shape, position, parameter } = found;
    if (parameter !== undefined && within !== this.top && shape.kind === 'pointer') {
      this.ignore(pragma, `'${name}' is a parameter; partition the array where it is declared`);
      return;
    }
    const port = parameter === undefined ? undefined : this.parameters.find((each) => each.name === name);
    const lengths = port?.array
      ? [(port.array.length ?? 0) / product(port.inner), ...port.inner]
      : dimensionsOf(shape).lengths;
    if (lengths.length === 0) fail(pragma, `'${name}' is not an array, so it cannot be partitioned`);
    if (dimension > lengths.length) fail(pragma, `'${name}' has only ${counted(lengths.length, 'dimension')}`);
    const partition = flattened(wish.partition, wish.dimension, lengths);
    const key = `${formatPosition(position)} ${name}`;
    const earlier = this.partitions.get(key)?.pragma;
    if (!partition) {
      this.ignore(pragma, 'only the first dimension can be split into equal blocks, and only the last cyclically');
    } else if (!earlier) this.partitions.set(key, { name, position, partition, pragma });
    else if (formatPosition(earlier) !== formatPosition(pragma))
      this.ignore(pragma, `'${name}' is already partitioned`);
  }
}
