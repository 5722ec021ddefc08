// What `buildProgram` gives.
import type { Diagnostic, Position } from '../../../base/diagnostics.ts';
import type { Memory } from '../../../ir/program.ts';
import type { DebugInfo } from '../debug.ts';
import type { FunctionDefinition, Module } from '../llvm/syntax.ts';
import type { Shape } from '../shape.ts';

export interface BuiltProgram {
  /**
   * The whole program, optimized. Only the top is external. A static's symbol ends in `.N`; its own name is in the
   * debug information. Besides intrinsics, only `exit`, `abort` and `__assert_fail` are called without a body.
   * No floating-point type is left: a `float` is an `i32` and a `double` an `i64`. A library routine that is not
   * inlined has no debug information, and its steps belong to the place of its call.
   */
  module: Module;
  /** The text of `module`. */
  llvm: string;
  debug: DebugInfo;
  /** It has the signature that clang gave it, with any `sret` and `byval`. */
  top: FunctionDefinition;
  /** The top's name as the source spells it, and its place. */
  name: string;
  position: Position;
  /** In source order. */
  parameters: TopParameter[];
  /** Absent for `void`. */
  result: Shape | undefined;
  /** The functions that the top reaches, before they were optimized. */
  source: { functions: FunctionDefinition[]; debug: DebugInfo };
  partitions: PartitionWish[];
  inlining: InliningDecision[];
  diagnostics: Diagnostic[];
}

export interface TopParameter {
  /** Absent if the source gives it none. */
  name?: string;
  position: Position;
  /** Of the parameter itself, so `pointer` for an array. */
  shape: Shape;
  /** For an array or a pointer to data of a known type. */
  array?: {
    /** Never an array: `int a[8][4]` has 32 elements of `int`. */
    element: Shape;
    /** Absent unless the declaration or `#pragma HLS interface` gives it. */
    length?: number;
  };
}

export interface PartitionWish {
  /** The array: a global, a local or a parameter of the top. Its name, file and line tell it from all others. */
  name: string;
  position: Position;
  partition: NonNullable<Memory['partition']>;
  /** Where the wish is written. */
  pragma: Position;
}

export interface InliningDecision {
  name: string;
  /** For a library routine, that of its first call. */
  position: Position;
  /** False if it remains as a function that calls share; `reason` then tells if some calls have a copy. */
  inlined: boolean;
  /** An estimate of its operations, with all that is inlined into it. */
  size: number;
  callSites: number;
  reason: string;
}
