// An SVG `switch` shows only its first child whose conditions hold. Computed styles do not tell which that is.

const SUPPORTED_EXTENSIONS = ['http://www.w3.org/1999/xhtml', 'http://www.w3.org/1998/Math/MathML'];
const NOT_ALTERNATIVES = ['title', 'desc', 'metadata', 'defs', 'style', 'script'];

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

export function isSvgSwitch(element: Element): boolean {
  return element.localName === 'switch' && 'ownerSVGElement' in element;
}

export function shownAlternative(element: Element): Element | undefined {
  return [...element.children].find((child) => !NOT_ALTERNATIVES.includes(child.localName) && conditionsHold(child));
}
