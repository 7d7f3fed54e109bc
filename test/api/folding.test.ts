import { describe, expect, test } from 'vitest';
import { compile, compileSet, count, createFolding, includes, indexOf, lastIndexOf } from '../../src/index';
import { searchStream } from '../../src/stream/index';
import { collect, cut, randomText, seeded, textOf } from '../support/data';
import { oracleFold } from '../support/folding-oracle';
import { BACKENDS, encodeText } from '../support/oracle';

const WHOLE = { wholeWord: true };
const folding = createFolding();

/** The text with each match in brackets, the needles, the folding's options if there is one, and the set's. */
const CASES = [
  ['to [İstanbul]', ['istanbul'], {}],
  ['[Rene\u0301e] or [RENÉE]', ['renee'], {}],
  ['[scho\u0308n], schon', ['schön'], { matchDiacritics: true }],
  ['[Fuß]', ['fuss'], {}],
  ['Fuß', ['s', 'fus'], {}],
  ['[ｓｐａｍ], [sp\u200dam], [späm], spammer', ['spam'], {}, WHOLE],
  ['[s.p.a.m]. ok', ['spam'], { skip: '.' }, WHOLE],
  ['his pamphlet, his pam', ['spam'], { skip: ' ' }, WHOLE],
  ['去 [赌，场]', ['赌场'], { skip: /[\p{P}\s]/gu }],
  ['[賭场]', ['赌场'], { map: { 賭: '赌' } }],
  ['[a  b], [a\r\nb], [a\u00a0b], ab', ['a\nb'], {}],
  ['a  b, [a b]', ['a b'], { matchWhiteSpace: true }],
  ['Key [KEY]', ['KEY'], { matchCase: true }],
  ['gl@ss [b!t]! [@ss]', ['ass', 'bit'], { map: { '@': 'a', '!': 'i' } }, WHOLE],
  ['ma [mã]', ['mã'], { matchDiacritics: true }, WHOLE],
  ['[don’t]', ["don't"], {}],
  ['[твой] твои', ['твой'], {}],
  ['[ｶﾞｽ] かす', ['がす'], {}],
  ['[👍🏽] [👍]', ['👍'], {}],
  ['👍🏽 [👍]', ['👍'], { matchDiacritics: true }],
  ['[Müller], [Mu\u0308LLER], [Mueller], Muller, Butter', ['mueller', 'buetter'], { map: { ü: 'ue' } }],
  ['[Ü] ü', ['ue'], { map: { Ü: 'ue' }, matchCase: true }],
  ['[ſree], sree, [ßad], ssad', ['free', 'bad'], { map: { ſ: 'f', ß: 'b' } }],
  ['[c０ld] [cöld] [ca$\u0336h] [it’s]', ['cold', 'cash', 'itxs'], { map: { 0: 'o', $: 's', '‘': 'x' } }],
  ['[1914–1918], [−5], [‒5], —5, [«oui»] [‹a›]', ['1914-1918', '-5', '"oui"', "'a'"], {}],
  ['[مدرسة] [على] [کتاب] [٢٠٢٤]', ['مدرسه', 'علي', 'كتاب', '2024'], {}],
  ['[ґанок] [Þing] [क़लम] [coŀlegi] [1\ufe0f\u20e3]', ['ганок', 'thing', 'कलम', 'collegi', '1'], {}],
  ['ґ [Ґ] г', ['Г'], { matchCase: true }],
  ['ґ ٢ क़', ['г', '2', 'क'], { matchDiacritics: true }],
  ['a ≠ b, =\u0338, [=\u0301]', ['='], {}],
  ['[किताब]ें, [ที]่, [ខ]្ម', ['किताब', 'ที', 'ខ'], {}],
  ['किताबें [किताब] ที่', ['किताब', 'ที', 'कि', 'किताबे'], {}, WHOLE],
  ['कि [ि]', ['ि'], {}],
  ['[কো] [ক\u09c7\u09be]', ['কো', 'কে'], {}],
  ['[ป\u0e48\u0e39]', ['ป\u0e39\u0e48'], {}],
  ['[किताबें]', ['कतब'], { skip: /\p{M}/u }, WHOLE],
  ['año, [ano], [anó], [ANO]', ['ano'], { locale: 'es' }],
  ['[IRMAK], [İzmir], [ırmak], irmak, Izmir', ['ırmak', 'izmir'], { locale: 'tr' }],
  ['här, [har], [idé]', ['har', 'ide'], { locale: 'sv' }],
  ['[cấp] cap', ['câp'], { locale: 'vi' }],
  ['ґ [علی]', ['г', 'علي'], { locale: 'uk' }],
  ['[año]', ['ano'], { locale: 'qaa' }],
  ['[cat], [Cat]s, sCAT', ['cat'], undefined, { atWordStart: true, ignoreCase: true }],
  ['[cat], Cats, s[CAT]', ['cat'], undefined, { atWordEnd: true, ignoreCase: true }],
  ['[cat], cats, scat', ['cat', 'dog'], undefined, { atWordStart: true, atWordEnd: true }],
  ['[학교]에서 대학교', ['학교'], {}, { atWordStart: true }],
  ['🇦🇫🇷🇺 [🇫🇷]', ['🇫🇷'], {}],
  ['x..y', ['..', '\u00ad'], { skip: '.' }],
  ['son-in-law, [law]', ['law'], undefined, { ...WHOLE, wordCharacters: '-' }],
  ['_[it]_', ['it'], undefined, { ...WHOLE, nonWordCharacters: '_' }],
  ['ﾕｰｻﾞｰ[ID]', ['ID'], undefined, WHOLE],
  ['sea horse fly, [horse]', ['horse', 'fly'], undefined, { exceptions: ['sea horse', 'horse fly'] }],
  ['鸡蛋和[鸡]', ['鸡'], undefined, { exceptions: ['鸡蛋'] }],
  ['SEA\n hörse, a [hörse]', ['horse'], {}, { exceptions: ['sea horse'] }],
];

describe.each(BACKENDS)('%s', (backend) => {
  test.each(CASES)('%s', (marked, needles, rules, options = {}) => {
    const text = marked.replace(/[[\]]/g, '');
    const set = compileSet(needles, { ...options, backend, folding: rules && createFolding(rules) });
    const mark = (match) => `[${textOf(match)}]`;
    expect(set.replaceAll(text, mark)).toBe(marked);
    expect(textOf(set.replaceAll(Buffer.from(text), mark))).toBe(marked);
    const replacer = set.replacer(mark);
    expect(
      cut(text, [1])
        .map((unit) => replacer.push(unit))
        .join('') + replacer.end(),
    ).toBe(marked);
  });

  test('every character below U+10000 folds as the oracle has it, when first met and afterwards', () => {
    const characters = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));
    const text = `${characters.filter((each) => each.isWellFormed()).join('')}x`;
    const options = { backend, folding: createFolding() };
    for (const encoding of ['utf8', 'utf16be']) {
      const matcher = compile(text.slice(0, 40_000), { ...options, encoding });
      expect([...matcher.findAll(encodeText(text.repeat(2), encoding))]).toEqual([
        0,
        encodeText(text, encoding).length,
      ]);
    }
    expect(options.folding.apply(text)).toBe(oracleFold(text, {}).join(''));
  });

  test('among ASCII, an accented letter is read by its encoding at every place in a vector', () => {
    // In UTF-8 these are é, an overlong e, and half of é. In Latin-1 the first is Ã and ©.
    const words = ['caf\xc3\xa9', 'caf\xc1\xa5', 'caf\xc3'];
    for (let indent = 0; indent < 34; indent++) {
      const bytes = Buffer.from(`${'x'.repeat(indent)} ${words.join(' ')} ${words.join(' ')}`, 'latin1');
      const spans = (needle, text, encoding) =>
        [...compileSet([needle], { backend, folding, encoding }).matches(text)].map(({ start, end }) => [
          start - indent,
          end - indent,
        ]);
      expect(`${spans('cafe', bytes, 'utf8')}`).toBe('1,6,18,23');
      expect(`${spans('cafa©', bytes, 'latin1')}`).toBe('1,6,18,23');
      expect(`${spans('cafe', bytes, 'latin1')}`).toBe('');
      expect(`${spans('cafe', bytes.toString())}`).toBe('1,5,17,21');
    }
  });

  test('searches take turns, with more foldings than have space for their tables', () => {
    const text = 'Ünï  cödé x '.repeat(9000);
    const searches = Array.from({ length: 12 }, (_, index) =>
      compile(`uni code ${index % 10}`, { backend, folding: createFolding({ map: { x: `${index % 10}` } }) }).matches(
        text,
      ),
    );
    for (let match = 0; match < 9000; match++) {
      if (!searches.every((search) => search.next().value === match * 12)) expect.unreachable(`match ${match}`);
    }
    const inner = () => `${count('é e', 'E', { folding, backend })}`;
    expect(compile('code', { folding, backend }).replaceAll(text, inner)).toBe('Ünï  2 x '.repeat(9000));
  });

  test.each(['\u0301', '\u200d', '\u00ad', '.', ' ', '\u{e0041}'])('a flood of %j inside a match', async (filler) => {
    const options = { backend, folding: createFolding({ skip: '. ' }), wholeWord: true };
    const text = `x, sc${filler.repeat(400_000)}am!`;
    expect([...compileSet(['scam', 'y'], options).matches(text)]).toEqual([
      { needle: 0, start: 3, end: text.length - 1 },
    ]);
    expect([lastIndexOf(text, 'scam', options), indexOf(text, 'scam', { ...options, start: 4 })]).toEqual([3, -1]);
    expect(await collect(searchStream(cut(Buffer.from(text), [997]), 'scam', options))).toEqual([3]);
  });

  test.each([undefined, folding])('a thousand needles and exceptions that overlap', (given) => {
    const runs = Array.from({ length: 1000 }, (_, index) => 'a'.repeat(index + 1));
    const text = 'a'.repeat(200_000);
    expect(compileSet(['aa', 'b'], { backend, folding: given, exceptions: runs }).count(`${text}b`)).toBe(1);
    expect(compileSet(runs, { backend, folding: given, exceptions: ['b'] }).count(text)).toBe(200);
  });
});

test('a lone surrogate matches itself in a string, and nothing in bytes', () => {
  expect(folding.apply('É\ud800𝐀\udc00')).toBe('e\ud800a\udc00');
  expect([
    count('\ud800 \ufffd 😀', '\ud800', { folding }),
    count(Buffer.of(0xed, 0xa0, 0x80), '\ud800', { folding }),
  ]).toEqual([1, 0]);
  expect(includes(Buffer.from('a\xffb', 'latin1'), 'ab', { folding })).toBe(false);
});

test('a loop of indexOf finds what findAll does', () => {
  const text = randomText(seeded(27), ['a', 'Á', '\u0301', ' ', '\n', 'ß', '🇫', '😀', '\u200d'], 30_000);
  const matcher = compile(' a', { folding });
  const starts = [];
  for (let at = matcher.indexOf(text); at >= 0; at = matcher.indexOf(text, at + 1)) starts.push(at);
  expect(starts.length).toBeGreaterThan(500);
  expect(starts).toEqual([...matcher.findAll(text)]);
});

test('a value of map may have 32 characters, however many code units those take', () => {
  for (const character of ['😀', 'ß', 'ﷺ', 'कि', '👩\u200d👧']) {
    const value = character.repeat(32);
    expect(createFolding({ map: { a: value } }).apply('a'.repeat(999))).toBe(folding.apply(value).repeat(999));
    expect(() => createFolding({ map: { a: value + character } })).toThrow('at most 32 characters');
  }
  const swelling = createFolding({ map: { '\u302a': `a${'\u{1d165}'.repeat(30)}`.repeat(32) } });
  expect(() => swelling.apply(`a${'\u302a'.repeat(30)}`)).toThrow('64 KiB at most of one character');
});

test.each([
  ['a space that is dropped after one far back', `zzzzzzzz a ${'\u00ad'.repeat(20)} b`, ' b', []],
  ['an exception that begins far back', `zzzzzzzz a${'\u00ad'.repeat(20)}xyz${'\u00ad'.repeat(20)}b`, 'b', ['axyzb']],
])('a search from the middle knows of %s', (_, source, needle, exceptions) => {
  const set = compileSet([needle], { folding, exceptions });
  for (const text of [source, Buffer.from(source)]) {
    const whole = [...set.findAll(text).starts];
    for (let start = 0; start <= text.length; start++)
      expect([...set.findAll(text, { start }).starts]).toEqual(whole.filter((offset) => offset >= start));
  }
});

test('a hit that waits for a long exception costs each later push nothing', () => {
  const length = 200_000;
  const scanner = compileSet(['a', 'b'.repeat(length)], { exceptions: [`${'a'.repeat(length)}c`] }).scanner();
  let found = 0;
  for (let pushed = 0; pushed < length + 9; pushed++) found += scanner.push('a').starts.length;
  expect([found, scanner.settled, scanner.end('c').starts.length]).toEqual([9, 9, 0]);
});

test('a replacer holds back 64 MiB at most', () => {
  const replacer = compile('a b', { folding }).replacer('');
  const spaces = Buffer.alloc(1 << 20, ' ');
  replacer.push(Buffer.from('a'));
  expect(() => Array.from({ length: 65 }, () => replacer.push(spaces))).toThrow(/holds back 64 MiB at most/);
});

test.each([
  [() => compile(Buffer.from('a'), { folding }), TypeError, /needle must be a string with a folding/],
  [() => compileSet(['a'], { folding, exceptions: ['ab', 1] }), TypeError, /exceptions\[1\] must be a string/],
  [() => count('a', 'a', { folding, align: 2 }), RangeError, /align must be 1 with a folding/],
  [() => compile('a', { ignoreCase: true, folding: createFolding({ matchCase: true }) }), RangeError, /ignoreCase/],
  [() => compile('a').count('a', { folding }), RangeError, /folding must be set when compiling/],
  [() => compile('a', { wordCharacters: '-_', nonWordCharacters: '_' }), RangeError, /only one of/],
  [() => createFolding({ map: { ab: 's' } }), RangeError, /must be one character/],
  [() => createFolding({ map: { '': 's' } }), RangeError, /must be one character/],
  [() => createFolding({ locale: 'en_US' }), RangeError, /locale must be a language tag.*en_US/],
  [() => createFolding({ map: { a: 1 } }), TypeError, /map\["a"\] must be a string/],
  [() => createFolding({ map: { a: 'b'.repeat(33) } }), RangeError, /at most 32/],
  [() => createFolding({ map: new Map() }), TypeError, /plain object/],
  [() => createFolding({ skip: ['.'] }), TypeError, /a string or a RegExp/],
  [() => createFolding({ matchCase: 'yes' }), TypeError, /matchCase/],
  [() => folding.apply(5), TypeError, /text must be a string/],
])('%s', (call, type, message) => {
  expect(call).toThrow(type);
  expect(call).toThrow(message);
});
