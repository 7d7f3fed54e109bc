import { defineConfig } from 'tsup';

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    textbook: 'src/textbook/index.ts',
  },
  format: ['esm', 'cjs'],
  target: 'es2022',
  platform: 'neutral',
  splitting: true,
  dts: true,
  clean: true,
  noExternal: ['@assemblyscript/loader'],
  esbuildOptions(options) {
    // The loader's CommonJS build probes for AMD, which upsets some bundlers.
    options.alias = { '@assemblyscript/loader': './node_modules/@assemblyscript/loader/index.js' };
  },
});
