import { causeOf, dialog } from './dialogs.js';
import { arrowOf, button, html, icon, nameOf } from './dom.js';
import { busy, call } from './server.js';

/** The folders that the studio may reach, and the one that was shown last. */
export const places = { roots: /** @type {string[]} */ ([]), last: '.' };

/** @type {Map<string, FileKind>} */
export const kindsSeen = new Map();

/** @type {(folder: string, name: string) => string} */
const within = (folder, name) => (folder === '.' || name.startsWith('/') ? name : `${folder}/${name}`);

/**
 * @param {FileEntry} entry
 * @param {() => void} act
 */
function entryButton({ name, kind }, act) {
  const made = button(icon(kind === 'folder' ? 'folder' : 'file'), act, { 'aria-label': name });
  made.append(html('span', {}, name), html('small', {}, kind === 'other' || kind === 'folder' ? '' : kind));
  return made;
}

/**
 * The file browser. It offers `kinds`, or all files; with `saveAs` it asks for a name to write.
 * @param {{ title: string, kinds?: FileKind[], saveAs?: string, action?: string }} wish
 * @returns {Promise<{ path: string } | null>}
 */
export function chooseFile({ title, kinds = [], saveAs, action }) {
  return dialog(title, (close) => {
    const saves = saveAs !== undefined;
    const where = html('p', { class: 'where' });
    const list = html('div', { class: 'listing' });
    const fault = html('p', { class: 'bad', role: 'alert' });
    const hint = kinds.includes('folder') ? 'A name or a pattern. Leave it empty to open this folder of frames.' : 'A name';
    const name = html('input', {
      type: 'text',
      'aria-label': 'Name',
      placeholder: hint,
      spellcheck: 'false',
      value: nameOf(saveAs || ''),
      autofocus: saves,
    });
    const showsAll = html('input', { type: 'checkbox' });
    let folder = '.';

    /** @param {FileEntry} entry */
    const pick = (entry) => {
      if (entry.kind === 'folder') return enter(entry.path);
      kindsSeen.set(entry.path, entry.kind);
      if (!saves) return close(entry);
      name.value = entry.name;
      return name.focus();
    };
    /** @param {Listing} listing */
    const show = (listing) => {
      places.last = folder = listing.folder.path;
      where.textContent = folder === '.' ? places.roots[0] : within(places.roots[0], folder);
      const offered = listing.entries.filter(
        ({ kind }) => kind !== 'folder' && (showsAll.checked || !kinds.length || kinds.includes(kind)),
      );
      const entries = [
        ...(listing.parent ? [{ ...listing.parent, name: '..' }] : []),
        ...listing.entries.filter(({ kind }) => kind === 'folder'),
        ...offered,
      ];
      list.replaceChildren(...entries.map((entry) => entryButton(entry, () => pick(entry))));
      fault.textContent = listing.omitted ? `${listing.omitted} more files are not listed; type a name.` : '';
      if (!saves && list.firstChild instanceof HTMLElement) list.firstChild.focus();
    };
    /** @type {(path: string) => Promise<void>} */
    const enter = (path) =>
      busy(() => call('folder', { path }).then(show, (error) => void (fault.textContent = causeOf(error))));
    const accept = () => {
      if (name.value || kinds.includes('folder')) close({ path: name.value ? within(folder, name.value) : folder });
    };

    list.addEventListener('keydown', (event) => {
      const arrow = arrowOf(event);
      const next = arrow && list.children[[...list.children].findIndex((child) => child === event.target) + arrow.y];
      if (!(next instanceof HTMLElement)) return;
      event.preventDefault();
      next.focus();
    });
    name.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter') return;
      // Else the button that gets the focus back would take this key too.
      event.preventDefault();
      accept();
    });
    showsAll.addEventListener('change', () => enter(folder));
    enter(saveAs && saveAs.includes('/') ? saveAs.slice(0, saveAs.lastIndexOf('/')) : places.last);
    const roots = places.roots.map((root) => button(nameOf(root) || root, () => enter(root), { title: root }));
    return [
      html('div', { class: 'chips', hidden: roots.length < 2 }, ...roots),
      where,
      list,
      fault,
      name,
      html(
        'footer',
        {},
        html('label', { hidden: !kinds.length }, showsAll, ' All files'),
        button('Cancel', () => close(null)),
        button(action || (saves ? 'Save' : 'Open'), accept, { class: 'primary' }),
      ),
    ];
  });
}
