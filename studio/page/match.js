import { allSettings, eachValue, fieldControl, fileField, MEDIA, segments, slider } from './controls.js';
import { arrowOf, group, html, iconButton, section, short, shownIf } from './dom.js';
import { maskSection } from './mask.js';
import { overviewSection } from './overview.js';
import { Page } from './page.js';
import { scopeOf } from './settings.js';
import { stack } from './stack.js';
import { timeline } from './timeline.js';
import { difference, drawCheckerboard, drawGreyAnaglyph, drawOverlay, drawWiggle, single, wipe } from './views.js';

const EYES = ['left', 'right'];
const [LEFT, RIGHT] = [single('left', 'Left'), single('right', 'Right')];

/** @type {(draw: Pane['draw']) => Pane[]} */
const mixed = (draw) => [{ needs: EYES, labels: [], draw }];

/** @type {ViewMode[]} */
const VIEWS = [
  { name: 'Side by side', panes: [LEFT, RIGHT], isStereo: true },
  { name: 'Cross-eyed', panes: [RIGHT, LEFT], isStereo: true },
  { name: 'Anaglyph', panes: [single('anaglyph', '')] },
  { name: 'Grey', panes: mixed(drawGreyAnaglyph) },
  { name: 'Wiggle', panes: mixed(drawWiggle), alternates: true },
  { name: 'Overlay', panes: mixed(drawOverlay) },
  { name: 'Checker', panes: mixed(drawCheckerboard) },
  { name: 'Difference', panes: [difference(EYES, 1)] },
  { name: 'Depth', panes: [single('depth', 'Blue is 3% behind the screen, green at it, and red 3% in front')] },
  {
    name: 'Before/after',
    panes: EYES.map((eye) =>
      wipe([`${eye} as shot`, eye], [`${eye === 'left' ? 'Left' : 'Right'}, as shot`, 'Matched']),
    ),
    hasWipe: true,
  },
];

/** @type {ViewMode} */
const AS_SHOT = {
  name: 'As shot',
  panes: [single('left as shot', 'Left, as shot'), single('right as shot', 'Right, as shot')],
};

/**
 * What `nudge` takes.
 * @type {Record<string, Scale>}
 */
const NUDGES = {
  convergence: { label: 'Convergence', min: -5, max: 5, step: 0.05, usual: 0, unit: '%' },
  shift: { label: 'Height', min: -20, max: 20, step: 0.25, usual: 0, unit: 'px' },
  roll: { label: 'Roll', min: -2, max: 2, step: 0.01, usual: 0, unit: '°' },
  'depth-scale': { label: 'Depth scale', min: 0, max: 1.5, step: 0.01, usual: 1, unit: '×' },
  local: { label: 'Local match', min: 0, max: 1, step: 0.01, usual: 1 },
};

/**
 * The offset that was found, and buttons that move it by a frame.
 * @param {Page} page
 */
function syncControl(page) {
  const { settings } = page;
  const offset = () => {
    const { solve } = page.analysis.result;
    return (
      parseFloat(settings.get('sync')) || (solve && !/\d/.test(settings.get('sync')) ? solve.views[1].offset_frames : 0)
    );
  };
  /** @param {number} frames */
  const move = (frames) => settings.set({ sync: short(offset() + frames, 2) });
  const control = fieldControl(settings, 'sync');
  control.root.append(
    iconButton('left', 'The right eye started a frame earlier', () => move(-1)),
    iconButton('right', 'The right eye started a frame later', () => move(1)),
  );
  return shownIf(() => (page.facts.frames || 1) > 1, control);
}

/** @param {Record<string, Field[]>} tables */
export function matchPage(tables) {
  const page = new Page(
    {
      name: 'Match',
      jobs: ['match'],
      sourceKeys: ['views'],
      invitation: 'Open the left and the right eye, or one file that holds both.',
      views: VIEWS,
      isAnalysed: true,
      action: 'Render',
      ending: (isVideo) => (isVideo ? '-3d.mkv' : '-3d.jpg'),
    },
    tables,
  );
  const { settings } = page;
  let isPerShot = false;
  const shots = () => (page.analysis.result.solve ? page.analysis.result.solve.shots : []);
  const scope = () => {
    const { solve } = page.analysis.result;
    const shot = isPerShot && shots().find(({ first_frame, frames }) => page.frame < first_frame + frames);
    return scopeOf(
      settings,
      solve && shot ? { first_frame: solve.first_frame + shot.first_frame, frames: shot.frames } : null,
    );
  };
  /** @type {(key: string) => Binding} */
  const nudge = (key) => ({
    get: () => scope().nudge(key).get(),
    set: (text, gesture) => scope().nudge(key).set(text, gesture),
  });

  /** @param {KeyboardEvent} event */
  const nudgeByArrow = (event) => {
    const { x, y } = arrowOf(event) || { x: 0, y: 0 };
    const key = x ? 'convergence' : 'shift';
    nudge(key).set(short(Number(nudge(key).get()) + (x || y) * NUDGES[key].step));
  };
  for (const way of ['left', 'right', 'up', 'down']) page.keys[`arrow${way}`] = nudgeByArrow;

  /** @param {number} index */
  const chooseScope = (index) => {
    isPerShot = index === 1;
    page.update();
  };
  const scopes = segments('Adjust', ['Whole take', 'This shot'], () => Number(scope().isShot), chooseScope);
  const source = (/** @type {Binding} */ binding, /** @type {number} */ index) =>
    fileField(['Left eye', 'Right eye'][index] || `View ${index}`, binding, MEDIA);
  page.inspect(
    section(
      'Sources',
      true,
      eachValue(settings, 'views', source, (count) => Math.max(2, count)),
      shownIf(
        () => settings.all('views').length === 1 || settings.get('input-layout') !== '',
        fieldControl(settings, 'input-layout', 'Holds both as'),
      ),
      syncControl(page),
      fieldControl(settings, 'swap', 'Swap the eyes'),
    ),
    shownIf(() => shots().length > 1, group(html('div', { class: 'scope' }), scopes)),
    section('Stereo', true, ...Object.entries(NUDGES).map(([key, scale]) => slider(scale, nudge(key)))),
    section(
      'Fit to a screen',
      false,
      fieldControl(settings, 'depth-scale', 'Scale'),
      ...['screen', 'floating-window'].map((key) => fieldControl(settings, key)),
    ),
    section(
      'Look',
      true,
      stack(page, scope, (pane) => (pane.needs[0].startsWith('right') ? 'right' : 'left')),
    ),
    maskSection(page, AS_SHOT),
    overviewSection(page),
    section('Output', false, ...['target', 'layout', 'codec', 'crf'].map((key) => fieldControl(settings, key))),
    allSettings(settings, ['views', 'output']),
  );
  page.underPicture(timeline(page));
  return page;
}
