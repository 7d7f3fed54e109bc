// npm run examples
import { fileURLToPath } from 'node:url';
import { context } from 'esbuild';

const folder = fileURLToPath(new URL('.', import.meta.url));

/** Serves this folder, bundling each page's script when it is asked for. Port 0 takes any free one. */
export async function serveExamples(port) {
  const bundler = await context({
    absWorkingDir: folder,
    entryPoints: ['find-bar/main.js', 'log/main.js', 'log-file/main.js', 'textbook/main.js'],
    outdir: 'bundled',
    bundle: true,
    format: 'esm',
    write: false,
  });
  const server = await bundler.serve({ servedir: folder, host: '127.0.0.1', port });
  return { url: `http://127.0.0.1:${server.port}`, close: () => bundler.dispose() };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { url } = await serveExamples(undefined);
  console.log(`The examples are at ${url}/`);
}
