import { addressOf, pathOf } from '../util/url';
import { decode } from './encoding';
import {
  type Reply,
  type Handler,
  type Handlers,
  type Method,
  METHODS,
  type MockBackend,
  type OnBug,
  respondWith,
} from './http';
import { folderOf, segmentsBetween, withoutQuery } from './paths';
import { refusal } from './refusal';

/** A path, and the URLs below it. */
export interface Endpoint {
  path: string;
  suffix: string;
  /** `segments` are those after the path, still percent-encoded. */
  handlersAt(segments: string[]): Handlers | undefined;
}

/** A collection or a single resource: what a later call for the same `path` replaces. */
export interface Resource {
  path: string;
  endpoints: Endpoint[];
}

interface Served extends Resource {
  /** The path of the database that it is part of. */
  basePath?: string;
  /** The calls whose definitions lead to it: its own, and those that it replaced. */
  calls: Set<number>;
}

interface Match {
  resource: Served;
  handler: Handler;
  /** How many segments of the URL are not fixed by the endpoint. */
  depth: number;
}

function isSamePath(one: string | undefined, other: string | undefined): boolean {
  return one !== undefined && other !== undefined && folderOf(one) === folderOf(other);
}

/** A path that is spelt out wins over one that only looks like a record, and then the later call. */
function bestMatch(resources: Served[], method: Method, url: string): Match | undefined {
  const address = addressOf(withoutQuery(url));
  let best: Match | undefined;
  resources.forEach((resource) => {
    resource.endpoints.forEach((endpoint) => {
      const segments = segmentsBetween(address, endpoint.path, endpoint.suffix);
      const handler =
        segments && endpoint.handlersAt(segments)?.[method === 'HEAD' ? 'GET' : method];
      if (handler && (!best || segments.length <= best.depth)) {
        best = { resource, handler, depth: segments.length };
      }
    });
  });
  return best;
}

/**
 * Leads requests from the mock backend to resources. The backend takes the first definition that
 * matches and can remove none, so definitions hold no data: they ask here what is served now.
 */
export class Router {
  private resources: Served[] = [];
  private callCount = 0;

  constructor(
    private backend: MockBackend,
    private onBug: OnBug,
  ) {}

  /** Serves the resources of one call. With `basePath`, they replace the whole database there. */
  serve(resources: Resource[], basePath?: string): void {
    const call = this.callCount++;
    const isReplaced = (old: Served, by: Resource): boolean =>
      isSamePath(old.path, by.path) || isSamePath(old.basePath, basePath);

    const added = resources.map((resource): Served => {
      // Taking the old one's place keeps it ahead of a catch-all that was defined in between.
      const calls = new Set<number>();
      calls.add(call);
      this.resources
        .filter((old) => isReplaced(old, resource))
        .forEach((old) => old.calls.forEach((each) => calls.add(each)));
      return { ...resource, basePath, calls };
    });
    this.resources = this.resources
      .filter((old) => !isSamePath(old.basePath, basePath))
      .filter((old) => !resources.some((resource) => isReplaced(old, resource)))
      .concat(added);

    METHODS.forEach((method) => {
      const definition = this.backend.when(method, (url) => this.leadsTo(call, method, url));
      // In a spec a throw fails the flush. In a page it would leave the request open for good.
      const onBug = definition.passThrough ? this.onBug : undefined;
      definition.respond((_, url, body) =>
        respondWith(method, () => this.reply(method, url, body), onBug),
      );
    });
  }

  private leadsTo(call: number, method: Method, url: string): boolean {
    // Most definitions can say no without a look at the others' resources.
    const own = this.resources.filter(({ calls }) => calls.has(call));
    if (!bestMatch(own, method, url)) return false;
    return bestMatch(this.resources, method, url)!.resource.calls.has(call);
  }

  private reply(method: Method, url: string, body: unknown): Reply {
    const match = bestMatch(this.resources, method, url);
    if (!match) throw refusal(404, `${withoutQuery(url)} was replaced while the request waited`);
    // An address forgives a stray percent sign, which in an id is a mistake.
    if (match.depth) pathOf(url).split('/').slice(-match.depth).forEach(decode);
    return match.handler(url, body);
  }
}
