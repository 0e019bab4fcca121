import { contentKey } from '../util/content-key';

/** Who is making requests, as the app's `varyBy` functions say. */
export class CurrentUser {
  private readers: { read(): unknown }[] = [];

  /** Returns a function that removes `read` again. */
  varyBy(read: () => unknown): () => void {
    const reader = { read };
    this.readers = this.readers.concat(reader);
    return () => (this.readers = this.readers.filter((each) => each !== reader));
  }

  get hasVaryBy(): boolean {
    return this.readers.length > 0;
  }

  /** What each function returns now. */
  values(): unknown[] {
    return this.readers.map(({ read }) => read());
  }

  /** The values as one text. Throws what a function throws. */
  id(): string {
    return this.hasVaryBy ? contentKey('$httpOnce.varyBy', this.values(), 'return an id') : '';
  }

  /** As `id`, but `undefined` while a function throws, as when the function reads the id of a user who has logged out. */
  tryId(): string | undefined {
    try {
      return this.id();
    } catch {
      return undefined;
    }
  }
}
