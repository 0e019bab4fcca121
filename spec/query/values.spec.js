import { $httpOnce, digest } from '../support/app';
import { itSince } from '../support/helpers';
import { live, render, scope, useLiveApp } from '../support/live';

describe('the order of the keys in the value of a live query', () => {
  useLiveApp();

  /** Puts one response and then another. Returns the value for each. */
  function valuesFor(first, second, options) {
    $httpOnce.put('/scores', first);
    const query = live('/scores', options);
    const before = query.value;
    $httpOnce.put('/scores', second);
    return [before, query.value];
  }

  class Scores {}

  const SHAPES = {
    'a plain object': [(scores) => scores, (value) => value],
    'a field of a record': [(scores) => [{ id: 1, scores }], (value) => value[0].scores],
    'a class instance': [(scores) => Object.assign(new Scores(), scores), (value) => value],
    'an object with no prototype': [
      (scores) => Object.assign(Object.create(null), scores),
      (value) => value,
    ],
    'cyclic data': [
      (scores) => {
        const data = { scores };
        return Object.assign(data, { self: data });
      },
      (value) => value.scores,
    ],
  };

  for (const [shape, [wrap, unwrap]] of Object.entries(SHAPES)) {
    it(`follows the response in ${shape}`, () => {
      const [, after] = valuesFor(wrap({ ann: 1, bob: 1 }), wrap({ bob: 1, ann: 1 }));
      expect(Object.keys(unwrap(after))).toEqual(['bob', 'ann']);
    });
  }

  for (const [option, value] of Object.entries({ copy: true, select: (data) => ({ ...data }) })) {
    it(`follows the response with ${option}`, () => {
      const [, after] = valuesFor({ ann: 1, bob: 1 }, { bob: 1, ann: 1 }, { [option]: value });
      expect(Object.keys(after)).toEqual(['bob', 'ann']);
    });
  }

  for (const [shape, [wrap, unwrap]] of Object.entries(SHAPES)) {
    for (const copy of [false, true]) {
      // AngularJS 1.3 sorts the keys.
      itSince(4, `is the order that ng-repeat shows for ${shape}, with copy: ${copy}`, () => {
        $httpOnce.put('/scores', wrap({ ann: [1], bob: [2] }));
        Object.assign(scope, { unwrap, scores: live('/scores', { copy }) });
        const element = render('<p ng-repeat="(name, _) in unwrap(scores.value)">{{name}} </p>');
        $httpOnce.put('/scores', wrap({ bob: [2], ann: [1] }));
        digest();
        expect(element.textContent).toBe('bob ann ');
      });
    }
  }

  it('can change while the records under those keys stay the same objects', () => {
    const [before, after] = valuesFor(
      { todo: [{ id: 1 }], done: [{ id: 2 }] },
      { done: [{ id: 2 }], todo: [{ id: 1 }] },
    );
    expect(after.todo[0]).toBe(before.todo[0]);
    expect(after.done[0]).toBe(before.done[0]);
  });

  it('gains a first key, while the objects under the others stay the same', () => {
    const [before, after] = valuesFor({ bob: [2] }, { ann: 1, bob: [2] });
    expect(after.bob).toBe(before.bob);
  });

  it("is not changed by the place of AngularJS's own fields", () => {
    const [before, after] = valuesFor(
      { $$hashKey: 'x', ann: 1, $resolved: true, bob: 1 },
      { ann: 1, bob: 1, $resolved: true },
    );
    expect(after).toBe(before);
  });

  it('loses its last key, while the objects under the others stay the same', () => {
    const [before, after] = valuesFor({ ann: [1], bob: [2] }, { ann: [1] });
    expect(Object.keys(after)).toEqual(['ann']);
    expect(after.ann).toBe(before.ann);
  });

  for (const fields of ['', '"constructor": 1,']) {
    it(`takes a new key __proto__ for data, in {${fields} ...}`, () => {
      const [, after] = valuesFor(
        JSON.parse(`{${fields} "a": 1}`),
        JSON.parse(`{${fields} "a": 1, "__proto__": {}}`),
      );
      const { value } = Object.getOwnPropertyDescriptor(after, '__proto__');
      expect(value).not.toBe(Object.prototype);
    });
  }
});
