// The element's types for React's JSX and for Vue's templates. scripts/finish-types.js appends them to the built
// declarations, in such a way that they do nothing where the framework is not installed.

import type { FindBarElement, FindBarLabels } from './types';

interface FindBarProps {
  for?: string;
  htmlFor?: string;
  name?: string;
  exclude?: string;
  hotkey?: boolean | string;
  frames?: boolean | string;
  fields?: boolean | string;
  value?: string;
  labels?: Partial<FindBarLabels>;
}

type ReactAttributes = import('react').HTMLAttributes<HTMLElement> & import('react').Attributes;
type ReactRef = import('react').Ref<FindBarElement> | import('react').RefObject<HTMLElement | null>;
type VueAttributes = import('vue').HTMLAttributes & import('vue').PublicProps;

/** React gives a custom element's events only to handlers that are spelled as the event is, so not to `onChange`. */
interface ReactEvents {
  onchange?(event: Event & { currentTarget: FindBarElement }): void;
  onclose?(event: Event & { currentTarget: FindBarElement }): void;
}

interface ReactTags {
  'kmp-find-bar': Omit<ReactAttributes, 'onChange'> & FindBarProps & ReactEvents & { ref?: ReactRef };
}

interface VueTags {
  'kmp-find-bar': new () => FindBarElement & {
    $props: VueAttributes & FindBarProps & { onClose?(event: Event): void };
  };
}

// These extend, and do not declare the tag outright, so that a program may still have its own declaration of it.
declare module 'react' {
  namespace JSX {
    interface IntrinsicElements extends ReactTags {}
  }
}

declare module 'vue' {
  interface GlobalComponents extends VueTags {}
}
