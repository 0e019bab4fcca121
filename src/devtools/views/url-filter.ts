import { create } from './dom';
import { decode } from '../urls';

export interface UrlFilter {
  readonly element: HTMLElement;
  /** Give it the URL as it is shown, so that no secret can be found by trying. */
  passes(url: string): boolean;
}

/** Whether a URL has this text, in any case, encoded or not. */
function urlHas(url: string, text: string): boolean {
  return [url, decode(url)].some((form) => form.toLowerCase().includes(text));
}

/** A URL must have each word that is typed, and none that starts with a minus. */
export function createUrlFilter(onChange: () => void): UrlFilter {
  const element = create('input', {
    type: 'search',
    'aria-label': 'Filter by URL',
    placeholder: 'Filter by URL',
    title: 'A minus leaves URLs out, as in -.html',
    autocomplete: 'off',
    spellcheck: 'false',
  });
  let words: string[] = [];
  element.addEventListener('input', () => {
    words = element.value.toLowerCase().match(/\S+/g) ?? [];
    onChange();
  });

  return {
    element,
    passes: (url) =>
      words.every((word) => (/^-./.test(word) ? !urlHas(url, word.slice(1)) : urlHas(url, word))),
  };
}
