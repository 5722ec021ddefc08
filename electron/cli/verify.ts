// `kumiko verify`
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { HARNESS_FILE } from '../../engine/verify/stored.ts';
import { onDisk, readSource } from '../disk/files.ts';
import { checkResult, isHdl } from './check-result.ts';
import type { VerifyFlags } from './definitions.ts';
import { printable } from './report-failure.ts';

export function verifyFolder(folder: string, { vectors, seed, count, json }: VerifyFlags): void {
  if (!existsSync(join(folder, HARNESS_FILE)))
    fail(startOf(folder), `this is no output folder of Kumiko's: it has no ${HARNESS_FILE}`);
  const rtl = join(folder, 'rtl');
  const names = onDisk(rtl, 'read', () => readdirSync(rtl));
  if (!names.some(isHdl)) fail(startOf(rtl), 'there is no Verilog or VHDL here');
  const { summary, text, failure, vcd } = checkResult(
    { read: (path) => readSource(join(folder, path)), rtl: names.map((name) => join('rtl', name)) },
    { vectors: vectors === undefined ? undefined : readSource(vectors), seed, count, waveform: true },
  );
  const waveform = join(folder, 'verify.vcd');
  if (vcd) onDisk(waveform, 'write', () => writeFileSync(waveform, vcd));

  const told = `${text}${vcd ? `\n  the waveform is in ${waveform}` : ''}`;
  if (json) console.log(JSON.stringify(summary, undefined, 2));
  if (failure) fail(failure.position, told);
  if (!json) console.log(printable(told));
}
