import { hasMethod } from '../util/values';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

/** `Sun, 06 Nov 1994 08:49:37 GMT` and `Sunday, 06-Nov-94 08:49:37 GMT`, with or without the zone. */
const HTTP_DATE = /^(?:\w+, )?(\d\d?)[ -](\w{3})[ -](\d\d|\d{4}) (\d\d):(\d\d):(\d\d)(?: GMT)?$/;
/** `Sun Nov  6 08:49:37 1994` */
const ASCTIME = /^\w{3} (\w{3}) +(\d\d?) (\S+) (\d{4})$/;
const ISO_WITHOUT_ZONE = /^(\d{4}-\d\d-\d\d)[T ]([\d:.]+)$/;

/** Two digits mean the latest such year that is at most 50 years ahead (RFC 9110, 5.6.7). */
function fullYear(digits: string): number {
  if (digits.length > 2) return Number(digits);
  const latest = new Date(Date.now()).getUTCFullYear() + 50;
  return latest - ((latest - Number(digits)) % 100);
}

/** `Date.parse` alone takes a date with no zone for local time, and a bare number for a date. */
function parseDate(text: string): number {
  const parts = HTTP_DATE.exec(text.replace(ASCTIME, '$2 $1 $4 $3'));
  if (!parts) {
    return /\d{4}/.test(text) ? Date.parse(text.replace(ISO_WITHOUT_ZONE, '$1T$2Z')) : NaN;
  }
  const [, day, , , hour, minute, second] = parts.map(Number);
  const month = MONTHS.indexOf(parts[2].toLowerCase());
  return month < 0 ? NaN : Date.UTC(fullYear(parts[3]), month, day, hour, minute, second);
}

/** The wait that a response asks for, in ms: 0 or less when it asks for none. */
export function retryAfter(error: unknown): number {
  if (!hasMethod(error, 'headers')) return 0;
  const header = (error as { headers(name: string): string | null }).headers('Retry-After');
  if (!header) return 0;
  const seconds = Number(header);
  if (!isNaN(seconds)) return seconds * 1000;
  const date = parseDate(header);
  return isNaN(date) ? 0 : date - Date.now();
}
