// The test writes the manual's two recipes beside this file.
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { createApp } from 'vue';
import FindInVue from './Find.vue';
import FindInReact from './find';

const options = new URLSearchParams(location.search);
const props = { enabled: options.has('enabled') };
const container = document.querySelector('div') as HTMLElement;
if (options.has('React')) createRoot(container).render(createElement(FindInReact, props));
else createApp(FindInVue, props).mount(container);
