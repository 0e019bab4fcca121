/** What one tab of the panel shows. */
export interface View {
  readonly name: string;
  readonly element: HTMLElement;
  /** Gives the ms after which time alone will have outdated it, if it will. */
  paint(): number | undefined;
}
