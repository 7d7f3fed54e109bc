// Reads from an element's tag, attributes and computed style how it takes part in the page's text.

import { FIND_BAR_TAG, STAND_IN_TAG, type View } from '../flat-tree';
import { type List, listAt } from '../list/list';
import { modalWithin } from './modals';

export type Role =
  /** Not rendered: the text on both sides meets. */
  | 'absent'
  /** Rendered, but not searched: it parts the text on its two sides. */
  | 'opaque'
  | 'inline'
  | 'block'
  /** A ruby annotation: searched, but beside the text, not in it. */
  | 'aside'
  /** A text field, whose value is searched. */
  | 'field'
  /** A frame, whose document is searched. */
  | 'frame'
  /** The element of a `searchableList`, whose rows are searched in place of its content. */
  | 'list';

/** How a block moves when the page scrolls. */
export type Placement =
  /** With the text around it. */
  | 'flow'
  | 'fixed'
  | 'sticky'
  /** With the text around it, but it shows only what fits in its box, and may scroll that. */
  | 'clipping';

export interface Rendering {
  readonly role: Role;
  readonly isVisible: boolean;
  readonly whiteSpace: 'collapse' | 'breaks' | 'keep';
  readonly textTransform: string;
  readonly placement: Placement;
  /** What it shows in place of its children: a field's value, the part of a frame that is searched, or a shadow root. */
  readonly content: string | Element | ShadowRoot | null;
  readonly list?: List;
}

/** What to search. */
export interface Scope {
  readonly view: View;
  readonly exclude: string | undefined;
  readonly frames: boolean;
  readonly fields: boolean;
}

function setOf(words: string): Set<string> {
  return new Set(words.split(' '));
}

/** Their children are not shown as text, whatever their computed style says. */
const OPAQUE_TAGS = setOf(
  `audio canvas embed frame iframe img input meter object progress select textarea video ${FIND_BAR_TAG} ${STAND_IN_TAG}`,
);
const ABSENT_TAGS = setOf('script style noscript title desc metadata defs symbol clipPath mask marker pattern');
/** They break the text whatever their `display`. */
const BLOCK_TAGS = setOf('svg details summary');
const INLINE_DISPLAYS = setOf('inline contents ruby ruby-base ruby-base-container');
const TEXT_INPUT_TYPES = setOf('text search url tel email');

const ABSENT: Rendering = {
  role: 'absent',
  isVisible: false,
  whiteSpace: 'collapse',
  textTransform: 'none',
  placement: 'flow',
  content: null,
};
const OPAQUE: Rendering = { ...ABSENT, role: 'opaque' };

export function isUntilFound(element: Element): boolean {
  return element.getAttribute('hidden')?.toLowerCase() === 'until-found';
}

export function isClosedDetails(element: Element): boolean {
  return element.localName === 'details' && !element.hasAttribute('open');
}

/** Whether no change of style could make the element's text searchable. */
export function isNeverSearched({ localName }: Element, { frames, fields }: Scope): boolean {
  if (localName === 'iframe' || localName === 'frame') return !frames;
  if (localName === 'input' || localName === 'textarea') return !fields;
  return ABSENT_TAGS.has(localName) || OPAQUE_TAGS.has(localName);
}

function whiteSpaceOf(value: string): Rendering['whiteSpace'] {
  if (value === 'normal' || value === 'nowrap') return 'collapse';
  return value === 'pre-line' || value.startsWith('preserve-breaks') ? 'breaks' : 'keep';
}

/** Whether the style is one of those that leave text to screen readers alone, by clipping all of it away. */
function isClippedAway(style: CSSStyleDeclaration): boolean {
  const [top, right, bottom, left] = style.clip.slice('rect('.length).split(/,? /).map(Number.parseFloat);
  if (right - left <= 1 || bottom - top <= 1) return true;
  if (Number(/^inset\(([\d.]+)%\)$/.exec(style.clipPath)?.[1]) >= 50) return true;
  // The size comes last, since reading it makes the browser lay out the page.
  const isTiny = (size: string): boolean => size.endsWith('px') && Number.parseFloat(size) <= 1;
  return (style.overflowX === 'hidden' || style.overflowX === 'clip') && isTiny(style.width) && isTiny(style.height);
}

/** `content-visibility: hidden` does nothing to a table's row. Browsers differ on the table and its cells, so they are asked. */
function hidesContent(element: Element, display: string): boolean {
  // biome-ignore lint/performance/useDomNodeTextContent: only this text leaves out what is not drawn
  return !display.includes('table') || display === 'table-caption' || !(element as HTMLElement).innerText;
}

function placementOf(tag: string, position: string, overflowY: string, contentVisibility: string): Placement {
  if (position === 'fixed' || position === 'sticky') return position;
  // Their overflow is the viewport's.
  if (tag === 'html' || tag === 'body') return 'flow';
  return overflowY === 'auto' || overflowY === 'scroll' || contentVisibility === 'auto' ? 'clipping' : 'flow';
}

/** A password stays one while a "show" button has made its type `text`, and so does a field that CSS masks. */
function isPlainTextField(field: HTMLInputElement, style: CSSStyleDeclaration): boolean {
  const masking = style.getPropertyValue('-webkit-text-security');
  return (
    (field.localName === 'textarea' || TEXT_INPUT_TYPES.has(field.type)) &&
    !field.getAttribute('autocomplete')?.toLowerCase().includes('password') &&
    (masking === '' || masking === 'none')
  );
}

function renderingOfFieldOrFrame(element: Element, style: CSSStyleDeclaration, { exclude }: Scope): Rendering {
  const shown = { ...ABSENT, isVisible: true, placement: 'clipping' } as const;
  if (element.localName.endsWith('frame')) {
    // A frame of another origin has no `contentDocument`.
    const top = (element as HTMLIFrameElement).contentDocument?.documentElement;
    return { ...shown, role: 'frame', content: top ? (modalWithin(top, exclude) ?? top) : null };
  }
  const field = element as HTMLInputElement;
  return isPlainTextField(field, style) && typeof field.value === 'string'
    ? { ...shown, role: 'field', whiteSpace: 'keep', content: field.value }
    : OPAQUE;
}

export function renderingOf(element: Element, scope: Scope): Rendering {
  const tag = element.localName;
  if (ABSENT_TAGS.has(tag)) return ABSENT;
  const style: CSSStyleDeclaration & { interactivity?: string } = scope.view.getComputedStyle(element);
  const { display } = style;
  const hasAttributes = element.hasAttributes();
  const isHiddenUntilFound = hasAttributes && isUntilFound(element);
  // A browser that does not know `until-found` hides the element as it does for any `hidden`.
  if (display === 'none' && !(isHiddenUntilFound && !('onbeforematch' in element))) return ABSENT;
  // An element outside the rendered tree has no computed style at all.
  if (display === '') return ABSENT;
  const isInline = INLINE_DISPLAYS.has(display) && !BLOCK_TAGS.has(tag);
  const position = isInline ? 'static' : style.position;
  if ((position === 'absolute' || position === 'fixed') && isClippedAway(style)) return ABSENT;
  const isInert = (hasAttributes && element.hasAttribute('inert')) || style.interactivity === 'inert';
  if (isInert || (scope.exclude && element.matches(scope.exclude))) return OPAQUE;
  const isVisible = style.visibility === 'visible';
  const list = listAt(element);
  if (list) return isVisible ? { ...ABSENT, role: 'list', isVisible, list } : OPAQUE;
  if (OPAQUE_TAGS.has(tag)) {
    return isVisible && !isNeverSearched(element, scope) ? renderingOfFieldOrFrame(element, style, scope) : OPAQUE;
  }

  let role: Role = 'block';
  let placement: Placement = 'flow';
  if (tag === 'rt' || display === 'ruby-text') {
    role = 'aside';
  } else if (isInline) {
    role = 'inline';
  } else {
    const { contentVisibility } = style;
    if (contentVisibility === 'hidden' && !isHiddenUntilFound && hidesContent(element, display)) return OPAQUE;
    placement = placementOf(tag, position, style.overflowY, contentVisibility);
  }
  const whiteSpace = whiteSpaceOf(style.whiteSpace);
  return { role, isVisible, whiteSpace, textTransform: style.textTransform, placement, content: element.shadowRoot };
}

export function isSameRendering(left: Rendering, right: Rendering): boolean {
  return (
    left.role === right.role &&
    left.isVisible === right.isVisible &&
    left.whiteSpace === right.whiteSpace &&
    left.textTransform === right.textTransform &&
    left.placement === right.placement &&
    left.content === right.content &&
    left.list === right.list
  );
}
