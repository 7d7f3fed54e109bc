// Where WebKit fails to paint a highlight. The ranges are right, and no script can see what is painted, so this goes by the
// engine's name and by the page's styles. The browser tests check each case with a screenshot.

import { ELEMENT_NODE, elementsAround, flatChildren, type View } from '../flat-tree';
import type { Place } from '../match/place';
import { type Layer, layerOf } from '../page/block';
import { isSvg } from '../page/svg';
import { boxAround, isSkipped, styleOf } from './geometry';

export type HighlightFault =
  /** The text is not laid out. WebKit would paint the next text that is, and go on doing so after this is shown. */
  | 'concealed'
  /** The text cannot be selected. WebKit would paint the next text that can. */
  | 'misplaced'
  /** WebKit would paint nothing. */
  | 'unpainted';

const PLAIN_DISPLAYS = ['block', 'inline', 'inline-block', 'list-item', 'flow-root', 'table-cell', 'table-caption'];
const MATHML_NAMESPACE = 'http://www.w3.org/1998/Math/MathML';

export function isWebKit(view: View | null): boolean {
  return view?.navigator.vendor === 'Apple Computer, Inc.';
}

function isConcealed(node: Node): boolean {
  const inside = (around: Layer | undefined, element: Element): Layer | undefined => layerOf(element, 'flow', around);
  return elementsAround(node).reduceRight(inside, undefined)?.isConcealed === true;
}

function isBlockInFlow({ display, position, float }: CSSStyleDeclaration): boolean {
  const isInline = display === 'none' || display.startsWith('inline') || display.startsWith('ruby');
  return !isInline && position !== 'absolute' && position !== 'fixed' && float === 'none';
}

/** Whether text directly in an element is wrapped in an anonymous box, for which WebKit looks up no highlight's style. */
function wrapsText(element: Element): boolean {
  const { display, columnCount, columnWidth } = styleOf(element);
  if (isSvg(element) || element.namespaceURI === MATHML_NAMESPACE || !PLAIN_DISPLAYS.includes(display)) return true;
  if (display === 'inline') return false;
  if (element.matches('button, fieldset') || columnCount !== 'auto' || columnWidth !== 'auto') return true;
  const generated = ['::before', '::after'].map((pseudo) => styleOf(element, pseudo));
  return (
    generated.some((style) => style.content !== 'none' && style.content !== 'normal' && isBlockInFlow(style)) ||
    flatChildren(element.shadowRoot ?? element).some(
      (child) => child.nodeType === ELEMENT_NODE && isBlockInFlow(styleOf(child as Element)),
    )
  );
}

/** Judges places in text. It remembers what it has found out, so it serves one moment. */
export class HighlightFaults {
  private readonly wrapping = new Map<Element, boolean>();

  at({ pieces }: Place): HighlightFault | undefined {
    const ends = [...new Set(pieces.flatMap(({ startContainer, endContainer }) => [startContainer, endContainer]))];
    const boxes = ends.flatMap((node) => boxAround(node) ?? []);
    if (ends.some(isConcealed) || boxes.some(isSkipped)) return 'concealed';
    const isSelectable = (node: Node): boolean =>
      styleOf(elementsAround(node)[0]).getPropertyValue('-webkit-user-select') !== 'none';
    if (boxes.length > 0 && !ends.every(isSelectable)) return 'misplaced';
    for (const box of boxes) this.wrapping.set(box, this.wrapping.get(box) ?? wrapsText(box));
    return boxes.some((box) => this.wrapping.get(box)) ? 'unpainted' : undefined;
  }
}
