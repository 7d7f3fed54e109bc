// What to use in place of the flags of grep that the command lacks.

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
  ['-v -x -L --invert-match --line-regexp --files-without-match', 'use grep -F for that'],
  ['-A -B -C --after-context --before-context --context', 'use grep -F for lines of context'],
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
  const spelling = /^-\d$/.test(flag) ? '-C' : flag;
  return ADVICE.find(([flags]) => flags.split(' ').includes(spelling))?.[1];
}
