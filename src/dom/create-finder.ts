import { booleanOption, optionsOf, wrongType, wrongValue } from '../common/checks';
import { PageFinder } from './finder';
import { DOCUMENT_NODE, ELEMENT_NODE, FRAGMENT_NODE } from './flat-tree';
import type { Finder, FinderOptions, Root } from './types';

/**
 * Searches the rendered text under `root`, the whole document by default, without changing its nodes.
 * @param root An element, a shadow root or a document.
 * @returns A finder, which follows changes to the page until it is destroyed.
 * @throws {TypeError} where there is no document; a RangeError for an empty name or an invalid selector.
 * @example const finder = createFinder(article); await finder.find('owl'); finder.next();
 */
export function createFinder(root: Root = globalThis.document, options?: FinderOptions): Finder {
  const isDocument = root?.nodeType === DOCUMENT_NODE;
  const top = isDocument ? (root as Document).documentElement : (root as Element | ShadowRoot);
  const isRoot = top?.nodeType === ELEMENT_NODE || (top?.nodeType === FRAGMENT_NODE && 'host' in top);
  const view = isRoot ? top.ownerDocument.defaultView : null;
  if (!view) throw wrongType('root', 'an element, a shadow root or a document that is shown in a window', root);
  const { name = 'kmp', exclude, frames, fields } = optionsOf(options);
  if (typeof name !== 'string') throw wrongType('name', 'a string', name);
  if (name === '') throw wrongValue('name', 'a name for the highlights', name);
  if (exclude !== undefined && typeof exclude !== 'string') throw wrongType('exclude', 'a selector', exclude);
  try {
    if (exclude) view.document.documentElement.matches(exclude);
  } catch {
    throw wrongValue('exclude', 'a valid selector', exclude);
  }
  const scope = { view, exclude, frames: booleanOption(frames, 'frames'), fields: booleanOption(fields, 'fields') };
  return new PageFinder(top, scope, name);
}
