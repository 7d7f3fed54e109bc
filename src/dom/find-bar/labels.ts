import { wrongType } from '../../common/checks';
import { elementsAround } from '../flat-tree';
import type { FindBarLabels } from './types';

const ENGLISH: FindBarLabels = {
  field: 'Find in page',
  placeholder: 'Find',
  previous: 'Previous match',
  next: 'Next match',
  close: 'Close',
  matchCase: 'Match case',
  matchDiacritics: 'Match diacritics',
  wholeWord: 'Whole word',
  matchCaseSymbol: 'Aa',
  matchDiacriticsSymbol: 'é',
  wholeWordSymbol: '“w”',
  stepping: 'Matches',
  options: 'Options',
  position: '{index} of {count}',
  count: (count) => (count === 1 ? '1 match' : `${count} matches`),
  noMatches: 'No matches',
  searching: 'Searching…',
  failed: 'Cannot search',
};

const SIMPLIFIED_CHINESE: FindBarLabels = {
  ...ENGLISH,
  field: '在页面中查找',
  placeholder: '查找',
  previous: '上一个匹配项',
  next: '下一个匹配项',
  close: '关闭',
  matchCase: '区分大小写',
  matchDiacritics: '区分变音符号',
  wholeWord: '全词匹配',
  wholeWordSymbol: '词',
  stepping: '匹配项',
  options: '选项',
  position: '第 {index} 项，共 {count} 项',
  count: '共 {count} 项',
  noMatches: '无匹配项',
  searching: '正在查找…',
  failed: '无法查找',
};

const TRADITIONAL_CHINESE: FindBarLabels = {
  ...ENGLISH,
  field: '在頁面中尋找',
  placeholder: '尋找',
  previous: '上一個相符項目',
  next: '下一個相符項目',
  close: '關閉',
  matchCase: '區分大小寫',
  matchDiacritics: '區分變音符號',
  wholeWord: '全字相符',
  wholeWordSymbol: '詞',
  stepping: '相符項目',
  options: '選項',
  position: '第 {index} 項，共 {count} 項',
  count: '共 {count} 項',
  noMatches: '沒有相符項目',
  searching: '正在尋找…',
  failed: '無法尋找',
};

/** The built-in labels for the nearest `lang`. */
export function builtInLabels(bar: Element): FindBarLabels {
  const holder = elementsAround(bar).find((element) => element.hasAttribute('lang'));
  const [language, ...subtags] = (holder?.getAttribute('lang') ?? '').toLowerCase().split('-');
  if (language !== 'zh') return ENGLISH;
  const isTraditional = !subtags.includes('hans') && subtags.some((tag) => ['hant', 'tw', 'hk', 'mo'].includes(tag));
  return isTraditional ? TRADITIONAL_CHINESE : SIMPLIFIED_CHINESE;
}

/** Copies the labels that are known and given. */
export function checkedLabels(given: unknown): Partial<FindBarLabels> {
  if (given === undefined || given === null) return {};
  if (typeof given !== 'object') throw wrongType('labels', 'an object', given);
  const entries = Object.entries(given).filter(([name, label]) => Object.hasOwn(ENGLISH, name) && label !== undefined);
  for (const [name, label] of entries) {
    const takesFunction = name === 'position' || name === 'count';
    if (typeof label !== 'string' && !(takesFunction && typeof label === 'function'))
      throw wrongType(`labels.${name}`, takesFunction ? 'a string or a function' : 'a string', label);
  }
  return Object.fromEntries(entries);
}

/** `index` is -1 if no match is current. */
export function describeMatches(labels: FindBarLabels, index: number, count: number): string {
  const fill = (label: string): string => label.replaceAll('{index}', `${index + 1}`).replaceAll('{count}', `${count}`);
  if (count === 0) return labels.noMatches;
  if (index < 0) return typeof labels.count === 'string' ? fill(labels.count) : labels.count(count);
  return typeof labels.position === 'string' ? fill(labels.position) : labels.position(index + 1, count);
}
