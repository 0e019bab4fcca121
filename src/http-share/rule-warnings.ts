import { addressOf, decodePath, isBelow, pathnameOf, pathOf } from '../util/url';
import { isString } from '../util/values';
import type { Rule } from './rules';

/** Whether the `path` of `earlier` matches every request that `later` does. */
function coversPaths({ paths: earlier }: Rule, { paths, url }: Rule): boolean {
  if (!earlier) return true;
  // A `:name` of the later pattern is matched as text, so only a `:name` or a `/*` covers it.
  const covers = (pathname: string, andBelow: boolean): boolean =>
    earlier.some((pattern) => (pattern.matchesBelow || !andBelow) && pattern.match(pathname));
  if (paths) return paths.every((each) => covers(decodePath(each.pathname), each.matchesBelow));
  return covers(isString(url) ? pathnameOf(addressOf(url)) : '', true);
}

/** Whether the `url` of `earlier` matches every request that `later` does. */
function coversUrl({ url: earlier }: Rule, { url }: Rule): boolean {
  if (earlier === undefined) return true;
  return (
    isString(earlier) &&
    isString(url) &&
    isBelow(addressOf(url), addressOf(earlier).replace(/\/$/, ''))
  );
}

function hides(earlier: Rule, later: Rule): boolean {
  return (
    later.methods.every((method) => earlier.methods.indexOf(method) >= 0) &&
    coversUrl(earlier, later) &&
    coversPaths(earlier, later)
  );
}

/** The warnings for rules that are well formed, and yet can never apply. */
export function warningsFor(rules: Rule[]): string[] {
  const warnings: string[] = [];
  const warn = (problem: string): unknown => warnings.push(`[$qUtils:slip] share: ${problem}`);
  rules.forEach((rule, index) => {
    if (isString(rule.url) && /\*|\/:\w/.test(pathOf(rule.url)))
      warn(`url "${rule.url}" is matched as plain text. For a * or a :name, use path`);
    if (rule.paths?.some(({ pathname }) => /\/{\w+}/.test(decodePath(pathname))))
      warn(
        `the path of rule ${index + 1} has a {name}, which is matched as plain text. Write :name`,
      );
    const hiding = rules.slice(0, index).filter((earlier) => hides(earlier, rule))[0];
    if (hiding)
      warn(
        `rule ${index + 1} never applies, as rule ${hiding.index + 1} matches all its requests. Put the narrow rule first`,
      );
  });
  return warnings;
}
