// What is built, and how. Each target gives the files of its folder in dist/, and the sources that went into them.
import { readdirSync, readFileSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { buildPage } from './page.js';
import { ROOT } from './root.js';

/** @typedef {{files: {name: string, contents: string | Uint8Array}[], inputs: string[]}} Built */

/** The first two find their binaries beside themselves. The last two are optional parts of `ws`. */
const EXTERNAL = ['@yowasp/clang', 'better-sqlite3', 'electron', 'bufferutil', 'utf-8-validate'];

/** @type {import('esbuild').BuildOptions} */
const AS_MODULE = {
  format: 'esm',
  // The CommonJS packages in the bundle require Node's own modules.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module';\nconst require = makeRequire(import.meta.url);",
  },
};

/**
 * A `vm.Script` cannot use `import()` without an experimental flag, so bin/run-bundle.js lends it one.
 * Awaiting a module that exports `then` gives whatever that function yields.
 * @type {import('esbuild').Plugin}
 */
const borrowImport = {
  name: 'borrow-import',
  setup(build) {
    build.onResolve({ filter: /^@yowasp\// }, ({ path, kind }) =>
      kind === 'dynamic-import' ? { path, namespace: 'borrowed' } : { errors: [{ text: 'Load it with import().' }] },
    );
    build.onLoad({ filter: /./, namespace: 'borrowed' }, ({ path }) => ({
      contents: `export const then = (resolve, reject) => importPackage(${JSON.stringify(path)}).then(resolve, reject);`,
    }));
  },
};

/**
 * ELK is larger than all the rest of the command, whose every start would have to read it. The grammar of DOT is
 * small, but its package brings an editor along.
 * @type {import('esbuild').Plugin}
 */
const largeApart = {
  name: 'large-apart',
  setup(build) {
    build.onResolve({ filter: /^elkjs\/lib\/elk\.bundled/ }, () => ({ path: './elk.cjs', external: true }));
    build.onResolve({ filter: /^@viz-js\/lang-dot$/ }, () => ({ path: './dot.cjs', external: true }));
  },
};

/** @type {import('esbuild').BuildOptions} */
const AS_SCRIPT = {
  format: 'cjs',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'bundleUrl' },
  plugins: [borrowImport, largeApart],
};

/**
 * One file, in which a module that is imported dynamically still runs only when it is asked for.
 * @param {string} entry
 * @param {string} name
 * @param {import('esbuild').BuildOptions} options
 * @returns {Promise<Built>}
 */
async function bundle(entry, name, options) {
  const { build } = await import('esbuild');
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: EXTERNAL,
    logLevel: 'warning',
    ...options,
    metafile: true,
    write: false,
  });
  // esbuild appends an import's attributes to its path.
  const inputs = Object.keys(metafile.inputs).map((path) => path.replace(/ with \{.*/, ''));
  return {
    files: [{ name, contents: outputFiles[0].contents }],
    inputs: inputs.filter((path) => !path.startsWith('borrowed:')),
  };
}

/**
 * @param {Built} built with `largeApart`
 * @returns {Promise<Built>}
 */
async function withLarge({ files, inputs }) {
  const elk = readFileSync(join(ROOT, 'node_modules/elkjs/lib/elk.bundled.js'));
  const dot = await bundle('node_modules/@viz-js/lang-dot/dist/index.js', 'dot.cjs', { format: 'cjs' });
  return { files: [{ name: 'elk.cjs', contents: elk }, ...dot.files, ...files], inputs };
}

/** @returns {Promise<Built>} */
async function buildRenderer() {
  // Whatever the caller's is: React reads it to choose its slow, checking build.
  process.env.NODE_ENV = 'production';
  const [{ build }, { default: react }] = await Promise.all([import('vite'), import('@vitejs/plugin-react')]);
  const root = join(ROOT, 'renderer');
  // All of the folder, since style sheets name files that are not modules.
  const inputs = readdirSync(root, { recursive: true, encoding: 'utf8' }).map((path) => join('renderer', path));
  /** @type {() => import('vite').Plugin} */
  const noteInputs = () => ({
    name: 'note-inputs',
    generateBundle() {
      for (const id of this.getModuleIds()) if (isAbsolute(id)) inputs.push(relative(ROOT, id.replace(/\?.*/, '')));
    },
  });
  const result = await build({
    root,
    base: './',
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    plugins: [react(), noteInputs()],
    worker: { format: 'iife', plugins: () => [noteInputs()] },
    build: {
      write: false,
      target: 'es2023',
      assetsInlineLimit: 0,
      modulePreload: { polyfill: false },
      reportCompressedSize: false,
      license: { fileName: 'licenses.md' },
    },
  });
  const outputs = [result].flat().flatMap((part) => ('output' in part ? part.output : []));
  const files = outputs.map((file) => ({
    name: file.fileName,
    contents: file.type === 'chunk' ? file.code : file.source,
  }));
  return { files, inputs: [...inputs, 'resources/icon.svg'] };
}

/** @type {Record<string, () => Promise<Built>>} */
export const TARGETS = {
  cli: () => bundle('electron/cli/main.ts', 'main.cjs', AS_SCRIPT).then(withLarge),
  worker: () => bundle('electron/host/worker.ts', 'worker.js', { ...AS_MODULE, plugins: [largeApart] }).then(withLarge),
  desktop: () => bundle('electron/main.ts', 'main.js', AS_MODULE),
  // A sandboxed preload is one CommonJS file, and has none of Node.
  preload: () => bundle('electron/preload.ts', 'preload.cjs', { format: 'cjs', platform: 'browser' }),
  renderer: buildRenderer,
  page: buildPage,
};
