// `kumiko synth`
import { datapathFlow } from '../../engine/flows/datapath/index.ts';
import { diskCache } from '../disk/cache.ts';
import { readIfFile, readSource } from '../disk/files.ts';
import { writeOutput } from '../disk/output.ts';
import { flowOptions, type SynthFlags } from './definitions.ts';
import { printable, printDiagnostics } from './report-failure.ts';

export async function synth(paths: string[], flags: SynthFlags): Promise<void> {
  const inputs = {
    sources: paths.map(readSource),
    datapath: readSource(flags.datapath),
    vectors: flags.vectors === undefined ? undefined : readSource(flags.vectors),
  };
  const options = datapathFlow.options.parse(flowOptions(flags));
  const { files, report, diagnostics, summary } = await datapathFlow.run(inputs, options, {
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
