// The whole core, which is published as `kmp-wasm/core.wasm`. The library embeds its three parts one by one, so that a program
// bundles only those that it uses.

export * from './parts/folding';
export * from './parts/needle';
export * from './parts/set';
