import angular, {
  type IComponentOptions,
  type IFormController,
  type IHttpResponse,
  type IScope,
} from 'angular';
import type { LiveQuery } from 'angularjs-q-utils/query';
import template from './detail.html';
import type { Contact } from './sample-data';

class DetailController {
  static $inject = ['$scope'];

  query!: LiveQuery<Contact>;
  onSave!: (locals: { draft: Contact }) => void;
  draft?: Contact;
  /** Then the focus goes back to the button that opened it. */
  hasClosedForm = false;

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
    // `ng-model` would write into the response that all views share.
    this.draft = angular.copy(this.contact);
  }

  submit(form: IFormController): void {
    if (form.$invalid) return;
    this.onSave({ draft: this.draft! });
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
