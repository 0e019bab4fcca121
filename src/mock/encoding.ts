import { badRequest } from './refusal';

export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw badRequest(`${JSON.stringify(text)} is not valid percent-encoding`);
  }
}

/** Half of a surrogate pair, which JSON can hold and a URL cannot, is replaced as browsers do. */
export function wellFormed(text: string): string {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]|[\ud800-\udfff]/g, (units) =>
    units.length === 2 ? units : '\ufffd',
  );
}

export function encode(text: string): string {
  return encodeURIComponent(wellFormed(text));
}

/** Encodes what a browser would before it sends a query, and leaves the query's syntax alone. */
export function encodeQuery(query: string): string {
  return query.replace(/[^!-~]+|["<>]/g, encode).replace(/'/g, '%27');
}
