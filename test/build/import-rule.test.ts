// Runs the project's own lint configuration on small files with right and wrong imports.
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/root.js';
import { scratchFolder, writeFiles } from '../support/tools.ts';

const LAYERS = {
  base: [],
  ir: ['base'],
  rtl: ['base'],
  front: ['base', 'ir', 'rtl'],
  tech: ['base', 'rtl'],
  verify: ['base', 'ir', 'rtl'],
  schedule: ['base'],
  machine: ['base', 'ir', 'rtl', 'front', 'tech', 'verify', 'schedule', 'fsm'],
  draw: ['base', 'rtl', 'fsm'],
  fsm: ['base', 'rtl'],
  flows: ['base', 'ir', 'rtl', 'front', 'tech', 'verify', 'schedule', 'machine', 'draw', 'fsm', 'review'],
  review: ['base', 'front', 'draw', 'fsm'],
};
const foldersIn = (path) =>
  readdirSync(join(ROOT, path), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name);
const from = (source) => `import { x } from '${source}';\nexport const y = x;\n`;

/** Takes rows of a folder, the text of a file in it, and whether the linter should allow that file. */
function expectVerdicts(rows) {
  const cwd = scratchFolder();
  for (const path of ['biome.json', '.gitignore', 'build/renderer-imports.grit']) {
    cpSync(join(ROOT, path), join(cwd, path));
  }
  const files = rows.map(([folder, text], index) => ({ path: `${folder}/case${index}.ts`, text }));
  writeFiles(cwd, files);
  const args = [join(ROOT, 'node_modules/@biomejs/biome/bin/biome'), 'lint', '--reporter=github'];
  const { stdout } = spawnSync(process.execPath, [...args, '--max-diagnostics=none'], { cwd, encoding: 'utf8' });
  const errors = stdout.split('\n').filter((line) => line.startsWith('::error'));
  const isAllowed = (index) => !errors.some((line) => line.includes(`case${index}.ts`));
  expect(rows.map(([folder, text], index) => [folder, text, isAllowed(index)])).toEqual(rows);
}

test('each layer imports only the layers below it', () => {
  expect(Object.keys(LAYERS)).toEqual(expect.arrayContaining(foldersIn('engine')));
  const rows = Object.entries(LAYERS).flatMap(([layer, below]) =>
    Object.keys(LAYERS)
      .filter((other) => other !== layer && !(layer === 'review' && other === 'flows'))
      .flatMap((other) => [
        [`engine/${layer}`, from(`../${other}/x.ts`), below.includes(other)],
        [`engine/${layer}/inner`, from(`../../${other}/inner/x.ts`), below.includes(other)],
      ]),
  );
  expectVerdicts(rows);
});

test('review imports the shapes that all flows share, but no flow', () => {
  expectVerdicts([
    ['engine/review', from('../flows/transfers.ts'), true],
    ['engine/review', from('../flows/index.ts'), false],
    ['engine/review/inner', from('../../flows/hls/x.ts'), false],
  ]);
});

test('of the readers, draw imports only that of datapaths', () => {
  expectVerdicts([
    ['engine/draw', from('../front/dp/x.ts'), true],
    ['engine/draw/inner', from('../../front/dp/inner/x.ts'), true],
    ['engine/draw', from('../front/c/x.ts'), false],
    ['engine/draw', from('../front/behaviour.ts'), false],
  ]);
});

test('no layer of the engine reaches the machine or the screen', () => {
  const outside = ['node:fs', 'fs', 'node:fs/promises', 'node:child_process', 'node:sqlite', 'better-sqlite3'];
  outside.push('react', 'react-dom/client', 'electron', '../../../electron/cli/x.ts', '../../../renderer/x.ts');
  const rows = Object.keys(LAYERS).flatMap((layer) => [
    ...outside.map((source) => [`engine/${layer}/inner`, from(source), false]),
    [`engine/${layer}/inner`, "export const y = import('node:fs');\n", false],
    [`engine/${layer}/inner`, from('zod'), true],
  ]);
  expectVerdicts(rows);
});

test('only explore and energy call other flows', () => {
  expectVerdicts([
    ...foldersIn('engine/flows').map((flow) => ['engine/flows/new', from(`../${flow}/x.ts`), false]),
    ['engine/flows/datapath/hardware', from('../../hls/x.ts'), false],
    ['engine/flows/datapath/hardware', from('../x.ts'), true],
    ['engine/flows/explore', from('../hls/x.ts'), true],
    ['engine/flows/energy', from('../hls/x.ts'), true],
    ['engine/flows', from('./hls/x.ts'), true],
  ]);
});

test('a flow may use the layer named schedule, but not the flow of that name', () => {
  expectVerdicts([
    ['engine/flows/hls', from('../../schedule/x.ts'), true],
    ['engine/flows/hls', from('../schedule/x.ts'), false],
    ['engine/flows/hls/inner', from('../../../schedule/x.ts'), true],
    ['engine/flows/hls/inner', from('../../schedule/x.ts'), false],
  ]);
});

test('the renderer imports only types from electron/', () => {
  expectVerdicts([
    ['renderer/view', from('../../electron/host/x.ts'), false],
    ['renderer/view', from('electron'), false],
    ['renderer/view', "export { x } from '../../electron/host/x.ts';\n", false],
    ['renderer/view', "export const y = import('../../electron/host/x.ts');\n", false],
    ['renderer/view', "// A comment.\nimport type { X } from '../../electron/host/x.ts';\nexport type Y = X;\n", true],
    ['renderer/view', from('../../engine/base/x.ts'), true],
  ]);
});

test('source has no `any` and no non-null assertion', () => {
  expectVerdicts([
    ['engine/base', 'export const y: any = 1;\n', false],
    ['electron/cli', 'export const y = [1].at(0)!;\n', false],
    ['test', 'export const y = [1].at(0)!;\n', true],
  ]);
});
