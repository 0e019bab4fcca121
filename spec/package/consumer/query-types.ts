// Compiled against the installed package, never run.
import type { auto, IHttpResponse, IHttpService, IPromise, IScope, resource } from 'angular';
import qUtilsQuery, {
  type LiveQuery,
  type LivePages,
  type QueryProvider,
  type Show,
} from 'angularjs-q-utils/query';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Wanted>(): <Got>(
  value: Got,
  ...wrong: Same<Got, Wanted> extends true ? [] : [never]
) => void;

interface Person {
  id: number;
  name: string;
}

declare const $injector: auto.IInjectorService;
declare const $http: IHttpService;
declare const $scope: IScope;
declare const provider: QueryProvider;
declare const persons: resource.IResourceArray<Person>;
declare const me: IPromise<Person>;
declare const id: number | undefined;

export const modules: string[] = [qUtilsQuery];
provider.defaults.ttl = 1;

const $query = $injector.get('$query');
is<LiveQuery<Person[]>>()($query<Person[]>('/persons', { cancelOn: $scope, keepPrevious: true }));
is<Person | undefined>()($query<Person>(() => id && `/persons/${id}`).value);
is<string | undefined>()($query({ url: '/me', select: (person: Person) => person.name }).value);
is<number | undefined>()($query('/me', { select: (person: Person) => person.id }).value);
is<Person | undefined>()($query('/me', { load: () => me }).value);
is<string | undefined>()($query('/me', { load: () => me, select: ({ name }) => name }).value);
is<string | undefined>()($query('/persons', { load: () => persons }).value?.[0].name);
is<IPromise<Person[]>>()(
  $query
    .pages<Person>('/persons', { next: ({ data }, count) => data.length > 0 && { page: count } })
    .loadMore(),
);

$query<Person>('/me', { keepStale: true, interval: (person) => !person?.name && 1000 });
$query.pages<Person>('/persons', { next: ({ headers }) => headers('X-Next') });
is<number>()($query.fetching);
provider.defaults.onError = (error, { url }) => is<string | undefined>()(url);

const $mutation = $injector.get('$mutation');
const rename = $mutation((person: Person) => $http.put<Person>('/persons', person), {
  key: (person) => person.id,
  invalidates: (person) => [`/persons/${person.id}`, /feed/],
  optimistic(person, show): void {
    is<Person>()(person);
    show.update('/persons', (list: Person[]) => list.concat(person));
  },
});
const favorite = $mutation((slug: string) => $http.post<Person>(`/favorites/${slug}`, {}), {
  queue: 'favorites',
  commit: ({ data }, show, slug) => show.merge('/api', { slug }, data),
});
is<IHttpResponse<Person> | undefined>()(favorite.value);
$query.commit((show) => show.remove('/persons', 1));
is<IPromise<IHttpResponse<Person>>>()(rename({ id: 1, name: 'Ada' }));

// @ts-expect-error the write keeps its argument's type
rename(1);
// @ts-expect-error the value is not to be set
$query('/me').value = 1;
// @ts-expect-error pages need next
$query.pages('/persons', {});
// @ts-expect-error a write outlives its view
$mutation(() => me, { cancelOn: $scope });

interface Envelope {
  persons: Person[];
  count: number;
}
declare const envelope: IPromise<Envelope>;

const selected = $query('/persons', { select: (data: Envelope) => data.persons });
is<Envelope | undefined>()(selected.data);
is<Envelope | undefined>()($query<Envelope, Person[]>('/persons', { select: 'persons' }).data);
is<Envelope | undefined>()(
  $query({ url: '/persons', select: (data: Envelope) => data.count }).data,
);
is<Envelope | undefined>()(
  $query('/a', { load: () => envelope, select: ({ count }) => count }).data,
);
is<Person[] | undefined>()($query<Person[]>('/persons', { select: (all) => all.slice(1) }).data);
const paged = $query.pages<Person, Envelope>('/persons', { items: 'persons', next: () => false });
is<Envelope | undefined>()(paged.data);

// Code that gives `data` no type, or casts it, still compiles.
export const untyped: [LiveQuery<Person[]>, LivePages<Person[]>] = [selected, paged];
export const cast = $query<Person[]>('/persons', { select: 'persons' }).data as Envelope;
export function wrap<T>(url: string): LiveQuery<T> {
  return $query<T>(url);
}

declare const show: Show;
show.patch<Person>('/persons', { id: 1, name: 'Ada' });
show.merge<Person>('/api', { id: 1 }, { name: 'Ada' });
// @ts-expect-error a misspelt field
show.patch<Person>('/persons', { id: 1, nmae: 'Ada' });
// @ts-expect-error a field of the wrong type
show.merge<Person>('/api', { id: '1' }, { name: 'Ada' });
// @ts-expect-error a misspelt field
show.merge<Person>('/api', { id: 1 }, { nmae: 'Ada' });
// @ts-expect-error fields are an object
show.patch('/persons', 1);

// With no type argument, any objects will do.
show.merge('/api', { slug: 'a' }, { favorited: true });
export const patchAny = <T extends object>(fields: T): void => show.patch('/persons', fields);
export const asBefore: { patch(url: string, fields: object): void } = show;
export const fake: Show = { ...show, patch: (url: string, fields: object) => [url, fields] };
