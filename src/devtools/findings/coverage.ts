import type { Share } from '../../http-share/share';
import type { Route } from './routes';

/** Knows which other routes a path with a `:name` matches, by asking `share`. */
export class Coverage {
  private routes: Route[] = [];
  private keysByTemplate = new Map<string, string[]>();

  constructor(private share: Share) {}

  update(routes: Route[]): void {
    const before = this.routes;
    if (routes.length !== before.length || routes.some(({ key }, at) => key !== before[at].key))
      this.keysByTemplate.clear();
    this.routes = routes;
  }

  /** The keys of the routes, of any method, that have another template and that this path matches. */
  keysCoveredBy({ parts, path, template }: Route): string[] {
    const { keysByTemplate, routes, share } = this;
    if (!parts.some(({ name }) => name)) return [];
    if (!keysByTemplate.has(template)) {
      const rules = share.readRules({ path });
      const covered = routes.filter(
        (other) =>
          other.template !== template && share.findRule(rules, 'GET', other.samples[0].url),
      );
      keysByTemplate.set(
        template,
        covered.map(({ key }) => key),
      );
    }
    return keysByTemplate.get(template)!;
  }
}
