const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;

/** `1 hit`, `2 hits`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** Joins the parts that are there. */
export function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}

/** Orders texts alike in every locale. */
export function compare(one: string, other: string): number {
  return Number(one > other) - Number(one < other);
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

export function ageText(ms: number): string {
  if (ms < MINUTE) return `${Math.floor(ms / SECOND)} s`;
  return ms < HOUR ? `${Math.floor(ms / MINUTE)} min` : `${Math.floor(ms / HOUR)} h`;
}

export function durationText(ms: number): string {
  return ms < 10 * SECOND ? `${Math.round(ms)} ms` : ageText(ms);
}

/** The local time of day, as `14:05:09`. */
export function clockText(time: number): string {
  return new Date(time).toTimeString().slice(0, 8);
}
