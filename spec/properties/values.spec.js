import fc from 'fast-check';
import { $httpOnce } from '../support/app';
import { live, useLiveApp } from '../support/live';
import { ensure, expectToHold } from './schedule';

/** With so few names and values, two responses often differ only a little, or only in order. */
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom('1', '2', 'null'),
    fc.array(tie('json'), { maxLength: 3 }).map((items) => `[${items}]`),
    fc
      .shuffledSubarray(['id', 'a', 'constructor', '__proto__'])
      .chain((names) =>
        fc.tuple(...names.map((name) => tie('json').map((text) => `"${name}":${text}`))),
      )
      .map((fields) => `{${fields}}`),
  ),
}));

const withKeysReversed = (text) =>
  JSON.stringify(JSON.parse(text), (_, value) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).reverse())
      : value,
  );

describe('the value of a live query, through any responses', () => {
  useLiveApp();

  it('has the JSON of the last response, and is new only when that JSON is', () => {
    const property = fc.property(json, json, (one, other) => {
      $httpOnce.put('/a', JSON.parse(`[${one}]`));
      const query = live('/a');
      let lastText = `[${one}]`;
      for (const each of [one, withKeysReversed(one), other, other]) {
        const [before, text] = [query.value, `[${each}]`];
        $httpOnce.put('/a', JSON.parse(text));
        ensure(JSON.stringify(query.value) === text, `The value is not ${text}`);
        ensure(JSON.stringify(before) === lastText, 'The old value was edited');
        ensure((query.value === before) === (text === lastText), 'The identity is wrong');
        lastText = text;
      }
      query.stop();
    });
    expectToHold(property, SETTINGS.schedules);
  });
});
