// `kumiko synth`
import { datapathFlow } from '../../engine/flows/datapath/index.ts';
import { diskCache } from './cache.ts';
import { readIfFile, readSource } from './files.ts';
import { writeOutput } from './output.ts';
import { printable, printDiagnostics } from './report-failure.ts';

interface Flags {
  datapath: string;
  output: string;
  include?: string[];
  define?: string[];
  vectors?: string;
  json?: boolean;
}

export async function synth(paths: string[], flags: Flags): Promise<void> {
  const inputs = {
    sources: paths.map(readSource),
    datapath: readSource(flags.datapath),
    vectors: flags.vectors === undefined ? undefined : readSource(flags.vectors),
  };
  const options = datapathFlow.options.parse({ ...flags, includeFolders: flags.include, defines: flags.define });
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
