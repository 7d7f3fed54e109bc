// Loads Node's own modules at the moment when they are needed.
//
// A static `import` loads a module whether or not this process will use it. It also reads every one of the module's
// exports, and some of those load further modules: importing `node:fs` alone takes 5 to 10 ms that way.

import Module from 'node:module';

/** `process.getBuiltinModule` came with Node 20.16. Any absolute path will do for `createRequire`, since no file is looked for. */
export const builtin: typeof process.getBuiltinModule =
  process.getBuiltinModule ?? Module.createRequire(process.execPath);
