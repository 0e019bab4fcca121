import { create, setAttribute, setText } from './dom';
import { clockText, counted, durationText, joined } from '../format';
import type { LoggedRequest } from '../recording/history';
import type { Row } from './rows';
import { shownUrl } from '../urls';

const SHORTEST_AXIS_MS = 1000;

function statusText({ state, status = 0 }: LoggedRequest): string {
  return status > 0 ? String(status) : state.replace('-', ' ');
}

function sharingText({ isMadeUp, isRepeat, origin, state }: LoggedRequest): string {
  if (state === 'cached' || state === 'joined' || state === 'batched') return 'saved by share';
  return joined(
    origin && counted(origin.callers, 'caller'),
    origin?.cause,
    isRepeat && 'repeat',
    isMadeUp && 'made up by $httpDelay',
  );
}

/** What invalidated the response that this request replaces: a write as `PUT /a`, a URL, or other words. */
function causeText({ origin }: LoggedRequest): string {
  const [, method = '', rest] = /^([A-Z]+ )?([^]*)/.exec(origin?.causedBy ?? '')!;
  return rest && `caused by ${method}${shownUrl(rest)}`;
}

export function createRequestRow(request: LoggedRequest): Row<LoggedRequest> {
  const { burst, method, start, url } = request;
  const status = create('span', { class: 'status' });
  const sharing = create('span', { class: 'sharing' });
  const duration = create('span', { class: 'duration' });
  const bar = create('span', { class: 'bar' });
  const cause = causeText(request);
  const element = create(
    'li',
    {},
    create('span', { class: 'url', title: url }, create('b', {}, method), ` ${url}`),
    ' ',
    status,
    ' ',
    create('span', { class: 'facts' }, create('time', {}, clockText(start)), ' ', sharing),
    ' ',
    duration,
    cause && create('span', { class: 'facts cause' }, ` ${cause}`),
    create('span', { class: 'track' }, bar),
  );
  if (request.opensBurst) element.className = 'opens-burst';

  return {
    element,
    paint(): void {
      const now = Date.now();
      const ms = Math.max(0, (request.end ?? now) - start);
      const axis = Math.max(SHORTEST_AXIS_MS, (burst.waiting > 0 ? now : burst.end) - burst.start);
      setAttribute(element, 'data-state', request.state);
      setText(status, statusText(request));
      setText(sharing, sharingText(request));
      setText(duration, durationText(ms));
      bar.style.left = `${(100 * (start - burst.start)) / axis}%`;
      bar.style.width = `${(100 * ms) / axis}%`;
    },
  };
}
