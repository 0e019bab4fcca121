export interface User {
  id: number;
  name: string;
}

export interface Contact {
  id: number;
  userId: number;
  name: string;
  email: string;
  town: string;
}

/** Some fields of the contact with this id. */
export type Changes = Pick<Contact, 'id'> & Partial<Contact>;

export const users: User[] = [
  { id: 1, name: 'Ann Example' },
  { id: 2, name: 'Bob Sample' },
];

const ROWS: [userId: number, name: string, town: string][] = [
  [1, 'Alder Finch', 'Mossbridge'],
  [1, 'Briar Plover', 'Fernhollow'],
  [1, 'Cedar Wren', 'Mossbridge'],
  [1, 'Dahlia Heron', 'Pebbleford'],
  [1, 'Elm Sparrow', 'Fernhollow'],
  [1, 'Fennel Lark', 'Thistlewick'],
  [1, 'Ginger Puffin', 'Pebbleford'],
  [1, 'Hazel Curlew', 'Mossbridge'],
  [1, 'Iris Magpie', 'Thistlewick'],
  [1, 'Juniper Tern', 'Fernhollow'],
  [1, 'Laurel Kestrel', 'Pebbleford'],
  [2, 'Mica Otter', 'Cinderport'],
  [2, 'Onyx Badger', 'Quartzby'],
  [2, 'Pearl Marten', 'Cinderport'],
  [2, 'Ruby Stoat', 'Slatemouth'],
  [2, 'Topaz Vole', 'Quartzby'],
  [2, 'Zircon Hare', 'Slatemouth'],
];

export const contacts: Contact[] = ROWS.map(
  ([userId, name, town], index) => ({
    id: index + 1,
    userId,
    name,
    email: `${name.split(' ')[0].toLowerCase()}@example.com`,
    town,
  }),
);
