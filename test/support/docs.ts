import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './scratch';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The fenced blocks of the README and docs/ whose info string is `kind`, as [name, code]. */
export function examplesOf(kind) {
  return PAGES.flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(.+)\n([\s\S]*?)^```$/gm)]
      .filter(([, info]) => kind === undefined || info === kind)
      .map(([, info, code], index) => [`${page}, ${info} ${index + 1}`, code, info]),
  );
}

/** Turns each line `expression; // => value` into a call of `same(expression, value)`. */
export function withChecks(code) {
  return code.replace(/^(\s*)(.+); \/\/ => (.+)$/gm, '$1same($2, $3);');
}
