// Which children of an SVG element are drawn. Computed styles do not tell.

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
const CONTAINERS = ['svg', 'g', 'a'];
/** These are drawn only inside a `text`. So is `a`, as far as its own text goes. */
const TEXT_PARTS = ['tspan', 'textPath'];
const SUPPORTED_EXTENSIONS = ['http://www.w3.org/1999/xhtml', 'http://www.w3.org/1998/Math/MathML'];
const NOT_ALTERNATIVES = ['title', 'desc', 'metadata', 'defs', 'style', 'script'];

export function isSvg(node: Node): boolean {
  return (node as Element).namespaceURI === SVG_NAMESPACE;
}

function primaryLanguage(tag: string): string {
  return tag.trim().toLowerCase().split('-')[0];
}

function conditionsHold(element: Element): boolean {
  const extensions = element.getAttribute('requiredExtensions')?.trim().split(' ');
  const languages = element.getAttribute('systemLanguage')?.split(',').map(primaryLanguage);
  return (
    (extensions?.every((extension) => SUPPORTED_EXTENSIONS.includes(extension)) ?? true) &&
    (!languages || navigator.languages.some((tag) => languages.includes(primaryLanguage(tag))))
  );
}

export function drawnChildren(element: Element): Node[] {
  const tag = element.localName;
  if (tag === 'foreignObject') return [...element.childNodes];
  if (element.closest('text')) {
    const isDrawnInText = ({ localName }: Element): boolean => [...TEXT_PARTS, 'a', undefined].includes(localName);
    return [...element.childNodes].filter((child) => isDrawnInText(child as Element));
  }
  if (tag !== 'switch' && !CONTAINERS.includes(tag)) return [];
  const graphics = [...element.children].filter((child) => isSvg(child) && !TEXT_PARTS.includes(child.localName));
  if (tag !== 'switch') return graphics;
  // A `switch` shows only its first child whose conditions hold.
  return graphics.filter((child) => !NOT_ALTERNATIVES.includes(child.localName) && conditionsHold(child)).slice(0, 1);
}
