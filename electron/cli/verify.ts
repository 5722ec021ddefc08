// `kumiko verify`
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { readHdl } from '../../engine/rtl/hdl.ts';
import { parseVectors, verify } from '../../engine/verify/index.ts';
import { BEHAVIOUR_FILE, HARNESS_FILE, readStored } from '../../engine/verify/stored.ts';
import { checkText, summarize } from '../../engine/verify/summary.ts';
import { onDisk, readSource } from './files.ts';
import { printable } from './report-failure.ts';

interface Flags {
  vectors?: string;
  seed?: number;
  count?: number;
  json?: boolean;
}

export function verifyFolder(folder: string, { vectors, seed, count, json }: Flags): void {
  if (!existsSync(join(folder, HARNESS_FILE)))
    fail(startOf(folder), `this is no output folder of Kumiko's: it has no ${HARNESS_FILE}`);
  const { program, harness } = readStored(
    readSource(join(folder, BEHAVIOUR_FILE)),
    readSource(join(folder, HARNESS_FILE)),
  );
  const rtl = join(folder, 'rtl');
  const names = onDisk(rtl, 'read', () => readdirSync(rtl)).filter((name) => /\.(v|vhd)$/i.test(name));
  if (names.length === 0) fail(startOf(rtl), 'there is no Verilog or VHDL here');
  const design = readHdl(
    names.sort().map((name) => readSource(join(rtl, name))),
    harness.top,
  );
  const given = vectors === undefined ? undefined : parseVectors(readSource(vectors), program);
  const verification = verify(program, design, harness, { vectors: given, seed, count, waveform: true });
  const { vcd, mismatch } = verification;
  const waveform = join(folder, 'verify.vcd');
  if (vcd) onDisk(waveform, 'write', () => writeFileSync(waveform, vcd));

  const summary = summarize(program, verification);
  const text = `${checkText(summary)}${vcd ? `\n  the waveform is in ${waveform}` : ''}`;
  if (json) console.log(JSON.stringify(summary, undefined, 2));
  if (summary.status !== 'passed') fail((mismatch && given?.[mismatch.run]?.position) ?? program.position, text);
  if (!json) console.log(printable(text));
}
