import type {
  IHttpResponse,
  IHttpService,
  IPromise,
} from 'angular';

export interface Person {
  id: number;
  name: string;
  birthdate: string;
}

const dataOf = <T>({ data }: IHttpResponse<T>): T => data;
const urlOf = (id: string): string =>
  `/person/${encodeURIComponent(id)}`;

export class DataService {
  static $inject = ['$http'];

  constructor(private $http: IHttpService) {}

  getPersons(): IPromise<Person[]> {
    return this.$http.get<Person[]>('/persons').then(dataOf);
  }

  getPerson(id: string): IPromise<Person> {
    return this.$http.get<Person>(urlOf(id)).then(dataOf);
  }

  /** With an id it updates, and the id goes in the URL so that an unknown one is a 404. */
  addPerson({
    id,
    ...fields
  }: Omit<Person, 'id'> & { id?: string }): IPromise<Person> {
    return this.$http
      .post<Person>(id ? urlOf(id) : '/person', fields)
      .then(dataOf);
  }

  removePerson(id: string): IPromise<Person> {
    return this.$http.delete<Person>(urlOf(id)).then(dataOf);
  }
}
