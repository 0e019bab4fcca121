import { FUNCTION, type Kind } from '../../util/args';
import type { Dictionary } from '../../util/values';
import type { PagesOptions } from '../types';
import type { Layout } from '../value/records';

/** The options that only `$query.pages` has, and how each is checked. Their public types are in `PagesOptions`. */
export const PAGE_OPTION_KINDS: Dictionary<Kind> = { next: FUNCTION };

/** The options of an infinite list, with defaults filled in. */
export type ListOptions = PagesOptions<unknown, unknown> & Layout;
