/** Thrown while a request is being served, to respond with this status and body instead. */
export class Refusal {
  constructor(
    readonly status: number,
    readonly body: unknown,
  ) {}
}

export function refusal(status: number, problem: string): Refusal {
  return new Refusal(status, { error: problem });
}

export function badRequest(problem: string): Refusal {
  return refusal(400, problem);
}
