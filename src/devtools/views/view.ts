/** What one tab of the panel shows. */
export interface View {
  readonly name: string;
  readonly element: HTMLElement;
  /** Returns the ms after which time alone will have made it stale, if it will. */
  paint(): number | undefined;
}
