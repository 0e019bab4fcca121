export function isSuccess(status: unknown): boolean {
  return (status as number) >= 200 && (status as number) < 300;
}

/** Whether a method never changes anything on the server. */
export function isSafe(method: string): boolean {
  return /^(GET|HEAD|OPTIONS|JSONP)$/.test(method);
}

export function isWrite(method: string): boolean {
  return /^(POST|PUT|PATCH|DELETE)$/.test(method);
}
