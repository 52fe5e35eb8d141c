import { allSettings, fieldControl, fileField, MEDIA, segments, slider, textField } from './controls.js';
import { button, clamp, group, html, rebuilt, section, short, shownIf } from './dom.js';
import { kindsSeen } from './files.js';
import { histogram } from './histogram.js';
import { Page } from './page.js';
import { fetchPictures } from './server.js';
import { scopeOf } from './settings.js';
import { numberIn, saveLutButton, stack } from './stack.js';
import { timeline } from './timeline.js';
import { difference, drawClipping, single, wipe } from './views.js';

const JOBS = ['grade', 'develop'];
const GRADED = single('after', '');
const COMPARED = [single('after', 'Graded'), single('reference', 'Reference')];

/** @type {ViewMode[]} */
const VIEWS = [
  { name: 'Picture', panes: [GRADED] },
  { name: 'Before/after', panes: [wipe(['before', 'after'], ['Without the stack', 'Graded'])], hasWipe: true },
  { name: 'Clipping', panes: [{ needs: ['after'], labels: ['Clipped parts show in red, and crushed ones in blue'], draw: drawClipping }] },
  { name: 'Reference', panes: COMPARED },
  { name: 'Difference', panes: [difference(['reference', 'after'], 2)] },
  { name: 'Hue slices', panes: [single('slices', '')] },
];

/** @type {Scale[]} */
const LIGHT = [
  {
    label: 'Temperature',
    min: 2500,
    max: 10000,
    step: 10,
    usual: 6500,
    unit: 'K',
    track: 'cool-to-warm',
    startsUnknown: true,
  },
  { label: 'Tint', min: -50, max: 50, step: 0.5, usual: 0, track: 'tints', startsUnknown: true },
];

/** @param {About} about */
function metadataOf(about) {
  const { camera } = about;
  /** @type {(value: number | null, print: (value: number) => string) => string} */
  const known = (value, print) => (value ? print(value) : '');
  const exposure = camera && [
    known(camera.iso, (iso) => `ISO ${short(iso, 0)}`),
    known(camera.shutter, (seconds) => (seconds < 0.5 ? `1/${short(1 / seconds, 0)} s` : `${short(seconds, 1)} s`)),
    known(camera.aperture, (number) => `f/${short(number, 1)}`),
    known(camera.focal_length, (length) => `${short(length, 1)} mm`),
  ];
  const rows = [
    ['Camera', camera ? `${camera.make} ${camera.model}` : ''],
    ['Lens', camera ? camera.lens : ''],
    ['Exposure', (exposure || []).filter(Boolean).join(' · ')],
    [
      'Picture',
      [
        `${about.width} × ${about.height}`,
        known(about.frame_rate, (rate) => `${short(rate)} fps`),
        camera ? camera.cfa : '',
      ]
        .filter(Boolean)
        .join(' · '),
    ],
    [
      'Format',
      about.codec === 'raw' ? '' : `${about.codec} · ${about.depth}-bit ${about.subsampling} · ${about.transfer}`,
    ],
    ['Taken', (about.creation_time || '').slice(0, 19).replace('T', ' ')],
    ['Assumed', about.guesses.join(', ')],
  ];
  return [
    html(
      'dl',
      { class: 'facts' },
      ...rows.flatMap(([label, text]) => (text.trim() ? [html('dt', {}, label), html('dd', {}, text)] : [])),
    ),
    ...about.warnings.map((text) => html('p', { class: 'note warning' }, text)),
  ];
}

/** @param {Page} page */
function balanceSection(page) {
  const balance = page.settings.bind('wb');
  /** @type {Binding} */
  const temperature = {
    get: () => (/^[\d.]+k?(,[^,]*)?$/i.test(balance.get()) ? balance.get() : ''),
    set: balance.set,
  };
  const pickGrey = () =>
    page.viewer.pick('Click on something grey or white', (spot) => {
      const { width = 1, height = 1 } = page.facts.about || {};
      const side = Math.min(width, height, Math.max(8, Math.round(width / 100)));
      const [x, y] = [
        [spot.x, width],
        [spot.y, height],
      ].map(([at, length]) => Math.round(clamp(at * length - side / 2, 0, length - side)));
      balance.set(`grey:${x},${y},${side},${side}`);
    });
  const method = textField('Balance', balance, 'as shot', [
    'camera',
    'none',
    'auto',
    'grey-world',
    'perfect-reflector',
    'max-rgb',
    'combined',
    'stretch',
  ]);
  method.root.append(button('Pick a grey', pickGrey));
  return section(
    'White balance',
    true,
    method,
    ...LIGHT.map((scale, index) => slider(scale, numberIn(temperature, LIGHT, index))),
  );
}

/** @param {Page} page */
function referenceField(page) {
  let path = '';
  /** @param {string} chosen */
  const load = (chosen) =>
    page.act(async () => {
      const { pictures } = chosen
        ? await fetchPictures({
            job: 'grade',
            settings: [['input', chosen]],
            pictures: ['after'],
            area: 1920 * 1080,
            once: true,
          })
        : { pictures: new Map() };
      path = chosen;
      page.held = new Map([...pictures.values()].map((picture) => ['reference', picture]));
      page.viewer.show(VIEWS.find((view) => view.panes === COMPARED && chosen) || VIEWS[0]);
      page.update();
    });
  return fileField('Reference', { get: () => path, set: load }, MEDIA);
}

/** @param {Record<string, Field[]>} tables */
export function developPage(tables) {
  const page = new Page(
    {
      name: 'Develop and grade',
      jobs: JOBS,
      sourceKeys: ['input'],
      invitation: 'Open a RAW file, a still or a video.',
      views: VIEWS,
      isAnalysed: false,
      action: 'Render',
      ending: (isVideo) => (isVideo ? '-graded.mkv' : '-graded.tif'),
    },
    tables,
  );
  const { settings } = page;
  /**
   * Keeps what means the same to the other job. Undo brings back the rest.
   * @param {string} job
   * @param {Entry[]} list
   */
  const become = (job, list) => {
    /** @param {Entry} entry */
    const carriesOver = ([key]) =>
      tables[job].some(
        (field) =>
          field.key === key &&
          field.syntax === (settings.field(key) || field).syntax &&
          field.isStep === settings.isStep(key),
      );
    settings.replace(
      list.filter((entry) => job === settings.job || entry[0] === 'input' || carriesOver(entry)),
      undefined,
      job,
    );
  };
  /** @param {string} path */
  const open = (path) => {
    const job = kindsSeen.has(path) ? JOBS[Number(kindsSeen.get(path) === 'raw')] : settings.job;
    /** @type {Entry[]} */
    const input = path ? [['input', path]] : [];
    become(job, [...input, ...settings.list.filter(([key]) => key !== 'input' && key !== 'output')]);
  };
  const development = () => [
    slider({ label: 'Exposure', min: -4, max: 4, step: 0.01, usual: 0, unit: 'EV' }, settings.bind('exposure')),
    slider({ label: 'Denoise', min: 0, max: 1000, step: 10, usual: 0 }, settings.bind('denoise')),
    ...['auto-brightness', 'highlights', 'demosaic', 'space'].map((key) => fieldControl(settings, key)),
  ];
  const isRaw = () => settings.job === 'develop';
  page.viewer.waiting = () =>
    page.isReady() && page.viewer.needs.includes('reference') && !page.held.size
      ? 'Choose a reference under Source'
      : '';
  page.extras = () => ({ pictures: [...page.viewer.needs, 'after'] });
  page.inspect(
    shownIf(
      () => page.viewer.pictures.has('after'),
      histogram(() => page.viewer.pictures.get('after')),
    ),
    section(
      'Source',
      true,
      fileField('File', { get: () => settings.get('input'), set: open }, MEDIA),
      referenceField(page),
      group(
        html('div', { class: 'row' }),
        segments(
          'Job',
          ['Grade', 'Develop RAW'],
          () => JOBS.indexOf(settings.job),
          (index) => become(JOBS[index], settings.list),
        ),
      ),
      rebuilt(
        () => JSON.stringify({ ...page.facts.about, illuminant: null }),
        () => (page.facts.about ? metadataOf(page.facts.about) : []),
      ),
    ),
    balanceSection(page),
    shownIf(isRaw, section('Development', true, rebuilt(isRaw, development))),
    section(
      'Stack',
      true,
      stack(
        page,
        () => scopeOf(settings),
        () => 'after',
      ),
      saveLutButton(page),
    ),
    allSettings(settings, ['input', 'output']),
  );
  page.underPicture(timeline(page));
  return page;
}
