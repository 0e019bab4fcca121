/** Thrown while a request is being answered, to answer it with a 400 and this body instead. */
export class BadRequest {
  constructor(readonly body: unknown) {}
}

export function badRequest(problem: string): BadRequest {
  return new BadRequest({ error: problem });
}

export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw badRequest(`${JSON.stringify(text)} is not valid percent-encoding`);
  }
}
