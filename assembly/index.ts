// The whole core, which is published as core.wasm. The library embeds it as two modules that share a memory, so that a
// bundler can leave the second out of a program that only searches for needles.

export * from './basics';
export * from './extras';
