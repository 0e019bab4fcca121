import type {
  IComponentOptions,
  IFilterDate,
  IHttpResponse,
  IPromise,
} from 'angular';
import type { Managed, QUtils } from 'angularjs-q-utils';
import type { NetworkConditions } from '../network/conditions';
import serverSource from '../server.ts?shown';
import { describeFailure } from '../shell/failure';
import type { DataService, Person } from './data-service';
import template from './persons.html';
import source from './persons.ts?shown';

interface Outcome {
  message?: string;
  error?: string;
  persons?: Person[];
}

/** A mistake in the form, found before any request. */
class FormError extends Error {}

function required<T>(value: T | undefined, what: string): T {
  if (!value) throw new FormError(`Enter ${what}`);
  return value;
}

function problemOf(reason: unknown): string {
  if (reason instanceof FormError) return reason.message;
  const { status, data } = reason as IHttpResponse<string>;
  return status === 404 ? data : describeFailure(reason);
}

class PersonsController {
  static $inject = [
    'DataService',
    'NetworkConditions',
    '$qUtils',
    'dateFilter',
  ];

  source = `${serverSource}\n\n${source}`;
  id = '';
  name = '';
  birthdate?: Date;
  /** `undefined` or `null` while the field holds no valid number. */
  delay?: number | null;
  outcome: Outcome = {};
  ask: Managed<() => IPromise<Outcome>, Outcome>;

  constructor(
    private data: DataService,
    private conditions: NetworkConditions,
    $qUtils: QUtils,
    private formatDate: IFilterDate,
  ) {
    this.delay = conditions.personsDelay;
    const explain = (reason: unknown): Outcome => ({
      error: problemOf(reason),
    });
    // #region shown
    // "Loading ..." shows while `ask.pending`, which
    // ends on a failure too.
    this.ask = $qUtils.inOrder((request) =>
      $qUtils.try(request).catch(explain),
    );
    // #endregion
  }

  list(): void {
    this.show(() =>
      this.data.getPersons().then((persons) => ({
        message: `Persons found: ${persons.length}`,
        persons,
      })),
    );
  }

  get(): void {
    this.showOne('Found', () =>
      this.data.getPerson(this.readId()),
    );
  }

  save(): void {
    this.showOne(this.id ? 'Updated' : 'Created', () =>
      this.data.addPerson({
        id: this.id && this.readId(),
        name: required(this.name, 'a name'),
        birthdate: this.formatDate(
          required(this.birthdate, 'a birthdate'),
          'yyyy-MM-dd',
        ),
      }),
    );
  }

  remove(): void {
    this.showOne('Deleted', () =>
      this.data.removePerson(this.readId()),
    );
  }

  applyDelay(): void {
    if (this.delay == null) return;
    this.conditions.personsDelay = this.delay;
    this.conditions.apply();
  }

  /** `ng-model` has trimmed it. */
  private readId(): string {
    const digits = /^0*(\d+)$/.exec(required(this.id, 'an id'));
    if (!digits)
      throw new FormError('The id must be a whole number');
    return digits[1];
  }

  private showOne(
    verb: string,
    request: () => IPromise<Person>,
  ): void {
    this.show(() =>
      request().then((person) => ({
        message: `${verb} ${person.name}`,
        persons: [person],
      })),
    );
  }

  private show(request: () => IPromise<Outcome>): void {
    this.outcome = {};
    this.ask(request).then((outcome) => (this.outcome = outcome));
  }
}

export const personsPanel: IComponentOptions = {
  template,
  controller: PersonsController,
};
