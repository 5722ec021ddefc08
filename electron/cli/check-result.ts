// Runs the behaviour that a result holds against the result's HDL, wherever its files are kept.
import { type Diagnostic, error, type SourceFile } from '../../engine/base/diagnostics.ts';
import { readHdl } from '../../engine/rtl/hdl.ts';
import { parseVectors, verify } from '../../engine/verify/index.ts';
import { BEHAVIOUR_FILE, HARNESS_FILE, readStored } from '../../engine/verify/stored.ts';
import { type CheckSummary, checkText, summarize } from '../../engine/verify/summary.ts';

export interface ResultFiles {
  /** Takes a path within the result. */
  read(path: string): SourceFile;
  /** The paths of the files in `rtl/`. */
  rtl: string[];
}

export interface Checked {
  summary: CheckSummary;
  text: string;
  /** Present unless it passed. */
  failure?: Diagnostic;
  vcd?: string;
}

export const isHdl = (path: string): boolean => /\.(v|vhd)$/i.test(path);

export function checkResult(
  { read, rtl }: ResultFiles,
  { vectors, ...options }: { vectors?: SourceFile; seed?: number; count?: number; waveform?: boolean },
): Checked {
  const { program, harness } = readStored(read(BEHAVIOUR_FILE), read(HARNESS_FILE));
  const design = readHdl(rtl.filter(isHdl).sort().map(read), harness.top);
  const given = vectors && parseVectors(vectors, program);
  const verification = verify(program, design, harness, { ...options, vectors: given });
  const { vcd, mismatch } = verification;
  const summary = summarize(program, verification);
  const text = checkText(summary);
  const place = (mismatch && given?.[mismatch.run]?.position) ?? program.position;
  return { summary, text, vcd, failure: summary.status === 'passed' ? undefined : error(place, text) };
}
