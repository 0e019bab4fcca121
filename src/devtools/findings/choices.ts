import { type Finding, STARTS_TICKED } from './finding';
import { usualListUrl } from './list-url';

type Named = Pick<Finding, 'id' | 'kind'>;

/** What the developer has answered for one finding. */
interface Choice {
  isTicked?: boolean;
  /** For a race: `latest` in place of `inOrder`. */
  usesLatest?: boolean;
  /** For a batch: an example of the list's URL. */
  listUrl?: string;
}

/** The developer's answers, which outlast a finding that comes and goes. */
export class Choices {
  private byId = new Map<string, Choice>();

  isTicked({ id, kind }: Named): boolean {
    return this.byId.get(id)?.isTicked ?? STARTS_TICKED[kind];
  }

  usesLatest({ id }: Named): boolean {
    return !!this.byId.get(id)?.usesLatest;
  }

  listUrl({ id, routes }: Finding): string {
    return this.byId.get(id)?.listUrl ?? usualListUrl(routes[0]);
  }

  set({ id }: Named, choice: Choice): void {
    this.byId.set(id, { ...this.byId.get(id), ...choice });
  }

  /** The same until an answer for this finding changes. */
  stampOf({ id }: Named): unknown {
    return this.byId.get(id);
  }

  clear(): void {
    this.byId.clear();
  }
}
