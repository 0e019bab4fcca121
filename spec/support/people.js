// Invented records with every kind of value that a query treats differently.
const NAMES = [
  'Zoë',
  'zoe',
  'Émile',
  'Ana María',
  'a+b',
  '李雷',
  'Иван',
  'نور',
  '10',
  '9',
  'a&b=c',
  '50%',
  '',
];
const CITIES = ['São Paulo', 'Oslo', 'oslo', 'New York', '東京', null];
const TAGS = [[], ['red'], ['red', 'green'], [1, null, 2], [{ label: 'Blue sky' }]];

module.exports = Array.from({ length: 47 }, (_, index) => ({
  id: ((index * 17) % 47) + 1,
  name: NAMES[index % NAMES.length],
  age: [0, 9, 10, 33, 100, -4, 2.5][index % 7],
  active: index % 3 === 0,
  tags: TAGS[index % TAGS.length],
  ...(index % 4 && { address: { city: CITIES[index % CITIES.length], floor: index % 5 } }),
  ...(index % 9 === 0 && { 'dotted.key': index % 2, note: index % 2 ? null : 'Note' }),
}));
