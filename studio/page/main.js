import { calibratePage } from './calibrate.js';
import { segments } from './controls.js';
import { developPage } from './develop.js';
import { causeOf, showKeys } from './dialogs.js';
import { button, html, iconButton } from './dom.js';
import { places } from './files.js';
import { fusePage } from './fuse.js';
import { matchPage } from './match.js';
import { busy, call } from './server.js';

/** @typedef {import('./page.js').Page} Page */

const VIEW_KEYS = '1234567890';

/**
 * Whether the control that has the focus needs this key itself.
 * @param {KeyboardEvent} event
 */
function belongsToControl({ target, key, ctrlKey, metaKey, altKey }) {
  const isChord = ctrlKey || metaKey || altKey;
  if (target instanceof HTMLInputElement && ['text', 'number'].includes(target.type))
    return !isChord || /^[zy]$/i.test(key);
  if (target instanceof HTMLSelectElement) return !isChord;
  if (target instanceof HTMLInputElement) return target.type === 'range' ? key.startsWith('Arrow') : key === ' ';
  return key === ' ' && target instanceof HTMLElement && target.matches('button:focus-visible, summary:focus-visible');
}

class Studio {
  /** @param {Start} start */
  constructor({ fields }) {
    this.pages = [matchPage, developPage, calibratePage, fusePage].map((make) => make(fields));
    this.page = this.pages[0];
    const names = this.pages.map(({ kind }) => kind.name);
    this.tabs = segments(
      'Page',
      names,
      () => this.pages.indexOf(this.page),
      (index) => this.show(this.pages[index]),
    );
    this.undo = iconButton('undo', 'Undo', () => this.page.settings.undo());
    this.redo = iconButton('redo', 'Redo', () => this.page.settings.redo());
    this.render = button('', () => this.page.render(), { class: 'primary' });
    this.main = html('main');
    const actions = html(
      'div',
      { class: 'actions' },
      this.undo,
      this.redo,
      iconButton('keys', 'Keys (?)', showKeys),
      button('Open config', () => this.page.openConfig()),
      button('Save config', () => this.page.saveConfig()),
      this.render,
    );
    document.body.append(
      html(
        'header',
        { class: 'top' },
        html('h1', {}, 'stereofuse ', html('span', { class: 'faint' }, 'studio')),
        this.tabs.root,
        actions,
      ),
      this.main,
    );
    this.main.addEventListener('updated', () => this.update());
    document.addEventListener('keydown', (event) => this.press(event));
    // After a click, the keys are the picture's again, and Space does not press the button a second time.
    document.addEventListener('click', ({ target, detail }) => {
      const pressed = target instanceof Element && target.closest('.segments button, .transport button, .views button');
      if (detail > 0 && pressed instanceof HTMLElement) pressed.blur();
    });
  }

  update() {
    const { settings, kind } = this.page;
    this.tabs.update();
    this.undo.disabled = !settings.past.length;
    this.redo.disabled = !settings.future.length;
    this.render.disabled = !this.page.isReady();
    this.render.textContent = `${kind.action}…`;
  }

  /** @param {Page} page */
  show(page) {
    this.page = page;
    sessionStorage.setItem(location.pathname, page.kind.name);
    this.main.replaceChildren(page.root);
    page.viewer.draw();
    page.refresh();
  }

  /**
   * Opens what the command line named, unless this tab has been reloaded.
   * @param {Start} start
   */
  async open({ files, isPair }) {
    const reloaded = this.pages.find(({ kind }) => kind.name === sessionStorage.getItem(location.pathname));
    if (reloaded) return this.show(reloaded);
    const media = files.filter(({ kind }) => kind !== 'config');
    const arePair = media.length > 1 || (isPair && files.length === 1);
    const page = this.pages[arePair || !media.length ? 0 : 1];
    const job = media.length === 1 && media[0].kind === 'raw' ? 'develop' : page.kind.jobs[0];
    page.settings.take({ job, list: media.map(({ path }) => [page.kind.sourceKeys[0], path]) });
    this.show(page);
    const config = files.find(({ kind }) => kind === 'config');
    if (!config) return undefined;
    return page.act(async () => {
      const read = await call('open-config', {
        path: config.path,
        jobs: [...new Set([job, ...this.pages.flatMap(({ kind }) => kind.jobs)])],
      });
      const owner = this.pages.find(({ kind }) => kind.jobs.includes(read.job)) || page;
      owner.takeConfig(read);
      this.show(owner);
    });
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.defaultPrevented || document.querySelector('dialog') || belongsToControl(event)) return;
    const act = this.actionFor(event);
    if (!act) return;
    event.preventDefault();
    act(event);
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {((event: KeyboardEvent) => unknown) | undefined}
   */
  actionFor(event) {
    const { page } = this;
    const { viewer, settings } = page;
    const key = event.key.toLowerCase();
    if (event.altKey) {
      const wanted = this.pages[Number(event.code.replace('Digit', '')) - 1];
      return wanted && (() => this.show(wanted));
    }
    /** @type {Record<string, () => unknown>} */
    const chords = {
      z: () => (event.shiftKey ? settings.redo() : settings.undo()),
      y: () => settings.redo(),
      o: () => page.openConfig(),
      s: () => page.saveConfig(),
      enter: () => page.render(),
    };
    if (event.ctrlKey || event.metaKey) return chords[key];
    /** @type {Record<string, () => unknown>} */
    const plain = {
      ...Object.fromEntries(viewer.views.map((view, index) => [VIEW_KEYS[index], () => viewer.show(view)])),
      m: () => viewer.magnify(!viewer.isMagnifying),
      escape: () => (viewer.tool ? viewer.hold(null) : viewer.magnify(false)),
      '?': showKeys,
    };
    return plain[key] || (page.isReady() ? page.keys[key] : undefined);
  }
}

busy(async () => {
  /** @type {Start} */
  const start = await call('start');
  places.roots = start.folders;
  await new Studio(start).open(start);
}).catch((error) => document.body.append(html('p', { class: 'verdict bad', role: 'alert' }, causeOf(error))));
