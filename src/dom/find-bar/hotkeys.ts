import { deepFocus } from './focus';

export type Command = 'open' | 'next' | 'previous' | 'close';

/** On a keyboard without Latin letters, shortcuts go by the place of the key. */
function letterOf({ key = '', code = '' }: KeyboardEvent): string {
  const isLatin = key.length === 1 && key.charCodeAt(0) < 0x80;
  return (isLatin || !code.startsWith('Key') ? key : code.slice('Key'.length)).toLowerCase();
}

export function commandOf(event: KeyboardEvent): Command | undefined {
  if (event.defaultPrevented || event.isComposing || event.altKey) return undefined;
  // On Apple's systems Ctrl+F moves the caret.
  const hasModifier = event.metaKey || (event.ctrlKey && !navigator.userAgent.includes('Mac OS'));
  const letter = hasModifier ? letterOf(event) : '';
  if (event.key === 'F3' || letter === 'g') return event.shiftKey ? 'previous' : 'next';
  if (event.shiftKey) return undefined;
  if (letter === 'f') return 'open';
  return event.key === 'Escape' ? 'close' : undefined;
}

function isSameOrigin(view: Window): boolean {
  try {
    return view.document !== null;
  } catch {
    return false;
  }
}

/** Listens for the keys of a browser's own find. A key pressed in a frame stays there, so it listens in those too. */
export class Hotkeys {
  private readonly listening = new AbortController();

  /** `run` returns whether it took the key. */
  constructor(
    private readonly view: Window,
    private readonly run: (command: Command) => boolean,
  ) {
    this.listenEverywhere();
  }

  stop(): void {
    this.listening.abort();
  }

  handleEvent(event: Event): void {
    if (event.type === 'keydown') {
      const command = commandOf(event as KeyboardEvent);
      if (command && this.run(command)) event.preventDefault();
    } else if (event.type === 'blur') {
      // The focus may be going to a frame in a shadow root, which its window does not list.
      setTimeout(() => this.listenEverywhere());
    } else if ('contentWindow' in (event.target as Node)) {
      this.listenEverywhere();
    }
  }

  private listenEverywhere(): void {
    this.listenIn(this.view);
    const focusedView = deepFocus(this.view.document)?.ownerDocument.defaultView;
    if (focusedView && focusedView !== this.view) this.listenIn(focusedView);
  }

  /** Adding the same listener again does nothing. */
  private listenIn(view: Window): void {
    if (!isSameOrigin(view)) return;
    const { signal } = this.listening;
    view.addEventListener('keydown', this, { signal });
    view.addEventListener('blur', this, { signal });
    view.document.addEventListener('load', this, { signal, capture: true });
    for (let index = 0; index < view.length; index++) this.listenIn(view[index]);
  }
}
