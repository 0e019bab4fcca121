import type { Actions } from './actions';
import { decode } from './encoding';
import type { Handler, Handlers } from './http';
import type { Store } from './store';

/** Which method does what to a collection. A state lasts only for one request. */
export class CollectionRoutes<State> {
  constructor(
    private store: Store<State>,
    private actionsOn: (state: State) => Actions,
  ) {}

  list: Handler = (url) => this.actionsOn(this.store.read()).list(url);

  create: Handler = (_, body) =>
    this.store.write((state) => this.actionsOn(state).createOrMerge(body));

  record(encodedId: string): Handlers {
    const write =
      (action: 'merge' | 'replace' | 'remove'): Handler =>
      (_, body) =>
        this.store.write((state) => this.actionsOn(state)[action](decode(encodedId), body));
    return {
      GET: (url) => this.actionsOn(this.store.read()).read(decode(encodedId), url),
      POST: write('merge'),
      PATCH: write('merge'),
      PUT: write('replace'),
      DELETE: write('remove'),
    };
  }

  /** For a list whose records live right below it. */
  handlersAt(segments: string[]): Handlers | undefined {
    if (!segments.length) return { GET: this.list, POST: this.create };
    return segments.length === 1 ? this.record(segments[0]) : undefined;
  }
}
