// The properties that mirror attributes. A framework sets a property where there is one, and only a property can be false.

import { wrongType } from '../../common/checks';

const FLAGS = ['hotkey', 'frames', 'fields'];
const TEXTS = { name: 'name', exclude: 'exclude', htmlFor: 'for' };

export const REFLECTED_PROPERTIES: readonly string[] = [...FLAGS, ...Object.keys(TEXTS)];

export function reflectAttributes(prototype: HTMLElement): void {
  for (const name of FLAGS) {
    Object.defineProperty(prototype, name, {
      configurable: true,
      get(this: HTMLElement): boolean {
        return this.hasAttribute(name);
      },
      set(this: HTMLElement, value: unknown): void {
        // React passes `hotkey=""` on as it is, and that means on, as it does in HTML.
        this.toggleAttribute(name, value === '' || Boolean(value));
      },
    });
  }
  for (const [name, attribute] of Object.entries(TEXTS)) {
    Object.defineProperty(prototype, name, {
      configurable: true,
      get(this: HTMLElement): string {
        return this.getAttribute(attribute) ?? '';
      },
      set(this: HTMLElement, value: unknown): void {
        // `name={isNamed && 'notes'}` gives false.
        if (value === undefined || value === null || value === false) this.removeAttribute(attribute);
        else if (typeof value === 'string' || typeof value === 'number') this.setAttribute(attribute, `${value}`);
        else throw wrongType(name, 'a string', value);
      },
    });
  }
}
