import { FIND_BAR_TAG } from '../flat-tree';
import { keepLineBreaks, keepWhiteSpace } from './text-folding';

/** How an element takes part in the text around it. */
export type Role =
  /** Not rendered: the text on both sides meets. */
  | 'absent'
  /** Rendered, but not searched: it parts the text on its two sides. */
  | 'opaque'
  | 'inline'
  | 'block'
  /** A ruby annotation: searched, but beside the text, not in it. */
  | 'aside';

export interface Rendering {
  readonly role: Role;
  readonly isVisible: boolean;
  readonly whiteSpace: 'collapse' | 'breaks' | 'keep';
  readonly isLayer: boolean;
}

/** Their children are not shown as text, whatever their computed style says. */
const OPAQUE_TAGS = new Set(
  `audio canvas embed iframe img input meter object progress select textarea video ${FIND_BAR_TAG}`.split(' '),
);
const ABSENT_TAGS = new Set(
  'script style noscript title desc metadata defs symbol clipPath mask marker pattern'.split(' '),
);
const INLINE_DISPLAYS = new Set(['inline', 'contents', 'ruby', 'ruby-base', 'ruby-base-container']);
const ABSENT: Rendering = { role: 'absent', isVisible: false, whiteSpace: 'collapse', isLayer: false };
const OPAQUE: Rendering = { ...ABSENT, role: 'opaque' };

export function isUntilFound(element: Element): boolean {
  return element.getAttribute('hidden')?.toLowerCase() === 'until-found';
}

export function isClosedDetails(element: Element): element is HTMLDetailsElement {
  return element.localName === 'details' && !element.hasAttribute('open');
}

function whiteSpaceOf(value: string): Rendering['whiteSpace'] {
  if (value === 'normal' || value === 'nowrap') return 'collapse';
  return value === 'pre-line' || value.startsWith('preserve-breaks') ? 'breaks' : 'keep';
}

export function renderingOf(element: Element, view: Window, exclude: string | undefined): Rendering {
  const tag = element.localName;
  if (ABSENT_TAGS.has(tag)) return ABSENT;
  const style = view.getComputedStyle(element);
  const { display } = style;
  const isHiddenUntilFound = element.hasAttribute('hidden') && isUntilFound(element);
  // An element outside the rendered tree has no computed style at all.
  if (display === '' || (display === 'none' && !isHiddenUntilFound)) return ABSENT;
  if (OPAQUE_TAGS.has(tag) || element.hasAttribute('inert') || (exclude && element.matches(exclude))) return OPAQUE;
  const isVisible = style.visibility === 'visible';
  const whiteSpace = whiteSpaceOf(style.whiteSpace);
  if (tag === 'rt' || display === 'ruby-text') return { role: 'aside', isVisible, whiteSpace, isLayer: false };
  if (INLINE_DISPLAYS.has(display) && tag !== 'svg') return { role: 'inline', isVisible, whiteSpace, isLayer: false };
  if (!isHiddenUntilFound && style.contentVisibility === 'hidden') return OPAQUE;
  const { position, overflowY } = style;
  const isLayer = position === 'fixed' || position === 'sticky' || overflowY === 'auto' || overflowY === 'scroll';
  return { role: 'block', isVisible, whiteSpace, isLayer };
}

export function isSameRendering(left: Rendering, right: Rendering): boolean {
  return (
    left.role === right.role &&
    left.isVisible === right.isVisible &&
    left.whiteSpace === right.whiteSpace &&
    left.isLayer === right.isLayer
  );
}

/** A text node's data with the white space that is not to collapse marked as such. The length stays the same. */
export function renderedText(data: string, { whiteSpace }: Rendering): string {
  if (whiteSpace === 'collapse') return data;
  return whiteSpace === 'breaks' ? keepLineBreaks(data) : keepWhiteSpace(data);
}
