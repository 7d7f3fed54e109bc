import { elementsAround, focusedIn } from '../flat-tree';

/** Finds the open modal dialog. The reader can reach nothing behind it, so it is searched alone. */
export class Modals {
  /** The dialogs met in shadow roots, which the document does not list. */
  private readonly inShadowRoots = new Set<Element>();

  constructor(private readonly exclude: string | undefined) {}

  get knownCount(): number {
    return this.inShadowRoots.size;
  }

  note(dialog: Element): void {
    if (dialog.getRootNode() !== dialog.ownerDocument) this.inShadowRoots.add(dialog);
  }

  /** The topmost of the modal dialogs that lie within `root` and are not excluded. */
  topmostIn(root: Element): Element | undefined {
    const document = root.ownerDocument;
    const focused = focusedIn(document);
    const aroundFocus = focused ? elementsAround(focused) : [];
    for (const dialog of this.inShadowRoots) if (!dialog.isConnected) this.inShadowRoots.delete(dialog);
    const candidates = new Set([...aroundFocus, ...document.getElementsByTagName('dialog'), ...this.inShadowRoots]);
    const modals = [...candidates].filter((element) => isModal(element) && this.isWithin(element, root));
    if (modals.length < 2) return modals[0];
    // No property gives the order of stacking. But a point on the backdrop hits the top dialog, and only that has focus.
    const hit = document.elementFromPoint(0, 0);
    return (
      modals.find((modal) => modal === hit) ?? modals.find((modal) => aroundFocus.includes(modal)) ?? modals.at(-1)
    );
  }

  private isWithin(dialog: Element, root: Element): boolean {
    const { exclude } = this;
    const around = elementsAround(dialog);
    const depth = around.indexOf(root);
    return depth >= 0 && !(exclude && around.slice(0, depth + 1).some((element) => element.matches(exclude)));
  }
}

export function isModal(element: Element): boolean {
  return element.localName === 'dialog' && element.hasAttribute('open') && element.matches(':modal');
}
