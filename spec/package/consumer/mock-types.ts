// This file is only compiled. Each @ts-expect-error fails the compile if its mistake is accepted.
import type { auto } from 'angular';
import type { MockCrud, MockDatabase, MockOnDelete, MockStorage } from 'angularjs-q-utils/mock';

declare const $injector: auto.IInjectorService;
const $mockCrud: MockCrud = $injector.get('$mockCrud');

const persons = $mockCrud('/persons', {
  data: [{ id: 1, name: 'Ada' }],
  suffix: '.json',
  storage: localStorage,
  envelope: (records, { total }) => ({ names: records.map(({ name }) => name.trim()), total }),
});
export const name: string = persons.all()[0].name;

// @ts-expect-error The records of an envelope have the type of the data.
$mockCrud('/persons', { data: [{ id: 1 }], envelope: (records) => records[0].name });

const onDelete: MockOnDelete = 'restrict';
const storage: MockStorage = sessionStorage;
const db = $mockCrud.db(
  { $schema: './schema.json', posts: [{ id: 1, title: 'Hello' }], profile: { name: 'Blog' } },
  { baseUrl: '/api', onDelete, storage, suffix: '.json', envelope: (items) => ({ items }) },
);
export const texts: string[] = [db.all().posts[0].title, db.all().profile.name];
db.reset();

// @ts-expect-error `$schema` is not served.
export const schema = db.all().$schema;

interface Shop {
  orders: { id: number }[];
}
declare const shop: Shop;
export const served: MockDatabase<Shop> = $mockCrud.db(shop);
export const copy: Shop = served.all();

// @ts-expect-error There are three ways to delete.
$mockCrud.db(shop, { onDelete: 'nullify' });

// @ts-expect-error The data is an object, not the name of its file.
$mockCrud.db('db.json');

declare const asynchronous: Omit<MockStorage, 'getItem'> & { getItem(): Promise<string> };
// @ts-expect-error A storage answers at once.
$mockCrud.db(shop, { storage: asynchronous });
