import type {
  IAugmentedJQuery,
  IComponentOptions,
  IHttpService,
  IScope,
} from 'angular';
import type { QUtils } from 'angularjs-q-utils';
import type { Mutate, Mutation } from 'angularjs-q-utils/query';
import type { NetworkConditions } from '../network/conditions';
import template from './address-book.html';
import type { Contacts } from './contacts';
import contactsSource from './contacts.ts?shown';
import persistenceSource from './persistence.ts?shown';
import { type Rollback, Rollbacks } from './rollbacks';
import {
  type Changes,
  type Contact,
  type User,
  users,
} from './sample-data';
import serverSource from './server.ts?shown';
import { type Session, userInAddress } from './session';
import { storage } from './storage';

class AddressBookController {
  static $inject = [
    'Contacts',
    'Session',
    'NetworkConditions',
    '$element',
    '$http',
    '$mutation',
    '$qUtils',
    '$scope',
  ];

  source = [contactsSource, persistenceSource, serverSource].join(
    '\n\n',
  );
  users = users;
  hasStorage = !!storage;
  rollbacks: Rollbacks;
  resetServer: Mutate<void, unknown>;

  constructor(
    readonly contacts: Contacts,
    readonly session: Session,
    readonly conditions: NetworkConditions,
    private $element: IAugmentedJQuery,
    $http: IHttpService,
    $mutation: Mutation,
    $qUtils: QUtils,
    $scope: IScope,
  ) {
    this.rollbacks = new Rollbacks($qUtils);
    this.resetServer = $mutation(() => $http.post('/reset', {}), {
      invalidates: '/contacts',
    });
    // Back and Forward can lead to another user's address.
    addEventListener('popstate', () =>
      $scope.$apply(() => this.signIn(userInAddress())),
    );
  }

  get isWriting(): boolean {
    const { save, remove } = this.contacts;
    return save.pending + remove.pending > 0;
  }

  get listProblem(): string | undefined {
    const { error, pending, previous, value } =
      this.contacts.list;
    if (error && previous) {
      const { page, search } = this.contacts.shown;
      const rows = search
        ? `the search for “${search}”`
        : 'all contacts';
      return `The list could not be updated. These rows are old: they are page ${page} of ${rows}.`;
    }
    if (error)
      return value
        ? 'The list could not be updated. These rows may be old.'
        : 'The list could not be loaded.';
    // `clear()` empties a live query, and sends nothing.
    return value || pending
      ? undefined
      : 'The cache was cleared.';
  }

  signIn(user: User): void {
    if (user === this.session.user) return;
    this.session.signIn(user);
    this.contacts.startOver();
  }

  save(contact: Contact, changes: Changes): void {
    const send = this.contacts.save;
    this.rollbacks.attempt({
      verb: 'saving',
      contact,
      changes,
      send,
    });
  }

  remove(contact: Contact): void {
    const send = this.contacts.remove;
    this.rollbacks.attempt({
      verb: 'deleting',
      contact,
      changes: { id: contact.id },
      send,
    });
    this.contacts.chosenId = undefined;
    this.focusList();
  }

  retry(rollback: Rollback): void {
    this.rollbacks.attempt(rollback);
    this.focusList();
  }

  dismiss({ contact }: Rollback): void {
    this.rollbacks.dismiss(contact);
    this.focusList();
  }

  refetch(): void {
    this.contacts.list.refresh();
    this.contacts.chosen.refresh();
    this.focusList();
  }

  reset(): void {
    // A write that waits its turn would land after the reset.
    if (this.isWriting) return;
    this.contacts.startOver();
    this.rollbacks.all = [];
    if (this.conditions.writesFail)
      this.conditions.writesFail = false;
    this.resetServer();
  }

  /** For when the focused button is about to vanish. */
  private focusList(): void {
    this.$element[0]
      .querySelector<HTMLElement>('.contacts')!
      .focus();
  }
}

export const addressBookPanel: IComponentOptions = {
  template,
  controller: AddressBookController,
};
