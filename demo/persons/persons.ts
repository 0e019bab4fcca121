import angular, {
  type IAugmentedJQuery,
  type IComponentOptions,
  type IFilterDate,
  type IHttpResponse,
  type IPromise,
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
  isDeleted?: boolean;
}

interface Form {
  id: string;
  name: string;
  birthdate?: Date;
}

type Write = () => IPromise<Person>;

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

function outcomeOf(verb: string, person: Person): Outcome {
  return { message: `${verb} ${person.name}`, persons: [person] };
}

class PersonsController {
  static $inject = [
    'DataService',
    'NetworkConditions',
    '$element',
    '$qUtils',
    'dateFilter',
  ];

  source = `${serverSource}\n\n${source}`;
  form: Form = { id: '', name: '' };
  /** `undefined` or `null` while the field holds no valid number. */
  delay?: number | null;
  outcome: Outcome = {};
  ask: Managed<() => IPromise<Outcome>, Outcome>;
  private writeOnce: Managed<Write, Person>;
  /** Its number goes up for a write that differs from the one before. */
  private lastWrite = { number: 0, content: '' };

  constructor(
    private data: DataService,
    private conditions: NetworkConditions,
    private $element: IAugmentedJQuery,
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

    // The same write again joins the one in flight.
    this.writeOnce = $qUtils.exclusive(
      (write: Write) => write(),
      { key: () => this.lastWrite.number },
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
    const asked = angular.copy(this.form);
    this.show(() =>
      this.data.getPerson(this.readId()).then((person) => {
        // What the user has typed since then must stay.
        if (angular.equals(this.form, asked)) this.fill(person);
        return outcomeOf('Found', person);
      }),
    );
  }

  edit(person: Person): void {
    this.fill(person);
    this.$element[0]
      .querySelector<HTMLElement>('[name=name]')!
      .focus();
  }

  save(): void {
    const { id, name, birthdate } = this.form;
    this.show(() => {
      const fields = {
        id: id && this.readId(),
        name: required(name, 'a name'),
        birthdate: this.formatDate(
          required(birthdate, 'a birthdate'),
          'yyyy-MM-dd',
        ),
      };
      return this.write(fields, () =>
        this.data.addPerson(fields),
      ).then((person) =>
        outcomeOf(id ? 'Updated' : 'Created', person),
      );
    });
  }

  remove(): void {
    this.show(() => {
      const id = this.readId();
      return this.write(id, () =>
        this.data.removePerson(id),
      ).then((person) => ({
        ...outcomeOf('Deleted', person),
        isDeleted: true,
      }));
    });
  }

  applyDelay(): void {
    if (this.delay != null)
      this.conditions.personsDelay = this.delay;
  }

  private fill({ id, name, birthdate }: Person): void {
    // Without a time, the date would be read as UTC, and be a day early in the west.
    this.form = {
      id: String(id),
      name,
      birthdate: new Date(`${birthdate}T00:00`),
    };
  }

  /** `ng-model` has trimmed it. */
  private readId(): string {
    const digits = /^0*(\d+)$/.exec(
      required(this.form.id, 'an id'),
    );
    if (!digits)
      throw new FormError('The id must be a whole number');
    return digits[1];
  }

  private write(subject: unknown, send: Write): IPromise<Person> {
    const content = JSON.stringify(subject);
    if (content !== this.lastWrite.content)
      this.lastWrite = {
        number: this.lastWrite.number + 1,
        content,
      };
    return this.writeOnce(send);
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
