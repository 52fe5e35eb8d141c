'use strict';

// Each wipe is a slider that is not seen, so the keyboard and screen readers can work it.
for (const wipe of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll('.wipe'))) {
  const slider = /** @type {HTMLInputElement} */ (wipe.querySelector('input'));
  const show = () => wipe.style.setProperty('--at', `${slider.value}%`);
  const follow = (/** @type {PointerEvent} */ event) => {
    const box = wipe.getBoundingClientRect();
    slider.valueAsNumber = (100 * (event.clientX - box.left)) / box.width;
    show();
  };
  slider.addEventListener('input', show);
  wipe.addEventListener('pointerdown', (event) => {
    wipe.setPointerCapture(event.pointerId);
    // A finger may only be starting to scroll.
    if (event.pointerType !== 'touch') follow(event);
  });
  wipe.addEventListener('pointermove', (event) => {
    if (wipe.hasPointerCapture(event.pointerId)) follow(event);
  });
  wipe.addEventListener('click', () => slider.focus({ preventScroll: true }));
}
