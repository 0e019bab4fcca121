/** Where the data of one call lives between requests. */
export interface Store<State> {
  read(): State;
  /** Runs `edit`, which must not throw once it has changed the state, and keeps the change. */
  write<Result>(edit: (state: State) => Result): Result;
  reset(): void;
}

export function memoryStore<State>(initial: () => State): Store<State> {
  let state = initial();
  return {
    read: () => state,
    write: (edit) => edit(state),
    reset(): void {
      state = initial();
    },
  };
}
