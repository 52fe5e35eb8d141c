import { button, html } from './dom.js';

/**
 * Shows a modal dialog until `close` is called or Escape is pressed, which gives null.
 * @template Result
 * @param {string} title
 * @param {(close: (result: Result | null) => void) => Node[]} build
 * @returns {Promise<Result | null>}
 */
export function dialog(title, build) {
  return new Promise((resolve) => {
    const box = html('dialog', { 'aria-label': title }, html('h2', {}, title));
    /** @param {Result | null} result */
    const close = (result) => {
      box.close();
      box.remove();
      resolve(result);
    };
    box.append(...build(close));
    box.addEventListener('cancel', () => close(null));
    document.body.append(box);
    box.showModal();
  });
}

/** @param {unknown} error */
export const causeOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Tries `write` without replacing anything, and again only if the user agrees.
 * @template Result
 * @param {(overwrite: boolean) => Promise<Result>} write
 * @returns {Promise<Result | null>}
 */
export async function askingToReplace(write) {
  try {
    return await write(false);
  } catch (error) {
    const found = /^(.*): already exists; `overwrite` replaces it$/s.exec(causeOf(error));
    if (!found) throw error;
    const agrees = await dialog('Replace this file?', (close) => [
      html('p', {}, `${found[1]} already exists.`),
      html(
        'footer',
        {},
        button('Keep it', () => close(null), { autofocus: true }),
        button('Replace', () => close(true), { class: 'primary' }),
      ),
    ]);
    return agrees ? write(true) : null;
  }
}

const KEYS = [
  ['Alt 1 to 4', 'Go to a page'],
  ['1 to 9, 0', 'Choose a view'],
  ['M', 'Magnify at full size'],
  ['← →', 'Nudge the convergence; Shift goes further'],
  ['↑ ↓', 'Nudge the height'],
  ['Space', 'Play or pause'],
  [', .', 'Go back or on by a frame'],
  ['[ ]', 'Go to the cut before or after'],
  ['I, O', 'Set or clear the in or out mark'],
  ['Arrows, Enter', 'Move and use a picker, the brush or the magnifier'],
  ['Escape', 'Put it down'],
  ['Ctrl Z, Ctrl Shift Z', 'Undo, redo'],
  ['Ctrl O, Ctrl S', 'Open or save a config'],
  ['Ctrl Enter', 'Render'],
];

export function showKeys() {
  return dialog('Keys', (close) => [
    html('dl', { class: 'facts' }, ...KEYS.flatMap(([keys, effect]) => [html('dt', {}, keys), html('dd', {}, effect)])),
    html(
      'footer',
      {},
      button('Close', () => close(null)),
    ),
  ]);
}
