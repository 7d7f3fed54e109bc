import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { countByIndexOf } from './measure.js';

/** A program whose output goes to a file, so that its lines can be counted after it has been timed. */
export function printing(output, program, args) {
  return {
    run() {
      const fd = openSync(output, 'w');
      spawnSync(program, args, { stdio: ['ignore', fd, 'inherit'] });
      closeSync(fd);
    },
    lineCount: () => countByIndexOf(readFileSync(output), 0x0a, 1),
  };
}
