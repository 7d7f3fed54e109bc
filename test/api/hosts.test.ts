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
  test.each(['a cat ', 'é cat ', 'я cat '])('a plain search of %j leaves RegExp.$1 alone', (period) => {
    const text = period.repeat(9000);
    /(mine)/.exec('all mine');
    for (const haystack of [text, Buffer.from(text)]) {
      count(haystack, 'cat', { backend });
      findAll(haystack, 'ёж', { backend });
      compileSet(['cat', 'dog'], { backend }).replaceAll(haystack, '*');
      compile('cat', { backend }).split(haystack);
    }
    const seen = [RegExp.$1, RegExp.input];
    expect(seen).toEqual(['mine', 'all mine']);
  });

  test.each([{}, { ignoreCase: true }, { wholeWord: true }])(
    "a search with %j does not depend on the caller's last match",
    (options) => {
      for (const text of ['я cat '.repeat(9000), `${'a cat '.repeat(9000)}я`]) {
        /^data:(.*?);base64,(.*)$/.exec(`data:text/plain;base64,${'A'.repeat(8e6)}`);
        expect(count(text, 'cat', { backend, ...options })).toBe(9000);
      }
    },
  );
});
