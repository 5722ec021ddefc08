// Checks hardware against its behaviour. Every flow shares this.
export { testBench } from './bench/index.ts';
export { showValue } from './ports.ts';
export { compareWithSource, type Source, type SourceComparison } from './source.ts';
export { parseVectors } from './vectors.ts';
export type {
  ComparedRun,
  Harness,
  Mismatch,
  Protocol,
  Skipped,
  Vector,
  Verification,
  VerifyOptions,
} from './verification.ts';
export { verify } from './verify.ts';
