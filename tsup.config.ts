import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig, type Options } from 'tsup';

type EsbuildPlugin = NonNullable<Options['esbuildPlugins']>[number];

const ENTRIES = {
  index: 'src/index.ts',
  stream: 'src/stream/index.ts',
  node: 'src/node/index.ts',
  dom: 'src/dom/index.ts',
  'find-bar': 'src/dom/find-bar/index.ts',
  textbook: 'src/textbook/index.ts',
};
const STREAMSEARCH = { streamsearch: 'src/stream/streamsearch.ts' };
/** Modules that hold state, and so must exist only once. Automatic splitting would make many files, each slow to load. */
const SHARED = { library: 'src/library.ts', dom: ENTRIES.dom };
/** What the command loads after it has started. */
const COMMAND_MODULES = { command: 'src/cli/command.ts', 'legacy-decoders': 'src/cli/legacy-decoders.ts' };
/** The packages that are bundled in, and where their licences lie. */
const INLINED = {
  '@assemblyscript/loader': ['assemblyscript/LICENSE', 'assemblyscript/NOTICE'],
  '@exodus/bytes': ['@exodus/bytes/LICENSE'],
};

/**
 * Leaves each import of one of these modules as an import of its built file. It goes by the file that an
 * import resolves to.
 */
function importBuilt(modules: Record<string, string>): EsbuildPlugin {
  const names = new Map(Object.entries(modules).map(([name, source]) => [resolve(source), name]));
  return {
    name: 'import-built',
    setup(build) {
      const extension = build.initialOptions.outExtension?.['.js'];
      build.onResolve({ filter: /./ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (kind === 'entry-point' || pluginData?.isResolving) return undefined;
        const resolved = await build.resolve(path, { kind, resolveDir, pluginData: { isResolving: true } });
        const name = names.get(resolved.path);
        return name ? { path: `./${name}${extension}`, external: true } : undefined;
      });
    },
  };
}

function replaceModule(ending: string, replacement: string): EsbuildPlugin {
  return {
    name: 'replace-module',
    setup: (build) => build.onResolve({ filter: new RegExp(`/${ending}$`) }, () => ({ path: resolve(replacement) })),
  };
}

function addAssets(): void {
  copyFileSync('build/core.wasm', 'dist/core.wasm');
  const notices = Object.entries(INLINED).flatMap(([name, files]) => [
    name,
    ...files.map((file) => readFileSync(`node_modules/${file}`, 'utf8')),
  ]);
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join('\n\n'));
}

const common: Options = {
  target: 'es2022',
  sourcemap: true,
  // The sources are packed once, beside dist/, and not again inside each map.
  esbuildOptions: (options) => Object.assign(options, { sourcesContent: false }),
  removeNodeProtocol: false,
  noExternal: Object.keys(INLINED),
};

const library: Options = {
  ...common,
  format: ['esm', 'cjs'],
  platform: 'neutral',
  external: [/^node:/],
  esbuildPlugins: [importBuilt(SHARED)],
  splitting: false,
  // It keeps names and lines, and puts the values of constants in their places.
  minifySyntax: true,
};

export default defineConfig([
  {
    ...library,
    entry: { ...ENTRIES, ...SHARED },
    dts: { entry: { ...ENTRIES, ...STREAMSEARCH } },
    // In the types, this makes streamsearch's default export the value of `require`.
    cjsInterop: true,
    onSuccess: async () => addAssets(),
  },
  {
    ...library,
    entry: STREAMSEARCH,
    // As with the package that it replaces, `require` gives the class itself.
    footer: ({ format }) => (format === 'cjs' ? { js: 'module.exports = module.exports.default;' } : {}),
  },
  {
    ...common,
    // The command starts sooner as CommonJS, which needs no module loader, and with only the code that it uses.
    entry: { main: 'src/cli/main.ts', worker: 'src/io/threads/worker.ts', ...COMMAND_MODULES },
    outDir: 'dist/cli',
    format: 'cjs',
    outExtension: () => ({ js: '.js' }),
    platform: 'node',
    minify: true,
    esbuildPlugins: [importBuilt(COMMAND_MODULES), replaceModule('generated/worker', 'src/cli/worker-source.ts')],
    esbuildOptions: (options) =>
      Object.assign(options, { sourcesContent: false, supported: { 'dynamic-import': false } }),
    onSuccess: async () => writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n'),
  },
]);
