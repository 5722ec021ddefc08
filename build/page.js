// Builds the exported review's one script and one style sheet. The script goes inside an HTML file and can load
// nothing, so its workers are packed into it, and so are the licences of the packages in it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ROOT } from './root.js';

/** @type {import('esbuild').BuildOptions & {write: false, metafile: true}} */
const FOR_BROWSERS = {
  absWorkingDir: ROOT,
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2023',
  jsx: 'automatic',
  define: { 'process.env.NODE_ENV': '"production"' },
  legalComments: 'none',
  logLevel: 'error',
  outdir: 'page',
  metafile: true,
  write: false,
};

/**
 * @param {string[]} inputs is given the files that go into the workers
 * @returns {import('esbuild').Plugin}
 */
const packWorkers = (inputs) => ({
  name: 'pack-workers',
  setup(build) {
    build.onResolve({ filter: /\?(worker&)?url$/ }, async ({ path, resolveDir, kind }) => ({
      path: (await build.resolve(path.replace(/\?.*/, ''), { resolveDir, kind })).path,
      namespace: 'packed',
    }));
    build.onLoad({ filter: /./, namespace: 'packed' }, async ({ path }) => {
      const built = path.endsWith('.js')
        ? undefined
        : await build.esbuild.build({ ...FOR_BROWSERS, entryPoints: [path] });
      inputs.push(...Object.keys(built?.metafile.inputs ?? {}));
      const base64 = gzipSync(built?.outputFiles[0].contents ?? readFileSync(path)).toString('base64');
      const contents = `import { addWorker } from './renderer/page/workers.ts';
        let url;
        addWorker('${base64}', (made) => (url = made));
        export { url as default };`;
      return { contents, resolveDir: ROOT };
    });
  },
});

/**
 * Packages with the same text are named together.
 * @param {string[]} inputs
 */
function licences(inputs) {
  const names = inputs.flatMap(
    (path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path.replaceAll('\\', '/'))?.[1] ?? [],
  );
  /** @type {Map<string, string[]>} */
  const byText = new Map();
  for (const name of [...new Set(names)].sort()) {
    const folder = join(ROOT, 'node_modules', name);
    const { version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    const text = file ? readFileSync(join(folder, file), 'utf8').trim() : license;
    byText.set(text, [...(byText.get(text) ?? []), `${name} ${version}`]);
  }
  const notices = [...byText].map(([text, packages]) => `${packages.join(', ')}\n\n${text}`);
  const all = ['This script holds these packages, whose sources are on npmjs.com.', ...notices].join('\n\n\n');
  return all.replace(/\r/g, '').replace(/^/gm, '// ');
}

/** @returns {Promise<import('./targets.js').Built>} */
export async function buildPage() {
  const { build } = await import('esbuild');
  /** @type {string[]} */
  const inputs = [];
  const entryPoints = { page: 'renderer/page/main.tsx' };
  const { outputFiles, metafile } = await build({ ...FOR_BROWSERS, entryPoints, plugins: [packWorkers(inputs)] });
  inputs.push(...Object.keys(metafile.inputs));
  const used = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  /** @param {string} ending */
  const textOf = (ending) => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? '';
  // Either would lead an HTML parser to end the script elsewhere.
  const script = `${textOf('.js')}${licences(used)}\n`.replace(/<(?=!--|\/script)/gi, '\\x3C');
  return {
    files: [
      { name: 'page.js', contents: script },
      { name: 'page.css', contents: textOf('.css') },
    ],
    inputs: ['build/page.js', ...inputs.filter((path) => !path.startsWith('packed:'))],
  };
}
