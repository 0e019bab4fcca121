import { addressOf, isRelative, pathnameOf } from '../../util/url';
import { compare } from '../format';
import { inCallOrder, type Sample } from '../recording/sample';
import { ID, type Segment, segmentsOf, templateOf } from '../recording/segments';
import type { Endpoint, Traffic } from '../recording/traffic';
import { distinct, groupsOf } from './lists';
import { Memo } from './memo';
import { namesItself, pathUpTo, recordNamesIn, type SeenPath } from './record-names';

/** One segment of a route. */
export interface RoutePart {
  /** As it stands in a `path`: `users`, `:id` or `:id.json`. */
  readonly label: string;
  /** Without the colon. A literal has none. */
  readonly name: string | undefined;
  readonly canToggle: boolean;
}

/** The requests that one method and one `path` of a rule stand for. It never changes. */
export interface Route {
  readonly method: string;
  /** The same for the routes of one path, whatever their methods. */
  readonly template: string;
  /** The method and the template. */
  readonly key: string;
  readonly parts: RoutePart[];
  /** For a rule. */
  readonly path: string;
  /** In call order. */
  readonly samples: Sample[];
}

/** Those samples of an endpoint that belong to one route. */
interface Slice {
  readonly key: string;
  readonly segments: Segment[];
  readonly samples: Sample[];
}

/** What a click on a segment applies to: that word, or all ids or codes, below the same path. */
function placeOf(segments: Segment[], index: number): string {
  const { kind, text } = segments[index];
  const isCode = /\d|[A-Z]{2}/.test(text);
  return `${templateOf(segments.slice(0, index))}/${kind === 'id' ? ID : isCode ? '?' : text}`;
}

/** `share` would take these characters for a name or a wildcard. */
function escapeLiteral(text: string): string {
  return text.replace(/^:/, '%3A').replace(/\*/g, '%2A');
}

/** URLs that the app wrote as relative stay so, since it may be installed under another folder. */
function pathFor(parts: RoutePart[], samples: Sample[]): string {
  const path = `/${parts.map(({ label }) => label).join('/')}`;
  if (!samples.every(({ url }) => isRelative(url.url))) return path;
  const folder = `${pathnameOf(addressOf('.'))}/`;
  return path.startsWith(folder) && path !== folder ? path.slice(folder.length) : path;
}

/** Sorts the recorded requests into routes, by the ids that were recognised and the developer's clicks. */
export class Routes {
  /** The places in which an id counts as a literal, or a literal as an id. */
  private toggled = new Set<string>();
  /** The words that the traffic has shown to be ids. It is replaced when they change. */
  private recordNames = new Set<string>();
  private seenPaths = new Memo<Endpoint, SeenPath>();
  private slices = new Memo<Endpoint, Slice[]>();
  private routes = new Memo<Slice, Route>();

  constructor(private traffic: Traffic) {}

  /** By path. */
  all(): Route[] {
    this.updateRecordNames();
    const slices = this.traffic.endpoints
      .flatMap((endpoint) =>
        this.slices.get(endpoint, [endpoint.version, this.toggled, this.recordNames], () =>
          this.slice(endpoint),
        ),
      )
      .sort((one, other) => compare(one.key, other.key));
    return groupsOf(slices, ({ key }) => key).map((group) =>
      this.routes.get(group[0], group, () => this.routeOf(group)),
    );
  }

  /** The template of the route that a path belongs to. */
  templateFor(path: string): string {
    return templateOf(this.withToggles(this.recognise(path)));
  }

  /** Turns a segment into a name, or back. */
  toggle({ parts, samples }: Route, index: number): void {
    const toName = !parts[index].name;
    const toggled = (this.toggled = new Set(this.toggled));
    for (const path of distinct(samples.map((sample) => sample.path))) {
      const segments = this.recognise(path);
      const place = placeOf(segments, index);
      if (toName === (segments[index].kind === 'id')) toggled.delete(place);
      else toggled.add(place);
      // The name will match the ids of that place too, and a click may be older than the evidence.
      if (toName) toggled.delete(`${templateOf(segments.slice(0, index))}/${ID}`);
      else if (this.recordNames.has(pathUpTo(segmentsOf(path), index)))
        toggled.delete(placeOf(segmentsOf(path), index));
    }
    this.updateRecordNames();
  }

  private updateRecordNames(): void {
    const paths = this.traffic.endpoints.map((endpoint) =>
      this.seenPaths.get(endpoint, [endpoint.version], () => {
        const segments = segmentsOf(endpoint.samples[0].path);
        return { segments, namesItself: namesItself(segments, endpoint.samples) };
      }),
    );
    const names = recordNamesIn(paths, (...at) => this.toggled.has(placeOf(...at)));
    if (names.length !== this.recordNames.size || names.some((name) => !this.recordNames.has(name)))
      this.recordNames = new Set(names);
  }

  /** The segments of a path, in which the names of records are ids. */
  private recognise(path: string): Segment[] {
    return segmentsOf(path).map((segment, index, all) =>
      this.recordNames.has(pathUpTo(all, index)) ? { ...segment, kind: 'id' } : segment,
    );
  }

  private withToggles(segments: Segment[]): Segment[] {
    return segments.map((segment, index) =>
      segment.kind !== 'secret' && this.toggled.has(placeOf(segments, index))
        ? { ...segment, kind: segment.kind === 'id' ? 'literal' : 'id' }
        : segment,
    );
  }

  private slice({ samples }: Endpoint): Slice[] {
    const segments = this.recognise(samples[0].path);
    const hasLiteralIds = this.withToggles(segments).some(
      ({ kind }, index) => kind === 'literal' && segments[index].kind === 'id',
    );
    return groupsOf(samples, ({ path }) => hasLiteralIds && this.templateFor(path)).map(
      (group) => ({
        key: `${group[0].request.method} ${this.templateFor(group[0].path)}`,
        segments: this.recognise(group[0].path),
        samples: group,
      }),
    );
  }

  private routeOf(slices: Slice[]): Route {
    const [{ key, segments }] = slices;
    const samples = inCallOrder(slices.map((slice) => slice.samples));
    const shown = this.withToggles(segments);
    const uses = { id: 0, name: 0 };
    const parts = shown.map(({ kind, suffix, text }, index): RoutePart => {
      if (kind === 'literal')
        return { label: escapeLiteral(text) + suffix, name: undefined, canToggle: text !== '' };
      const word = slices.some((slice) => slice.segments[index].kind === 'id') ? 'id' : 'name';
      const name = ++uses[word] > 1 ? word + uses[word] : word;
      const canToggle = slices.every((slice) => slice.segments[index].kind !== 'secret');
      return { label: `:${name}${suffix}`, name, canToggle };
    });
    const { method } = samples[0].request;
    return {
      method,
      template: templateOf(shown),
      key,
      parts,
      path: pathFor(parts, samples),
      samples,
    };
  }
}
