import { badArgument } from '../util/args';
import { baseUrl, decodePath, hasOrigin, isRelative, pathnameOf, resolve } from '../util/url';

const NAME = /\/:(\w+)/;
const ALL_BELOW = /\/\*\/?$/;

/** One pattern of a rule's `path`, such as `/api/users/:id` or `/api/*`. */
export class PathPattern {
  /** Whether it ends in `/*`. */
  readonly matchesBelow: boolean;
  /** Of each `:name`, in order. */
  readonly names: string[];
  /** The pattern without its `/*`. */
  private stem: string;
  private expression!: RegExp;
  /** For a relative pattern, what it was last resolved against. */
  private base: string | undefined;

  constructor(pattern: string) {
    this.matchesBelow = ALL_BELOW.test(pattern);
    this.stem = pattern.replace(ALL_BELOW, '/');
    const refuse = (problem: string): never => badArgument('share', `path "${pattern}" ${problem}`);
    if (hasOrigin(pattern)) refuse('has an origin. Leave it out, or add a url');
    if (/[?#]/.test(pattern)) refuse('has a query. Leave it out, or add a url');
    if (/\*/.test(this.stem)) refuse('has a * that is not a final /*. Use :name for a segment');
    this.names = `/${this.stem}`.split(NAME).filter((_part, index) => index % 2);
    this.compile();
  }

  /** The resolved pattern without its `/*`, and with each `:name` as it was written. */
  get pathname(): string {
    return pathnameOf(resolve(this.stem));
  }

  /** If the pattern matches, the text for each `:name`, from index 1. */
  match(pathname: string): RegExpExecArray | null {
    // `pushState` changes what a relative URL means.
    if (this.base !== undefined && this.base !== baseUrl()) this.compile();
    return this.expression.exec(pathname);
  }

  private compile(): void {
    const source = this.pathname
      .split(NAME)
      .map((part, index) =>
        index % 2 ? '/([^/]+)' : decodePath(part).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'),
      )
      .join('');
    this.expression = new RegExp(`^${source}${this.matchesBelow ? '(?:/|$)' : '$'}`);
    if (isRelative(this.stem)) this.base = baseUrl();
  }
}
