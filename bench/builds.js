// The builds of kmp-wasm that are measured: this one, and with `--baseline`, another to compare it with.
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

async function load(folder) {
  const entry = (name) => import(pathToFileURL(join(folder, 'dist', `${name}.js`)));
  return {
    ...(await entry('index')),
    ...(await entry('stream')),
    ...(await entry('node')),
    StreamSearch: (await entry('streamsearch')).default,
    folder,
  };
}

export const current = await load(fileURLToPath(new URL('..', import.meta.url)));
export const baseline = process.env.BENCH_BASELINE && (await load(process.env.BENCH_BASELINE));

/** A contender that runs on kmp-wasm. `prepare` is given a build, and returns the function to time, if it has one. */
export function ours(prepare) {
  return { current: prepare(current), baseline: baseline && prepare(baseline) };
}

/** Makes a value once for each build, and returns a function that looks it up. */
export function perBuild(make) {
  const made = new Map();
  return (build) => made.get(build) ?? made.set(build, make(build)).get(build);
}

export function allocatedCopy(bytes, options) {
  return perBuild(({ allocate }) => {
    const copy = allocate(bytes.length, options);
    copy.set(bytes);
    return copy;
  });
}
