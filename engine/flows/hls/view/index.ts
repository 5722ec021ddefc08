// The files of an output folder that the workbench and a review draw from.
import { decodeText } from '../../../base/decode.ts';
import type { SourceFile } from '../../../base/diagnostics.ts';
import { EDITABLE_FILE, SCHEMATIC_FILE } from '../../../draw/generated.ts';
import type { Surroundings } from '../../../front/behaviour.ts';
import type { Program } from '../../../ir/program.ts';
import type { OutputFile } from '../../../rtl/hdl.ts';
import { jsonFile } from '../../output.ts';
import type { ReviewInputs } from '../../review.ts';
import { TRANSFERS_FILE, type Transfers } from '../../transfers.ts';
import type { HlsOptions } from '../options.ts';
import type { Synthesized } from '../synthesize.ts';
import { editableDatapath } from './editable.ts';
import { describeDesign } from './states.ts';

export interface Subject extends Pick<Synthesized, 'bound' | 'hardware' | 'report'> {
  behaviour: Program;
  sources: SourceFile[];
  options: HlsOptions;
  summary: string[];
}

/** A line for each item of each list, since full indentation would double a large file. */
function listsFile(path: string, data: object): OutputFile {
  const fieldText = (value: unknown): string =>
    Array.isArray(value) ? `[${value.map((item) => `\n${JSON.stringify(item)}`).join(',')}\n]` : JSON.stringify(value);
  const fields = Object.entries(data).map(([key, value]) => `"${key}": ${fieldText(value)}`);
  return { path, text: `{\n${fields.join(',\n')}\n}\n` };
}

/** The sources, and the files that they include in which some transfer is written. */
function listedFiles(sources: SourceFile[], { states }: Transfers, { readFile }: Surroundings): SourceFile[] {
  const paths = new Set(
    states.flatMap(({ rows }) => rows.flatMap((row) => row.transfers.map((each) => each.position.file))),
  );
  for (const { path } of sources) paths.delete(path);
  const included = [...paths].flatMap((path) => {
    const bytes = readFile?.(path);
    return bytes ? [decodeText(path, bytes)] : [];
  });
  return [...sources, ...included];
}

export async function viewFiles(subject: Subject, surroundings: Surroundings): Promise<OutputFile[]> {
  const { behaviour, bound, hardware, sources, summary } = subject;
  const { transfers, schematic } = describeDesign(behaviour, bound, hardware);
  const editable = await editableDatapath(subject, surroundings);
  const kept: ReviewInputs = { format: 1, sources: listedFiles(sources, transfers, surroundings), summary };
  return [
    listsFile(TRANSFERS_FILE, transfers),
    listsFile(SCHEMATIC_FILE, 'reason' in editable ? { ...schematic, notEditable: editable.reason } : schematic),
    ...('text' in editable ? [{ path: EDITABLE_FILE, text: editable.text }] : []),
    jsonFile('inputs.json', kept),
  ];
}
