import { elementsAround } from '../flat-tree';

/** `light-dark()` also follows a `color-scheme` that the page sets. A browser without it goes by the system's. */
export const FIND_BAR_CSS = `
:host {
  --background: var(--kmp-bar-background, Canvas);
  --color: var(--kmp-bar-color, CanvasText);
  --accent: var(--kmp-bar-accent, var(--default-accent));
  --default-accent: #0b57d0;
  --border: var(--kmp-bar-border, color-mix(in srgb, var(--color) 25%, var(--background)));
  display: inline-block;
  box-sizing: border-box;
  max-width: 100%;
  border: 1px solid var(--border);
  border-radius: var(--kmp-bar-radius, 8px);
  background: var(--background);
  color: var(--color);
  font: 14px/1.4 system-ui, sans-serif;
}
:host([hotkey]) {
  position: fixed;
  pointer-events: auto;
  inset-block-start: 8px;
  inset-inline-end: 16px;
  z-index: 2147483647;
  max-width: calc(100% - 32px);
  box-shadow: 0 2px 12px rgb(0 0 0 / 25%);
}
:host(:not([hotkey]):focus-within) { position: sticky; top: 0; z-index: 2147483647; }
:host([hidden]) { display: none; }
[popover] { all: unset; display: contents; }
:popover-open { all: inherit; clip-path: none; contain: none; }
@media (prefers-color-scheme: dark) { :host { --default-accent: #a8c7fa; } }
@supports (color: light-dark(red, red)) { :host { --default-accent: light-dark(#0b57d0, #a8c7fa); } }
[part=bar] { display: flex; flex-wrap: wrap; align-items: center; justify-content: end; gap: 2px 4px; padding: 4px; }
[role=group] { display: flex; gap: 2px; }
input, button { box-sizing: border-box; height: 32px; border: 0; border-radius: 5px; background: none; color: inherit; font: inherit; }
input { flex: 1 1 10em; width: 12em; min-width: 0; padding: 0 8px; font-size: 16px; }
[part=status] { min-width: 5.5em; padding: 0 4px; text-align: end; white-space: nowrap; font-variant-numeric: tabular-nums; opacity: 0.8; }
button { min-width: 32px; padding: 0 6px; cursor: pointer; }
button:hover { background: color-mix(in srgb, var(--color) 12%, transparent); }
button[aria-disabled=true] { background: none; opacity: 0.4; cursor: default; }
button[aria-pressed=true] { background: var(--accent); color: var(--background); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -1px; }
button[aria-pressed=true]:focus-visible { outline-offset: 1px; }
@media (forced-colors: active) { button[aria-pressed=true] { border: 2px solid Highlight; } }
`;

/** The bar inherits the page's `color-scheme`. Where the page sets none, which no selector can ask, it follows the system. */
export function colorSchemeCss(bar: Element): string {
  const [, parent] = elementsAround(bar);
  const isUnset = parent && getComputedStyle(parent).colorScheme === 'normal';
  return isUnset && !bar.ownerDocument.querySelector('meta[name=color-scheme]')
    ? ':host { color-scheme: light dark; }'
    : '';
}
