// Classic worked examples, all 0-based.

/** Pattern, partial-match table, next, nextval. */
export const TABLES = [
  ['abab', '0 0 1 2', '-1 0 0 1', '-1 0 -1 0'],
  ['ABCDABD', '0 0 0 0 1 2 0', '-1 0 0 0 0 1 2', '-1 0 0 0 -1 0 2'],
  ['ABCDABCE', '0 0 0 0 1 2 3 0', '-1 0 0 0 0 1 2 3', '-1 0 0 0 -1 0 0 3'],
  ['DABCDABDE', '0 0 0 0 1 2 3 1 0', '-1 0 0 0 0 1 2 3 1', '-1 0 0 0 -1 0 0 3 1'],
  ['ababa', '0 0 1 2 3', '-1 0 0 1 2', '-1 0 -1 0 -1'],
  ['abcac', '0 0 0 1 0', '-1 0 0 0 1', '-1 0 0 -1 1'],
  ['abaabcaba', '0 0 1 1 2 0 1 2 3', '-1 0 0 1 1 2 0 1 2', '-1 0 -1 1 0 2 -1 0 -1'],
  ['aaaab', '0 1 2 3 0', '-1 0 1 2 3', '-1 -1 -1 -1 3'],
  ['bababb', '0 0 1 2 3 1', '-1 0 0 1 2 3', '-1 0 -1 0 -1 3'],
  ['abaababc', '0 0 1 1 2 3 2 0', '-1 0 0 1 1 2 3 2', '-1 0 -1 1 0 -1 3 2'],
  ['tyu', '0 0 0', '-1 0 0', '-1 0 0'],
  ['ccc', '0 1 2', '-1 0 1', '-1 -1 -1'],
  ['abac', '0 0 1 0', '-1 0 0 1', '-1 0 -1 1'],
  ['aaaaab', '0 1 2 3 4 0', '-1 0 1 2 3 4', '-1 -1 -1 -1 -1 4'],
  ['a', '0', '-1', '-1'],
];

/** Text, pattern, first match. */
export const FIRST_MATCHES = [
  ['BBC ABCDAB ABCDABCDABDE', 'ABCDABD', 15],
  ['ababcabcacbab', 'abcac', 5],
  ['aaabaaaaab', 'aaaab', 5],
  ['qwertyuiop', 'tyu', 4],
  ['aabbccdd', 'ccc', -1],
  ['aaaabababac', 'abac', 7],
  ['China Beijing', 'Beijing', 6],
  ['babababcbababababb', 'bababb', 12],
];

/** Text, pattern, align, overlapping matches. */
export const OVERLAPPING_MATCHES = [
  ['aabbcc', 'aa', 1, [0]],
  ['ababab', 'aba', 1, [0, 2]],
  ['abcdaabbab', 'ab', 2, [0, 8]],
  ['AbdcAbdcAbqAbdcAbdcAbp', 'AbdcAb', 2, [0, 4]],
  ['aabcdaabcdef', 'abcd', 2, [6]],
];
