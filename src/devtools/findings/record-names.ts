// `/articles/old-dogs` is a record and `/orders/status` is not, which their text alone cannot tell.
import { hashOf } from '../recording/hash';
import type { Sample } from '../recording/sample';
import { isBelowPlural, type Segment, templateOf } from '../recording/segments';
import { decode } from '../urls';

/** These stand for another record for each user, so a rule for all records must not take them in. */
const ALIAS = /^(me|my|mine|self|current)$/i;

/** The path of an endpoint, and what its responses said. */
export interface SeenPath {
  readonly segments: Segment[];
  /** A response was a record whose name is the last segment. */
  readonly namesItself: boolean;
}

/** The template of a path, up to and with one segment. */
export function pathUpTo(segments: Segment[], index: number): string {
  return `${templateOf(segments.slice(0, index))}/${segments[index].text}`;
}

export function namesItself(segments: Segment[], samples: Sample[]): boolean {
  if (!mayBeName(segments, segments.length - 1)) return false;
  const hash = hashOf(decode(segments[segments.length - 1].text));
  return samples.some(({ ended }) => ended?.body?.names.includes(hash));
}

function mayBeName(segments: Segment[], index: number): boolean {
  const segment: Segment | undefined = segments[index];
  return segment?.kind === 'literal' && isBelowPlural(segments[index - 1]?.text);
}

/** Beside numbers or codes, a word is more likely an action than a record. */
function isSlug({ kind, text }: Segment): boolean {
  return kind === 'id' && /^[^\d@]+$/.test(decode(text));
}

/** The template of a path with one segment left open. */
function around(segments: Segment[], index: number): string {
  return `${templateOf(segments.slice(0, index))}/?${templateOf(segments.slice(index + 1))}`;
}

/**
 * The words that are names of records, each as its `pathUpTo`. A word is one if its response says so,
 * or if it has the same path below it as a known name, as in `/articles/old-dogs/comments`.
 */
export function recordNamesIn(
  paths: SeenPath[],
  isClicked: (segments: Segment[], index: number) => boolean,
): string[] {
  const names = new Set<string>();
  for (const { namesItself: isRecord, segments } of paths)
    if (isRecord) names.add(pathUpTo(segments, segments.length - 1));

  const belowNames = new Set<string>();
  const unknown: [Segment[], number][] = [];
  for (const { segments } of paths)
    segments.slice(0, -1).forEach((segment, index) => {
      const isWord = mayBeName(segments, index);
      const isName = isWord && (names.has(pathUpTo(segments, index)) || isClicked(segments, index));
      if (isName || isSlug(segment)) belowNames.add(around(segments, index));
      else if (isWord && !ALIAS.test(segment.text)) unknown.push([segments, index]);
    });
  for (const [segments, index] of unknown)
    if (belowNames.has(around(segments, index))) names.add(pathUpTo(segments, index));
  return Array.from(names).sort();
}
