// Stands in for generated/worker.ts in the command. The library has to embed the worker's program, since it may be
// bundled. The command knows where its files are, and so need not parse the program at every start.

export const WORKER_SOURCE: string = `require(${JSON.stringify(`${__dirname}/worker.js`)})`;
