// Opens the closed `details` and `hidden="until-found"` elements around a match, and closes them again.

import { elementsAround, parentAcrossFrames } from '../flat-tree';
import { isClosedDetails, isUntilFound } from '../page/rendering';

interface Opened {
  readonly element: Element;
  readonly close: () => void;
}

/** Once the reader has used what was opened, it is theirs to close. */
const USES = ['pointerdown', 'keydown', 'focusin'];

function openDetails(details: HTMLDetailsElement): () => void {
  // Opening one of a named group closes the one that was open.
  const name = details.getAttribute('name');
  const open = name ? (details.getRootNode() as ParentNode).querySelectorAll('details[name][open]') : [];
  const rival = [...open].find((other) => other.getAttribute('name') === name);
  details.open = true;
  return () => {
    if (details.open) rival?.setAttribute('open', '');
    details.open = false;
  };
}

function openUntilFound(element: Element): () => void {
  element.dispatchEvent(new Event('beforematch', { bubbles: true }));
  // If the page's listener has shown it, the page has a state of its own for it, which hiding it again would belie.
  const isShownByPage = !isUntilFound(element);
  element.removeAttribute('hidden');
  return () => {
    if (!isShownByPage && !element.hasAttribute('hidden')) element.setAttribute('hidden', 'until-found');
  };
}

/** Opens the `details` and `hidden="until-found"` around matches, as the browser's own find does, and can close them. */
export class Disclosures {
  private opened: Opened[] = [];

  openAround(node: Node): void {
    let child: Node = node;
    for (const element of elementsAround(node, parentAcrossFrames)) {
      if (isClosedDetails(element) && child !== element.querySelector(':scope > summary'))
        this.remember(element, openDetails(element as HTMLDetailsElement));
      if (isUntilFound(element)) this.remember(element, openUntilFound(element));
      child = element;
    }
  }

  /** Closes what it has opened, but for what lies around `kept`. */
  closeAllBut(kept: Node | undefined): void {
    const around = kept ? elementsAround(kept, parentAcrossFrames) : [];
    for (const { element, close } of this.release((each) => !around.includes(each)).reverse()) {
      if (element.isConnected) close();
    }
  }

  /** Leaves open for good what it has opened. */
  forget(): void {
    this.release(() => true);
  }

  handleEvent({ currentTarget }: Event): void {
    this.release((element) => element === currentTarget);
  }

  private remember(element: Element, close: () => void): void {
    this.opened.push({ element, close });
    for (const type of USES) element.addEventListener(type, this, true);
  }

  private release(isReleased: (element: Element) => boolean): Opened[] {
    const released = this.opened.filter(({ element }) => isReleased(element));
    this.opened = this.opened.filter(({ element }) => !isReleased(element));
    for (const { element } of released) for (const type of USES) element.removeEventListener(type, this, true);
    return released;
  }
}
