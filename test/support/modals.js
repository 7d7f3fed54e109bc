// Real libraries' modals, each with a draft in its input.

import * as Dialog from '@radix-ui/react-dialog';
import { Modal } from 'bootstrap';
import bootstrapCss from 'bootstrap/dist/css/bootstrap.css';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';

const contents = (extra) => `<p>fig fig</p><input id=draft value="my draft">${extra}`;

async function openBootstrap(extra) {
  document.adoptedStyleSheets = [await new CSSStyleSheet().replace(bootstrapCss)];
  document.body.insertAdjacentHTML(
    'beforeend',
    `<div class=modal tabindex=-1><div class=modal-dialog><div class=modal-content>${contents(extra)}</div></div></div>`,
  );
  const modal = new Modal($('.modal'));
  modal.show();
  window.closeModal = () => modal.hide();
}

function openRadix(extra) {
  const root = createRoot(document.body.appendChild(document.createElement('div')));
  const content = createElement(
    Dialog.Content,
    { style: { position: 'fixed', inset: '100px', background: 'white' }, 'aria-describedby': undefined },
    createElement(Dialog.Title, null, 'Note'),
    // biome-ignore lint/security/noDangerouslySetInnerHtml: the markup is the test's own
    createElement('div', { dangerouslySetInnerHTML: { __html: contents(extra) } }),
  );
  const overlay = createElement(Dialog.Overlay, { style: { position: 'fixed', inset: 0 } });
  root.render(createElement(Dialog.Root, { defaultOpen: true }, createElement(Dialog.Portal, null, overlay, content)));
  window.closeModal = () => root.unmount();
}

/** Not every trap waits for an event. */
function openPolling(extra) {
  document.body.insertAdjacentHTML('beforeend', `<div role=dialog aria-modal=true>${contents(extra)}</div>`);
  const modal = $('[role=dialog]');
  setInterval(() => modal.contains(document.activeElement) || $('#draft')?.focus(), 5);
  window.closeModal = () => modal.remove();
  document.addEventListener('keyup', ({ key }) => key === 'Escape' && closeModal());
}

window.isModalOpen = () => $('#draft')?.checkVisibility() === true;
window.openModal = async (library, extra) => {
  await { Bootstrap: openBootstrap, Radix: openRadix, polling: openPolling }[library](extra);
  await until(isModalOpen);
  await nextFrames();
  $('#draft').focus();
};
