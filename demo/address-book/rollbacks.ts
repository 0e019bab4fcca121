import type { IHttpResponse } from 'angular';
import type { QUtils } from 'angularjs-q-utils';
import type { Mutate } from 'angularjs-q-utils/query';
import { describeFailure } from '../shell/failure';
import type { Changes, Contact } from './sample-data';

export interface Write {
  verb: 'saving' | 'deleting';
  contact: Contact;
  changes: Changes;
  send: Mutate<Changes, unknown>;
}

/** A write that failed. It holds what was typed, for another try. */
export interface Rollback extends Write {
  cause: string;
}

/** The writes that were rolled back, until the user has seen to them. */
export class Rollbacks {
  all: Rollback[] = [];

  constructor(private $qUtils: QUtils) {}

  /** Makes the write, and keeps it if it fails. */
  attempt(write: Write): void {
    this.dismiss(write.contact);
    write.send(write.changes).catch((reason) => {
      // A save that failed in the meantime may have changed other fields.
      const changes = {
        ...this.find(write.contact)?.changes,
        ...write.changes,
      };
      this.dismiss(write.contact);
      this.all.push({
        ...write,
        changes,
        cause: this.causeOf(reason),
      });
    });
  }

  find({ id }: Contact): Rollback | undefined {
    return this.all.find(({ contact }) => contact.id === id);
  }

  dismiss({ id }: Contact): void {
    this.all = this.all.filter(
      ({ contact }) => contact.id !== id,
    );
  }

  private causeOf(reason: unknown): string {
    if (this.$qUtils.isCanceled(reason))
      return 'The user changed before it was sent';
    return (reason as IHttpResponse<unknown>).status === 404
      ? 'The contact no longer exists'
      : describeFailure(reason);
  }
}
