import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Elk from 'elkjs/lib/elk.bundled.js';
import { fail, type SourceFile, startOf } from '../../engine/base/diagnostics.ts';
import { drawable, isDrawable, SCHEMATIC_FILE } from '../../engine/draw/generated.ts';
import { drawDatapath, drawingToSvg } from '../../engine/draw/index.ts';
import { emptyLayout, type Layout } from '../../engine/draw/layout.ts';
import { readInputs, readSchematic, reviewPage } from '../../engine/flows/review.ts';
import { parseDatapath } from '../../engine/front/dp/index.ts';
import type { Datapath } from '../../engine/front/dp/model.ts';
import { onDisk, readSource } from '../disk/files.ts';

interface Subject {
  file(name: string): SourceFile;
  layout?: Layout;
}

async function latestResult(path: string): Promise<Subject> {
  const store = (await import('../store/index.ts')).ProjectStore.open(path);
  try {
    const { runs, files } = store.read();
    const latest =
      runs.find(({ status }) => status === 'succeeded') ??
      fail(startOf(path), 'this project has no result yet; run it first');
    const { result, inputs } = store.getRun(latest.id);
    const file = (name: string): SourceFile => ({
      path,
      text: result?.files.find((output) => output.path === name)?.text ?? '',
    });
    return { file, layout: files.find(({ name }) => name === inputs.settings.datapath)?.layout };
  } finally {
    store.close();
  }
}

function generatedIn(file: SourceFile): Datapath | undefined {
  const generated = readSchematic(file);
  return isDrawable(generated.wires) ? drawable(generated) : undefined;
}

export async function writeReview(path: string, output: string): Promise<void> {
  const isFolder = onDisk(path, 'read', () => statSync(path).isDirectory());
  const { file, layout }: Subject = isFolder
    ? { file: (name) => readSource(join(path, name)) }
    : await latestResult(path);
  const inputs = readInputs(file('inputs.json'));
  const datapath = inputs.datapath ? parseDatapath(inputs.datapath).datapath : generatedIn(file(SCHEMATIC_FILE));
  const drawing =
    datapath && (await drawDatapath(datapath, (inputs.datapath && layout) ?? emptyLayout(), new Elk.default()));
  const page = reviewPage(inputs, file('transfers.json'), drawing && drawingToSvg(drawing));
  onDisk(output, 'write', () => writeFileSync(output, page));
  console.log(`wrote ${output}`);
}
