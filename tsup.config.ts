import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { defineConfig, type Options } from 'tsup';

/** The packages that are bundled in, and where their licences lie. */
const INLINED = {
  '@assemblyscript/loader': ['assemblyscript/LICENSE', 'assemblyscript/NOTICE'],
  '@exodus/bytes': ['@exodus/bytes/LICENSE'],
};
/** Modules that other entries import as files of their own. Automatic splitting would make five, each slow to load. */
const SHARED: Record<string, string> = { 'src/search': 'search', 'src/dom/index': 'dom' };

const common: Options = {
  target: 'es2022',
  removeNodeProtocol: false,
  noExternal: Object.keys(INLINED),
};

const importShared: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'import-shared',
  setup(build) {
    const extension = build.initialOptions.outExtension?.['.js'];
    build.onResolve({ filter: /^\./ }, ({ path, importer }) => {
      const name = SHARED[relative('.', resolve(dirname(importer), path)).replaceAll('\\', '/')];
      return name ? { path: `./${name}${extension}`, external: true } : undefined;
    });
  },
};

function addAssets(): void {
  copyFileSync('build/core.wasm', 'dist/core.wasm');
  const notices = Object.entries(INLINED).flatMap(([name, files]) => [
    name,
    ...files.map((file) => readFileSync(`node_modules/${file}`, 'utf8')),
  ]);
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join('\n\n'));
}

const ENTRIES = {
  index: 'src/index.ts',
  stream: 'src/stream/index.ts',
  streamsearch: 'src/stream/streamsearch.ts',
  node: 'src/node/index.ts',
  dom: 'src/dom/index.ts',
  'find-bar': 'src/dom/find-bar.ts',
  textbook: 'src/textbook/index.ts',
};

export default defineConfig([
  {
    ...common,
    entry: { ...ENTRIES, search: 'src/search/index.ts' },
    format: ['esm', 'cjs'],
    platform: 'neutral',
    external: [/^node:/],
    esbuildPlugins: [importShared],
    splitting: false,
    // A default export, which only the streamsearch class is, becomes the value of `require`: in the code, and the types.
    footer: ({ format }) =>
      format === 'cjs' ? { js: 'if (module.exports.default) module.exports = module.exports.default;' } : {},
    cjsInterop: true,
    dts: { entry: ENTRIES },
    onSuccess: async () => addAssets(),
  },
  { ...common, entry: { main: 'src/cli/main.ts' }, outDir: 'dist/cli', format: 'esm', platform: 'node' },
]);
