import type { ShareBatch } from '../../http-once/share-types';
import { originOf } from '../../util/url';
import type { Route } from './routes';

/** The ids 1 and 2, each a word of its own, with what stands before, between and after them. */
const EXAMPLE = /^(.*(?:\W|%[\dA-F]{2}))1((?:%[\dA-F]{2}|[^\d%])+)2((?:\W.*)?)$/i;

/** The URL that returns several records, as the developer gave it by an example. */
export class ListUrl {
  private constructor(
    /** What stands before the ids: texts at even places, and names of the path between them. */
    readonly start: string[],
    readonly separator: string,
    readonly end: string[],
  ) {}

  /** Reads `/api/users?id=1&id=2`, `?ids=1,2` or the like. Returns nothing if the ids are missing. */
  static read(example: string, route: Route): ListUrl | undefined {
    const text = example.trim();
    const url = text.startsWith('?') ? listPathOf(route) + text : text.slice(originOf(text).length);
    const parts = EXAMPLE.exec(url);
    if (!parts) return undefined;
    const names = route.parts.flatMap(({ name }) => name ?? []).slice(0, -1);
    const split = (piece: string): string[] =>
      names.length > 0 ? piece.split(new RegExp(`:(${names.join('|')})\\b`)) : [piece];
    return new ListUrl(split(parts[1]), parts[2], split(parts[3]));
  }

  toBatch(): ShareBatch {
    const fill = (pieces: string[], params: Record<string, string>): string =>
      pieces.map((piece, index) => (index % 2 ? params[piece] : piece)).join('');
    return {
      url: (ids, params) =>
        fill(this.start, params) + ids.join(this.separator) + fill(this.end, params),
    };
  }
}

/** The path without the segment of the id, as `/api/users` for `/api/users/:id`. */
function listPathOf({ path }: Route): string {
  return path.replace(/\/?:\w+([^/]*)((?:\/[^:/][^/]*)*)$/, '$2$1') || '/';
}

/** What the field holds at first. It is the form that json-server and many others take. */
export function usualListUrl(route: Route): string {
  return `${listPathOf(route)}?id=1&id=2`;
}
