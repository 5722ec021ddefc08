// `kumiko synth`
import type { Flow } from '../../engine/flows/flow.ts';
import { diskCache } from '../disk/cache.ts';
import { readIfFile, readSource } from '../disk/files.ts';
import { writeOutput } from '../disk/output.ts';
import { flowOptions, type SynthFlags } from './definitions.ts';
import { printable, printDiagnostics } from './report-failure.ts';

/** Only the one that is needed is loaded. */
async function flowFor({ datapath }: SynthFlags): Promise<Flow> {
  if (datapath === undefined) return (await import('../../engine/flows/hls/index.ts')).hlsFlow;
  return (await import('../../engine/flows/datapath/index.ts')).datapathFlow;
}

export async function synth(paths: string[], flags: SynthFlags): Promise<void> {
  const sources = paths.map(readSource);
  const [datapath, vectors] = [flags.datapath, flags.vectors].map((path) =>
    path === undefined ? undefined : readSource(path),
  );
  const flow = await flowFor(flags);
  const options = flow.options.parse(flowOptions(flags));
  const { files, report, diagnostics, summary } = await flow.run({ sources, datapath, vectors }, options, {
    readFile: readIfFile,
    cache: diskCache(),
  });
  printDiagnostics(diagnostics);
  writeOutput(flags.output, files);
  console.log(
    flags.json
      ? JSON.stringify(report, undefined, 2)
      : printable([...summary, `  ${'wrote'.padEnd(10)}${flags.output}`].join('\n')),
  );
}
