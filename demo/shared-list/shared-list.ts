import type {
  IAugmentedJQuery,
  IComponentOptions,
} from 'angular';
import inputTemplate from './input.html';
import type { EventEmitterListService } from './list-service';
import source from './list-service.ts?shown';
import listTemplate from './list.html';
import messageTemplate from './message.html';
import template from './shared-list.html';

const SERVICE = 'EventEmitterListService';

class InputController {
  static $inject = [SERVICE];

  item = '';
  refused = false;

  constructor(private service: EventEmitterListService) {}

  add(): void {
    // `ng-model` has trimmed it.
    this.refused = !this.item;
    if (this.refused) return;
    this.service.emitAddItem(this.item);
    this.item = '';
  }
}

class ListController {
  static $inject = [SERVICE, '$element'];

  /** Objects, so that each has a row of its own, even if two read the same. */
  items: { text: string }[] = [];

  constructor(
    private service: EventEmitterListService,
    private $element: IAugmentedJQuery,
  ) {
    service.onAddItem(this, (text) => this.items.push({ text }));
  }

  remove(index: number): void {
    const [item] = this.items.splice(index, 1);
    this.service.emitRemoveItem(item.text);
    // The focused button may be about to vanish.
    this.$element.find('ul')[0].focus();
  }

  $onDestroy(): void {
    this.service.clear(this);
  }
}

class MessageController {
  static $inject = [SERVICE];

  last?: { item: string; verb: string };

  constructor(private service: EventEmitterListService) {
    service.onAddItem(
      this,
      (item) => (this.last = { item, verb: 'added' }),
    );
    service.onRemoveItem(
      this,
      (item) => (this.last = { item, verb: 'removed' }),
    );
  }

  $onDestroy(): void {
    this.service.clear(this);
  }
}

class SharedListController {
  static $inject = [SERVICE];

  source = source;
  showMessage = true;

  constructor(readonly service: EventEmitterListService) {}
}

export const itemInput: IComponentOptions = {
  template: inputTemplate,
  controller: InputController,
};
export const itemList: IComponentOptions = {
  template: listTemplate,
  controller: ListController,
};
export const itemMessage: IComponentOptions = {
  template: messageTemplate,
  controller: MessageController,
};
export const sharedListPanel: IComponentOptions = {
  template,
  controller: SharedListController,
};
