import type { Choices } from '../findings/choices';
import type { Finding } from '../findings/finding';
import type { Route } from '../findings/routes';
import { create, setText } from './dom';
import { createControls, type Offer } from './finding-controls';
import { countText, harmText, remedyText, WORDINGS } from './finding-text';
import { createRouteButtons } from './route-buttons';
import type { Row } from './rows';

/** What a row does with the developer's clicks. */
export interface RowActions {
  readonly choices: Choices;
  onChoice(): void;
  toggleSegment(route: Route, index: number): void;
}

/** A parameter or a header may be on every path, so its row shows only the first. */
function shownRoutes({ names, routes }: Finding): Route[] {
  return names ? routes.slice(0, 1) : routes;
}

/** A row has other controls once its finding gains or loses its rule. */
export function rowKeyOf({ finding }: Offer): string {
  return finding.id + (finding.obstacle ?? '');
}

export function createFindingRow({ finding: first }: Offer, actions: RowActions): Row<Offer> {
  const { fields, kind, place } = first;
  const paths = shownRoutes(first).map(() => createRouteButtons(actions.toggleSegment));
  const urls = place
    ? [create('span', { class: 'url' }, create('b', {}, place.method), ` ${place.path}`)]
    : paths.map(({ element }) => element);
  const count = create('span', { class: 'facts' });
  const harm = create('p', { class: 'harm' });
  const controls = fields && createControls(first, actions.choices, actions.onChoice);
  const remedy = (): HTMLElement =>
    create(
      'p',
      { class: 'fix' },
      remedyText(first),
      ' ',
      place ? create('code', {}, 'copy: true') : '',
    );

  return {
    element: create(
      'li',
      { 'data-kind': kind },
      create('b', { class: WORDINGS[kind].isFault ? 'kind is-fault' : 'kind' }, kind),
      ' ',
      ...urls.flatMap((url) => [url, ' ']),
      count,
      ' ',
      harm,
      ' ',
      controls?.element ?? remedy(),
    ),
    paint(offer): void {
      shownRoutes(offer.finding).forEach((route, index) => paths[index].paint(route));
      setText(count, countText(offer.finding));
      setText(harm, harmText(offer.finding));
      controls?.paint(offer);
    },
  };
}
