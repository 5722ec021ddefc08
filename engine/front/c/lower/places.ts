// The best source position for what optimized code does, and the designer's wishes for its loops.
import type { Position } from '../../../base/diagnostics.ts';
import type { SourceLoop } from '../../../ir/program.ts';
import { INTERVAL, NO_PIPELINE, UNROLL } from '../build/loops.ts';
import type { DebugInfo } from '../debug.ts';
import type { Instruction } from '../llvm/syntax.ts';

export const isUserFile = ({ file }: Position): boolean => file[0] !== '<';

/** A step of a system header's inline function belongs to the call. */
export function placeOf(debug: DebugInfo, reference: number | undefined): Position | undefined {
  const own = debug.location(reference);
  if (reference === undefined || (own && isUserFile(own))) return own;
  const frame = debug.frames(reference).find(({ subprogram }) => isUserFile(debug.named(subprogram).position));
  return frame?.position;
}

/** The place of the first of the instructions that has one. */
export function firstPlace(debug: DebugInfo, instructions: Instruction[]): Position | undefined {
  for (const instruction of instructions) {
    const place = placeOf(debug, instruction.debug);
    if (place) return place;
  }
  return undefined;
}

export function sourceLoop(debug: DebugInfo, reference: number | undefined, header: Position): SourceLoop {
  if (reference === undefined) return { position: header };
  const { start, properties } = debug.loop(reference);
  const loop: SourceLoop = { position: placeOf(debug, start) ?? header };
  const interval = properties.get(INTERVAL);
  if (interval) loop.pipeline = Number(interval.split(' ')[1]);
  if (properties.get(NO_PIPELINE) === 'i1 true') loop.pipeline = false;
  // The optimizer marks a loop so once it has unrolled it as asked.
  if (properties.has(`${UNROLL}.disable`)) loop.unrolled = true;
  return loop;
}
