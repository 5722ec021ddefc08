// The examples that come with Kumiko.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { languageOf } from '../../engine/front/behaviour.ts';
import type { ProjectStore } from '../store/index.ts';
import type { Example } from './api.ts';
import type { Task } from './tasks.ts';

export interface ShippedExample extends Example {
  path: string;
  source: string;
  /** With none, the example is for full synthesis. */
  datapaths: string[];
}

export function readExamples(resources: string): ShippedExample[] {
  const root = join(resources, 'examples');
  const listed: Omit<ShippedExample, 'path'>[] = JSON.parse(readFileSync(join(root, 'examples.json'), 'utf8'));
  return listed.map((example) => ({ ...example, path: join(root, example.folder) }));
}

export function exampleNamed(examples: ShippedExample[], name: string): ShippedExample {
  return examples.find(({ folder }) => folder === name) ?? fail(startOf(name), 'there is no such example');
}

export function fillWithExample(store: ProjectStore, { path, source, datapaths }: ShippedExample): void {
  store.importPaths([path]);
  store.edit([{ kind: 'settings', settings: { sources: [source], datapath: datapaths.at(0) } }]);
}

/** A run that loads all that a behaviour in this language needs. */
export function warmUpFor(examples: ShippedExample[], language: string): Task<'run'> | undefined {
  const example = examples.find(({ source, datapaths }) => languageOf(source) === language && datapaths.length > 0);
  if (!example) return undefined;
  const { path, source, datapaths } = example;
  const files = [source, datapaths[0]].map((name) => ({
    name,
    text: readFileSync(join(path, name), 'utf8'),
    revision: 0,
  }));
  const settings = { flow: 'datapath', sources: [source], datapath: datapaths[0], options: {}, autoRun: false };
  return { kind: 'run', input: { files, settings, cached: false } };
}
