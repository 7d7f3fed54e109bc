// The help text, and what to use in place of the flags of grep that the command lacks.

export const HELP = `Usage: kmp-wasm [options] NEEDLE [FILE...]
       kmp-wasm [options] -e NEEDLE... [FILE...]
       kmp-wasm --table PATTERN [--base 0|1]

Prints [file:]line:column:text for each exact match. With no FILE, or with -, reads standard input.
Gzip is unpacked. Where several needles match at one place, the longest takes the match and the count.

Needles
  -e, --needle NEEDLE   a needle; repeat it for several
  -f, --file FILE       needles from a file, one a line
  -i, --ignore-case     ignore case
  -w, --word-regexp     only whole words
      --fold            ignore case, accents, width, invisible characters and the amount of white space
      --skip-ansi       look past colour codes and a terminal's other escape sequences
      --hex             needles are bytes in hexadecimal, such as "de ad be ef"
      --encoding LABEL  the files' encoding: any WHATWG label; a byte-order mark overrides it
      --encoding none   search the bytes as they are, even after a byte-order mark

Matching
      --overlapping     report matches that overlap
      --align N         only matches at byte offsets that are multiples of N
  -m, --max-count N     stop after N matches in each file, or N lines with --lines
      --start N         only matches that lie wholly in the bytes from --start
      --end N           up to, but not including, --end
      --threads N       use up to N threads on a large file

Output
  -c, --count           print the number of matches; with several needles, needle:count for each
  -b, --byte-offset     print byte offsets only
      --lines           print each matching line once, whole, as grep does; with -c, count lines
  -l, --files-with-matches
                        print only the names of the files that match
  -q, --quiet           print nothing, and stop at the first match
      --json            print JSON Lines

With --lines
  -n, --line-number     number the lines
  -v, --invert-match    select the lines without a match
  -A, --after-context N, -B, --before-context N, -C, --context N
                        also print N lines after each, before it, or both
      --from-end        print the last line first, numbered -1; -m then takes the last ones
      --start, --end    only the lines that begin in that range

Other
      --table PATTERN   print the pattern's partial-match, next and nextval tables
      --base 0|1        number those tables from 0 (the default) or from 1
  -F, -a                change nothing: needles are always literal, and every file is searched
  -h, --help            print this help
  -V, --version         print the version

The exit status is 0 if something matched, 1 if nothing did, and 2 after an error.
`;

const ADVICE: readonly [flags: string, advice: string][] = [
  [
    '-E -G -P --extended-regexp --basic-regexp --perl-regexp',
    'needles are literal; give alternatives with -e, or use grep',
  ],
  [
    '-r -R -d -D --recursive --dereference-recursive --directories --devices',
    'use find DIR -type f -exec kmp-wasm NEEDLE {} +',
  ],
  ['-I --include --exclude --exclude-dir --exclude-from --binary-files', 'choose the files with find or the shell'],
  ['-x -L --line-regexp --files-without-match', 'use grep -F for that'],
  ['-z -Z --null-data --null', 'use --json, in which any name or text is safe'],
  ['-o --only-matching', 'each match already gets a line of its own; use -c to count them, or -b for their offsets'],
  [
    '-H --with-filename --no-filename --label',
    'files are named when there are several; use --json to have the name always',
  ],
  ['-s --no-messages', 'use 2>/dev/null'],
  ['--color --colour', 'a terminal gets colour; use NO_COLOR=1 to turn it off'],
  ['-T -U --initial-tab --binary --line-buffered --no-ignore-case', 'leave it out'],
  ['--regexp', 'use -e'],
  ['-y', 'use -i'],
  ['--silent', 'use -q'],
];

/** `flag` is spelled as on the command line. One such as `-3` is grep's short way to ask for context. */
export function adviceOnGrepFlag(flag: string): string | undefined {
  if (/^-\d$/.test(flag)) return 'use --lines -C NUMBER';
  return ADVICE.find(([flags]) => flags.split(' ').includes(flag))?.[1];
}
