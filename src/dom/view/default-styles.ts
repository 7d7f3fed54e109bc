import { FRAGMENT_NODE } from '../flat-tree';
import type { View } from '../types';

type Tree = Document | ShadowRoot;

const MATCH_COLOURS = 'background-color: #ffe55c; color: #000';
const CURRENT_COLOURS = 'background-color: #ff9632; color: #000';
const TRANSPARENT = 'rgba(0, 0, 0, 0)';

/**
 * The highlights' default colours, in constructed sheets, which a content security policy allows.
 *
 * They are set on the root alone and inherited, so any rule of the page's wins, inside shadow roots too. A browser
 * whose highlights do not inherit gets a rule for every element instead, in a cascade layer so that it still loses.
 */
export class DefaultStyles {
  private readonly view: View;
  private readonly defaults: readonly [selector: string, colours: string][];
  private readonly adopted: [Tree, CSSStyleSheet][] = [];
  private readonly checked = new WeakSet<Node>();
  private isInstalled = false;

  constructor(view: View, name: string) {
    const escaped = view.CSS.escape(name);
    this.view = view;
    this.defaults = [
      [`::highlight(${escaped})`, MATCH_COLOURS],
      [`::highlight(${escaped}-current)`, CURRENT_COLOURS],
    ];
  }

  /** This makes the browser restyle the whole page, so it is left out where the page's own sheets style the root. */
  install(): void {
    if (this.isInstalled) return;
    this.isInstalled = true;
    const { document } = this.view;
    // Another finder's defaults would pass for the page's, and then leave with that finder.
    const mayBeBorrowed = document.adoptedStyleSheets.length > 0;
    if (!mayBeBorrowed && this.defaults.every(([selector]) => this.coloursOf(document.documentElement, selector)))
      return;
    this.adopt(
      document,
      this.defaults.map(([selector, colours]) => `:where(:root)${selector} { ${colours} }`).join(' '),
    );
  }

  /** Makes sure that highlights show on this text. */
  cover(node: Node): void {
    const { document } = this.view;
    const tree = node.getRootNode() as Tree;
    if (this.checked.has(tree) || (tree !== document && tree.nodeType !== FRAGMENT_NODE)) return;
    this.checked.add(tree);
    const { host } = tree as ShadowRoot;
    const element = node.parentElement ?? host;
    if (!element || this.defaults.some(([selector]) => this.coloursOf(element, selector))) return;
    const rules = this.defaults.map(
      ([selector, colours]) => `${selector} { ${(host && this.coloursOf(host, selector)) || colours} }`,
    );
    this.adopt(tree, `@layer kmp-wasm { ${rules.join(' ')} }`);
  }

  remove(): void {
    for (const [tree, sheet] of this.adopted.splice(0)) {
      tree.adoptedStyleSheets = tree.adoptedStyleSheets.filter((other) => other !== sheet);
    }
  }

  private coloursOf(element: Element, selector: string): string | undefined {
    const { backgroundColor, color } = this.view.getComputedStyle(element, selector);
    return backgroundColor && backgroundColor !== TRANSPARENT
      ? `background-color: ${backgroundColor}; color: ${color}`
      : undefined;
  }

  private adopt(tree: Tree, css: string): void {
    const sheet = new this.view.CSSStyleSheet();
    sheet.replaceSync(css);
    tree.adoptedStyleSheets = [sheet, ...tree.adoptedStyleSheets];
    this.adopted.push([tree, sheet]);
  }
}
