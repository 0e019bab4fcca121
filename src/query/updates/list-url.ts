import type { Utils } from '../../http-once/utils';

/**
 * The `url` of `show.patch` or `show.remove`: a list, with each record at `url/id`. A query string
 * plays no part, nor does a suffix such as `.json`. An address is a URL as `addressOf` spells it.
 */
export class ListUrl {
  private listPath: string;

  constructor(
    private utils: Utils,
    url: string,
  ) {
    this.listPath = utils.withoutSuffix(utils.pathOf(utils.addressOf(url)));
  }

  isListAt(address: string): boolean {
    return this.isAt(address, this.listPath);
  }

  /** Whether an address is the list's, or lies below the list. */
  isAtOrBelowList(address: string): boolean {
    return this.utils.isBelow(address, this.listPath) || this.isListAt(address);
  }

  isRecordAt(address: string, id: unknown): boolean {
    return this.isAt(address, this.recordPath(id));
  }

  isAtOrBelowRecord(address: string, id: unknown): boolean {
    const path = this.recordPath(id);
    return this.isAt(address, path) || this.utils.isBelow(address, path);
  }

  private recordPath(id: unknown): string {
    return this.listPath + this.utils.addressOf(`/${encodeURIComponent(id as string)}`);
  }

  private isAt(address: string, path: string): boolean {
    const own = this.utils.pathOf(address);
    return own === path || this.utils.withoutSuffix(own) === path;
  }
}
