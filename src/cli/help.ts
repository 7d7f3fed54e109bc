export const HELP = `Usage: kmp-wasm [options] NEEDLE [FILE...]
       kmp-wasm [options] -e NEEDLE... [FILE...]
       kmp-wasm --table PATTERN [--base 0|1]

Prints [file:]line:column:text for each exact match. With no FILE, or with -, reads standard input.

Needles
  -e, --needle NEEDLE   a needle; repeat it for several
  -f, --file FILE       needles from a file, one a line
  -i, --ignore-case     ignore case
      --hex             needles are bytes in hexadecimal, such as "de ad be ef"
      --encoding LABEL  the files' encoding: any WHATWG label; a byte-order mark overrides it

Matching
      --overlapping     report matches that overlap
      --align N         only matches at byte offsets that are multiples of N
  -m, --max-count N     stop after N matches in each file
      --start N         only matches that lie wholly in the bytes from --start
      --end N           up to, but not including, --end
      --threads N       use up to N threads on a large file, with -c or -b

Output
  -c, --count           print the number of matches; with several needles, needle:count for each
  -b, --byte-offset     print byte offsets only
      --json            print JSON Lines

Other
      --table PATTERN   print the pattern's partial-match, next and nextval tables
      --base 0|1        number those tables from 0 (the default) or from 1
  -h, --help            print this help
  -V, --version         print the version

The exit status is 0 if something matched, 1 if nothing did, and 2 after an error.
`;
