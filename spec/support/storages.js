/** A Web Storage in memory. `items` is its content, and `calls` what was asked of it. */
export function webStorage(items = new Map()) {
  const storage = {
    items,
    calls: [],
    quota: Infinity,
    get length() {
      return items.size;
    },
    key(index) {
      storage.calls.push('key');
      return [...items.keys()][index] ?? null;
    },
    getItem(key) {
      storage.calls.push('getItem');
      return items.get(key) ?? null;
    },
    setItem(key, text) {
      storage.calls.push('setItem');
      if (sizeOf(new Map(items).set(key, text)) > storage.quota)
        throw new DOMException('The quota has been exceeded', 'QuotaExceededError');
      items.set(key, text);
    },
    removeItem(key) {
      storage.calls.push('removeItem');
      items.delete(key);
    },
  };
  return storage;
}

export const sizeOf = (items) => [...items].flat().join('').length;

/**
 * A store shaped like localForage, on the same kind of `items`. Each call waits in `waiting` until
 * the spec lets it `act` and then `reply`, so that any order can be tried.
 */
export function slowStorage(items = new Map()) {
  const waiting = [];
  const later = (method, effect) => (key, text) => ({
    then(resolve, reject) {
      let result;
      const leave = () => waiting.splice(waiting.indexOf(call), 1);
      const call = {
        method,
        hasActed: false,
        act() {
          if (!call.hasActed) result = effect(key, text);
          call.hasActed = true;
        },
        reply: () => (call.act(), leave(), resolve(result)),
        fail: (error) => (leave(), reject(error)),
      };
      waiting.push(call);
    },
  });
  return {
    items,
    waiting,
    keys: later('keys', () => [...items.keys()]),
    getItem: later('getItem', (key) => items.get(key) ?? null),
    setItem: later('setItem', (key, text) => items.set(key, text)),
    removeItem: later('removeItem', (key) => items.delete(key)),
    /** Ends every call, and those that follow from them, bar the ones of method `except`. */
    flush(except) {
      for (let call; (call = waiting.find(({ method }) => method !== except));) call.reply();
    },
  };
}

/** The URLs of the answers among `items`, in order of the alphabet. */
export const urlsIn = ({ items }) =>
  [...items.values()].flatMap((text) => /"url":"(.*?)"/.exec(text)?.[1] ?? []).sort();
