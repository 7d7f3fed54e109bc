// The library agrees with its host about arguments, and leaves the host's state alone.

import { describe, expect, test } from 'vitest';
import { compile, compileSet, count, findAll, includes, indexOf, lastIndexOf } from '../../src/index';
import { BACKENDS } from '../support/oracle';

test.each([['abab'], [Buffer.from('abab')]])(
  "a null offset means what it does to the haystack's method: %s",
  (haystack) => {
    for (const needle of ['a', 'b', '']) {
      expect([indexOf, lastIndexOf, includes].map((search) => search(haystack, needle, null))).toEqual(
        ['indexOf', 'lastIndexOf', 'includes'].map((method) => haystack[method](needle, null)),
      );
    }
  },
);

test.each(['utf-8', 'UTF8', 'utf-16le', 'UTF-16LE', 'ucs2', 'ucs-2', 'binary', 'Latin1', 'ascii'])(
  'encoding takes the spelling %s, as Node does',
  (encoding) => {
    const bytes = Buffer.from('un café', encoding);
    expect(indexOf(bytes, 'é', { encoding })).toBe(bytes.indexOf('é', 0, encoding));
  },
);

describe.each(BACKENDS)('%s', (backend) => {
  test.each([{}, { ignoreCase: true }, { wholeWord: true }])('RegExp.$1 outlasts a search with %j', (options) => {
    const text = 'я ёж cat '.repeat(9000);
    /(mine)/.exec('all mine');
    for (const haystack of [text, Buffer.from(text)]) {
      count(haystack, 'cat', { backend, ...options });
      findAll(haystack, 'ёж', { backend, ...options });
      compileSet(['cat', 'я'], { backend, ...options }).replaceAll(haystack, '*');
      compile('cat', { backend, ...options }).split(haystack);
    }
    const seen = [RegExp.$1, RegExp.input];
    expect(seen).toEqual(['mine', 'all mine']);
  });
});
