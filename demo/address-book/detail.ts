import type {
  IComponentOptions,
  IFormController,
  IHttpResponse,
  IScope,
} from 'angular';
import type { LiveQuery } from 'angularjs-q-utils/query';
import template from './detail.html';
import type { Changes, Contact } from './sample-data';

const FIELDS = ['name', 'email', 'town'] as const;

class DetailController {
  static $inject = ['$scope'];

  query!: LiveQuery<Contact>;
  onSave!: (locals: {
    contact: Contact;
    changes: Changes;
  }) => void;
  draft?: Contact;
  /** Then the focus goes back to the button that opened it. */
  hasClosedForm = false;
  /** The contact as it was when the form opened. */
  private original?: Contact;

  constructor($scope: IScope) {
    $scope.$watch(
      () => this.contact?.id,
      () => {
        this.draft = undefined;
        this.hasClosedForm = false;
      },
    );
  }

  get isDeleted(): boolean {
    const failure = this.query.error as
      IHttpResponse<unknown> | undefined;
    return failure?.status === 404;
  }

  get contact(): Contact | undefined {
    return this.isDeleted ? undefined : this.query.value;
  }

  get placeholder(): string {
    if (this.isDeleted) return 'This contact has been deleted';
    if (this.query.loading) return 'Loading ...';
    return this.query.error
      ? 'This contact could not be loaded'
      : 'Choose a contact to edit or delete';
  }

  edit(): void {
    this.original = this.contact;
    // `ng-model` would write into the response that all views share.
    this.draft = { ...this.contact! };
  }

  submit(form: IFormController): void {
    if (form.$invalid) return;
    const draft = this.draft!;
    const changed = FIELDS.filter(
      (field) => draft[field] !== this.original![field],
    );
    const changes: Changes = { id: draft.id };
    for (const field of changed) changes[field] = draft[field];
    if (changed.length) this.onSave({ contact: draft, changes });
    this.closeForm();
  }

  closeForm(): void {
    this.draft = undefined;
    this.hasClosedForm = true;
  }
}

export const contactDetail: IComponentOptions = {
  template,
  controller: DetailController,
  bindings: { query: '<', onSave: '&', onRemove: '&' },
};
