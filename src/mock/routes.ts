import type { Action } from './actions';
import { decode } from './encoding';
import type { Handler, Handlers } from './http';
import type { Operations } from './operations';
import type { Store } from './store';

/** Which method does what to a collection. A state lasts only for one request. */
export class CollectionRoutes<State> {
  constructor(
    private store: Store<State>,
    private operationsOn: (state: State) => Operations,
    private actions: Action[] = [],
  ) {}

  list: Handler = (url) => this.operationsOn(this.store.read()).list(url);

  create: Handler = (_, body) =>
    this.store.write((state) => this.operationsOn(state).createOrMerge(body));

  record(encodedId: string): Handlers {
    const write =
      (operation: 'merge' | 'replace' | 'remove'): Handler =>
      (_, body) =>
        this.store.write((state) => this.operationsOn(state)[operation](decode(encodedId), body));
    return {
      GET: (url) => this.operationsOn(this.store.read()).read(decode(encodedId), url),
      POST: write('merge'),
      PATCH: write('merge'),
      PUT: write('replace'),
      DELETE: write('remove'),
    };
  }

  verb(encodedId: string, verb: string): Handlers {
    const handlers: Handlers = {};
    this.actions
      .filter((action) => action.verb === verb)
      .forEach((action) => {
        handlers[action.method] = (url, body) =>
          this.store.write((state) =>
            this.operationsOn(state).act(decode(encodedId), action, url, body),
          );
      });
    return handlers;
  }

  /** For a list whose records live right below it. */
  handlersAt(segments: string[]): Handlers | undefined {
    if (!segments.length) return { GET: this.list, POST: this.create };
    if (segments.length === 1) return this.record(segments[0]);
    return segments.length === 2 ? this.verb(segments[0], segments[1]) : undefined;
  }
}
