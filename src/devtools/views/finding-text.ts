import type { Finding, Kind } from '../findings/finding';
import { counted } from '../format';

interface Wording {
  /** It can show or store wrong data. The other kinds only cost time. */
  readonly isFault?: boolean;
  /** What its count counts, if not times. */
  readonly unit?: string;
  /** `names` are the finding's, in quotes. */
  harm(names: string): string;
  /** What the developer must know before ticking it. A yes always means to tick. */
  readonly question?: string;
}

const RACE = 'An older response arrived after a newer one, so the page may show the wrong one.';

export const WORDINGS: Record<Kind, Wording> = {
  Race: { isFault: true, harm: () => RACE },
  'Race by POST': {
    isFault: true,
    harm: () => RACE,
    question: 'Does this POST only read? If it changes anything, leave it unticked.',
  },
  'Double write': {
    isFault: true,
    harm: () =>
      'It was sent again before its response came, so the server may have applied it twice.',
    question: 'Is the second one always a mistake? If users may mean both, leave it unticked.',
  },
  Edited: {
    isFault: true,
    unit: 'response',
    harm: (names) =>
      `The app changed ${names} in a cached response, so other callers get that change as if the server had sent it.`,
  },
  'A GET that writes': {
    isFault: true,
    harm: () =>
      'It seems to change something, so it must always be sent, and nothing cached may outlast it.',
  },
  Duplicate: {
    harm: () => 'It was sent while an identical request was in flight, so the server worked twice.',
  },
  'A request for each row': {
    unit: 'row',
    harm: () => 'These records were requested together, each on its own.',
    question: 'Does the server have a URL that returns the same records, whole, in one array?',
  },
  Repeat: {
    harm: () => 'It got the same response as before, so the wait brought nothing new.',
    question:
      'May this data be that old, also after a click on Refresh? Is it the same for every user?',
  },
  'Cache buster': {
    harm: (names) => `The parameter ${names} makes identical requests look different.`,
  },
  'Changing header': {
    harm: (names) => `The header ${names} is new each time, so identical requests look different.`,
    question:
      'Is the response the same for any value? If it says who the user is, leave it unticked.',
  },
  Poll: {
    unit: 'request',
    harm: () => 'The app polls this, so a cached response would hide what is new.',
  },
};

const OBSTACLES: Record<NonNullable<Finding['obstacle']>, string> = {
  'different data': 'No rule is offered, as identical requests got different data.',
  'different digests':
    'These started in different digests. Without a ttl, a rule joins only those of one digest.',
  'write between':
    'No rule is offered, as another write came between the two. If that one only reads, give it read: true.',
};

export function countText({ count, kind }: Finding): string {
  return counted(count, WORDINGS[kind].unit ?? 'time');
}

export function harmText({ kind, names, routes }: Finding): string {
  const harm = WORDINGS[kind].harm((names ?? []).map((name) => `“${name}”`).join(', '));
  const others = names ? routes.length - 1 : 0;
  return others > 0 ? `${harm} It is on ${counted(others, 'other path')} too.` : harm;
}

/** What a finding that offers no rule says in its place. */
export function remedyText({ obstacle }: Finding): string {
  return obstacle ? OBSTACLES[obstacle] : 'Fix: give the call that edits it';
}
