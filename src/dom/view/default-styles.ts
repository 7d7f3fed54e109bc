// The highlights' default colours, in constructed sheets, which a content security policy allows.
//
// They are set on the root element and inherited, in a cascade layer, so any rule of the page's wins. In a browser whose
// highlights do not inherit, such as Firefox, the root's colours are copied to every element of each tree with a match.

import { DOCUMENT_NODE, FRAGMENT_NODE, frameOf, type View } from '../flat-tree';
import type { HighlightStyle } from './palette';

type Tree = Document | ShadowRoot;

const TRANSPARENT = 'rgba(0, 0, 0, 0)';
const COPIED = ['background-color', 'color', 'text-decoration', 'text-shadow'];

/** Finders share them, or one would take the other's defaults for the page's, and lose them when that one leaves. */
const byDocument = new WeakMap<Document, DefaultStyles>();

function highlightStyle(element: Element, name: string): CSSStyleDeclaration | undefined {
  const style = element.ownerDocument.defaultView?.getComputedStyle(element, `::highlight(${CSS.escape(name)})`);
  return style?.backgroundColor && style.backgroundColor !== TRANSPARENT ? style : undefined;
}

function declarationsOf(style: CSSStyleDeclaration): string {
  return COPIED.map((property) => `${property}: ${style.getPropertyValue(property)}`).join('; ');
}

/** The colour in which an element's text is highlighted. */
export function backgroundOf(element: Element, { name, background }: HighlightStyle): string {
  const style = highlightStyle(element, name) ?? highlightStyle(element.ownerDocument.documentElement, name);
  return style?.backgroundColor ?? background;
}

/** The rules in one tree for one selector: the declarations for each highlight's name. */
class Rules extends Map<string, string> {
  private readonly sheet: CSSStyleSheet;
  private css = '';

  constructor(
    view: View,
    private readonly tree: Tree,
    private readonly selector: string,
  ) {
    super();
    this.sheet = new view.CSSStyleSheet();
  }

  /** Each change makes the browser restyle the whole tree, so it changes only what differs. */
  apply(): void {
    const { tree, sheet } = this;
    if (this.size === 0) return;
    const css = [...this]
      .map(([name, body]) => `${this.selector}::highlight(${CSS.escape(name)}) { ${body} }`)
      .join(' ');
    if (css !== this.css) sheet.replaceSync(`@layer kmp-wasm { ${css} }`);
    this.css = css;
    // A page that assigns `adoptedStyleSheets` drops the sheet.
    if (!tree.adoptedStyleSheets.includes(sheet)) tree.adoptedStyleSheets = [sheet, ...tree.adoptedStyleSheets];
  }

  remove(): void {
    const { tree, sheet } = this;
    if (tree.adoptedStyleSheets.includes(sheet))
      tree.adoptedStyleSheets = tree.adoptedStyleSheets.filter((other) => other !== sheet);
  }
}

/** The default styles of one document. */
export class DefaultStyles {
  private readonly document: Document;
  private readonly users = new Set<object>();
  private readonly onRoot: Rules;
  private readonly copies = new Map<Tree, Rules>();

  private constructor(private readonly view: View) {
    this.document = view.document;
    this.onRoot = new Rules(view, view.document, ':where(:root)');
  }

  /** They stay until every user has called `release`. */
  static acquire(view: View, user: object): DefaultStyles {
    const styles = byDocument.get(view.document) ?? new DefaultStyles(view);
    byDocument.set(view.document, styles);
    styles.users.add(user);
    return styles;
  }

  release(user: object): void {
    this.users.delete(user);
    if (this.users.size > 0) return;
    byDocument.delete(this.document);
    for (const rules of [this.onRoot, ...this.copies.values()]) rules.remove();
  }

  /** Gives the root a colour for each style that has none. A frame takes those of the page around it. */
  colourRoot(highlightStyles: readonly HighlightStyle[]): void {
    const { onRoot, document } = this;
    const frame = frameOf(document);
    for (const { name, background } of highlightStyles) {
      const outer = frame && highlightStyle(frame.ownerDocument.documentElement, name);
      if (onRoot.has(name) || !highlightStyle(document.documentElement, name))
        onRoot.set(name, outer ? declarationsOf(outer) : `background-color: ${background}; color: #000`);
    }
    onRoot.apply();
  }

  /** Makes sure that the root's colours reach the tree that holds `element`. */
  colourTreeOf(element: Element, highlightStyles: readonly HighlightStyle[]): void {
    const tree = element.getRootNode() as Tree;
    const isDocument = tree.nodeType === DOCUMENT_NODE;
    if (!isDocument && tree.nodeType !== FRAGMENT_NODE) return;
    const source = isDocument ? this.document.documentElement : (tree as ShadowRoot).host;
    if (!isDocument) this.colourTreeOf(source, highlightStyles);
    // A page has no reason to style the head's highlights, so it shows what any element inherits.
    const sample = (isDocument && this.document.head) || element;
    let rules = this.copies.get(tree);
    for (const { name } of highlightStyles) {
      if (!rules?.has(name) && highlightStyle(sample, name)) continue;
      const style = highlightStyle(source, name);
      if (!style) continue;
      rules ??= new Rules(this.view, tree, isDocument ? ':where(:root *)' : '');
      this.copies.set(tree, rules.set(name, declarationsOf(style)));
    }
    rules?.apply();
  }
}
