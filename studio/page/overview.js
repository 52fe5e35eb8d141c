import { html, rebuilt, section, shownIf } from './dom.js';

/** @param {Overview} overview */
function elementsOf({ tone, verdict, figures, findings }) {
  /** @param {Overview['figures'][0]} figure */
  const cells = ({ label, before, value, unit, tone: own }) => [
    html('dt', {}, label, ' ', html('small', {}, unit)),
    html('dd', {}, html('span', { class: 'faint' }, before ? `${before} → ` : ''), html('b', { class: own }, value)),
  ];
  return [
    html('div', { class: `verdict ${tone}` }, verdict),
    ...findings.map((finding) =>
      html(
        'p',
        { class: 'note' },
        html('b', { class: finding.tone }, `${finding.label}: `),
        finding.text,
        finding.remedy ? ` Remedy: ${finding.remedy}.` : '',
      ),
    ),
    html('dl', { class: 'facts figures' }, ...figures.flatMap(cells)),
  ];
}

/**
 * The verdict, figures and findings of the job's report, once its analysis is done.
 * @param {import('./page.js').Page} page
 */
export function overviewSection(page) {
  const body = rebuilt(
    () => page.analysis.shown,
    () =>
      page.analysis.result.overview
        ? elementsOf(page.analysis.result.overview)
        : [html('p', { class: 'note' }, 'The figures come with the analysis.')],
  );
  return shownIf(() => page.isReady(), section('Analysis', true, body));
}
