/**
 * Runs code that uses regular expressions, without a trace of that. A match overwrites `RegExp.$1` and its kin, which the
 * caller may be about to read, and keeps its whole input alive until the next one. There is no way to switch that off.
 * So the caller's last match is made again, by an expression that has the same groups.
 */
export function keepingRegExpState<Result>(work: () => Result): Result {
  // In Firefox these are undefined until the page's first match.
  const { input = '', lastMatch = '', leftContext = '', $1, $2, $3, $4, $5, $6, $7, $8, $9 } = RegExp;
  const result = work();
  if ((RegExp.input ?? '') === input && (RegExp.lastMatch ?? '') === lastMatch) return result;
  const start = leftContext.length;
  const groups = [$1, $2, $3, $4, $5, $6, $7, $8, $9];
  while (groups.length > 0 && !groups.at(-1)) groups.pop();
  const captures = groups.map((group) => {
    // Only a group inside a lookbehind lies before the match.
    const at = input.indexOf(group, start);
    const capture = `([^]{${group.length}})`;
    return at >= 0
      ? `(?=[^]{${at - start}}${capture})`
      : `(?<=(?=${capture})[^]{${start - input.lastIndexOf(group, start)}})`;
  });
  const again = new RegExp(`${captures.join('')}[^]{${lastMatch.length}}`, 'y');
  again.lastIndex = start;
  again.test(input);
  return result;
}
