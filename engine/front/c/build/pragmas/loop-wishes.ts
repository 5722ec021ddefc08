// Writes what pragmas ask of loops into the loops' metadata, in the few forms that the optimizer and the scheduler know,
// and afterwards tells which unrolling was not done.
import { type Diagnostic, fail, note, type Position, warning } from '../../../../base/diagnostics.ts';
import { append } from '../../../../base/groups.ts';
import type { DebugInfo } from '../../debug.ts';
import type { Module } from '../../llvm/syntax.ts';
import { loopNodesOf } from '../../lower/routine.ts';
import type { SourceTree } from '../../source-tree.ts';
import {
  INTERVAL,
  loopsOf,
  NO_PIPELINE,
  type Properties,
  propertiesOf,
  setProperties,
  type TextLoop,
  UNROLL,
} from '../loops.ts';
import type { CompiledFile, ProgramText } from '../program.ts';
import { MOST_COPIES } from '../tuning.ts';
import type { Wish } from './parse.ts';
import type { LoopKeyword, ScannedPragma } from './scan.ts';

interface WishedLoop extends TextLoop {
  position: Position;
  /** The number of copies of its body, which is infinite for all. */
  unroll?: number;
  pipeline?: number | false;
  /** It is inside a loop that is to be pipelined. */
  inPipeline?: boolean;
}

const FULL = `${UNROLL}.full`;
const COUNT = `${UNROLL}.count`;
const NO_UNROLL = `${UNROLL}.disable`;
/** Kumiko's own mark on a loop that is unrolled only for the sake of one around it. */
const FOR_PIPELINE = 'kumiko.loop.in_pipeline';

const numberIn = (value: string | undefined): number | undefined => (value ? Number(value.split(' ')[1]) : undefined);
const lineOf = ({ file, line }: Position): string => `${file}:${line}`;

/** The loops of one compiled file. */
export class LoopWishes {
  private readonly program: ProgramText;
  private readonly tree: SourceTree;
  private readonly diagnostics: Diagnostic[];
  private readonly byFunction: WishedLoop[][];
  private readonly byLine = new Map<string, WishedLoop[]>();

  constructor(program: ProgramText, file: CompiledFile, tree: SourceTree, diagnostics: Diagnostic[]) {
    this.program = program;
    this.tree = tree;
    this.diagnostics = diagnostics;
    this.byFunction = file.symbols.map((symbol) => loopsOf(symbol).flatMap((loop) => this.read(loop)));
    for (const loop of this.byFunction.flat()) append(this.byLine, lineOf(loop.position), loop);
  }

  add(wish: Wish & { kind: 'unroll' | 'pipeline' }, pragma: ScannedPragma, position: Position): void {
    const { enclosing, following, opensBody } = pragma;
    // Only the spelling with `HLS` is ever written inside its loop.
    const inside = /^hls/i.test(pragma.text) ? enclosing : undefined;
    const keyword = (opensBody ? inside : undefined) ?? following ?? inside;
    const loop = keyword && this.loopAt(keyword);
    if (!loop) {
      const why = keyword
        ? 'its loop never repeats, or cannot be told from the others on its line'
        : "it is in no loop; put it first in the loop's body, or right before the loop";
      this.diagnostics.push(warning(position, `this pragma is ignored: ${why}`));
      return;
    }
    if (inside && keyword !== inside) {
      const advice = 'for the loop around it, put it first in that body';
      this.diagnostics.push(note(position, `this pragma is taken for the loop after it; ${advice}`));
    }
    if (loop[wish.kind] !== undefined) {
      this.diagnostics.push(warning(position, `this loop has another '${wish.kind}' pragma, which this one replaces`));
    }
    if (wish.kind === 'pipeline') loop.pipeline = wish.interval;
    else loop.unroll = wish.factor ?? Number.POSITIVE_INFINITY;
  }

  write(): void {
    for (const loops of this.byFunction) {
      let pipelinedUpTo = -1;
      for (const loop of loops) {
        loop.inPipeline = loop.first < pipelinedUpTo;
        if (loop.pipeline) pipelinedUpTo = Math.max(pipelinedUpTo, loop.last);
        setProperties(this.program, loop.node, this.propertiesFor(loop));
      }
    }
  }

  /** With what clang's own pragmas ask. */
  private read(loop: TextLoop): WishedLoop[] {
    const { debug } = this.program;
    const position = debug.location(debug.loop(loop.node).start);
    if (!position) return [];
    const asked = propertiesOf(this.program, loop.node);
    if ([...asked.keys()].some((name) => /vectorize|interleave|distribute|unroll_and_jam/.test(name))) {
      this.diagnostics.push(warning(position, "of this loop's pragmas, only unrolling and pipelining are followed"));
    }
    const full = asked.has(FULL) || asked.has(`${UNROLL}.enable`) ? Number.POSITIVE_INFINITY : undefined;
    const unroll = numberIn(asked.get(COUNT)) ?? full ?? (asked.has(NO_UNROLL) ? 1 : undefined);
    return [{ ...loop, position, unroll, pipeline: asked.has(NO_PIPELINE) ? false : numberIn(asked.get(INTERVAL)) }];
  }

  /** A loop that never repeats has no metadata, so on a line with several the count must agree. */
  private loopAt(keyword: LoopKeyword): WishedLoop | undefined {
    const loops = this.byLine.get(lineOf(this.tree.position(keyword.path, keyword.line, 1))) ?? [];
    return loops.length === keyword.neighbours.length ? loops[keyword.neighbours.indexOf(keyword)] : undefined;
  }

  private propertiesFor({ unroll, pipeline, inPipeline, position }: WishedLoop): Properties {
    const properties: Properties = new Map();
    if (pipeline === false) properties.set(NO_PIPELINE, 'i1 true');
    if (pipeline) properties.set(INTERVAL, `i32 ${pipeline}`);
    if (unroll === Number.POSITIVE_INFINITY) {
      if (pipeline)
        this.diagnostics.push(warning(position, 'this loop is unrolled fully, so none is left to pipeline'));
      properties.set(FULL, '');
    } else if (unroll !== undefined && unroll > 1) {
      if (unroll > MOST_COPIES) fail(position, `a loop can be unrolled at most ${MOST_COPIES} times; lower the factor`);
      properties.set(COUNT, `i32 ${unroll}`);
    } else if (unroll !== undefined || pipeline) properties.set(NO_UNROLL, '');
    else if (inPipeline) properties.set(FULL, '').set(FOR_PIPELINE, '');
    return properties;
  }
}

/** The optimizer leaves a wish on the loop if it could not follow it. */
export function missedUnrolling({ definitions }: Module, debug: DebugInfo): Diagnostic[] {
  const nodes = definitions.flatMap((definition) => (definition.kind === 'function' ? loopNodesOf(definition) : []));
  return nodes.flatMap((node) => {
    const { start, properties } = debug.loop(node);
    const position = debug.location(start);
    if (!position) return [];
    if (properties.has(COUNT)) return warning(position, 'this loop could not be unrolled; give it one way in and out');
    if (!properties.has(FULL)) return [];
    const [outcome, wayOut] = properties.has(FOR_PIPELINE)
      ? ['the loop around this one cannot be pipelined unless this one is unrolled fully', 'pipeline this one instead']
      : ['this loop could not be unrolled fully', 'give the pragma a factor'];
    return warning(
      position,
      `${outcome}; that needs a constant count of at most ${MOST_COPIES}: give it one, or ${wayOut}`,
    );
  });
}
