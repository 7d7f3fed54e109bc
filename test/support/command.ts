import { spawnSync } from 'node:child_process';
import { COMMAND } from './scratch';

/** Ways to run the built command in a folder. */
export function commandIn(folder) {
  const resultOf = (program, args, input = '') => {
    const env = { ...process.env, NODE: process.execPath, COMMAND };
    const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, input, env, maxBuffer: 1 << 28 });
    return { status, out: `${stdout}`, err: `${stderr}` };
  };
  const kmp = (args, input) => resultOf(process.execPath, [COMMAND, ...args], input);
  return {
    kmp,
    out: (args, input) => kmp(args, input).out,
    /** Runs a line of bash, in which `kmp` is the command. */
    shell: (line) => resultOf('bash', ['-c', `kmp() { "$NODE" "$COMMAND" "$@"; }; ${line}`]),
  };
}

export const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
