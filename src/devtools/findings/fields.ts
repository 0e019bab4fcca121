import type { ShareRule } from '../../http-once/share-types';
import type { ListUrl } from './list-url';

/** What a rule does, without what it matches. All of it can be written as code. */
export interface Fields extends Omit<ShareRule, 'batch' | 'method' | 'path' | 'url'> {
  batch?: ListUrl;
}

/** One rule of the block. */
export interface SuggestedRule extends Fields {
  path: string | string[];
  method?: string;
}

export function ruleFor(method: string, paths: string[], fields: Fields): SuggestedRule {
  const path = paths.length === 1 ? paths[0] : paths;
  return method === 'GET' ? { path, ...fields } : { path, method, ...fields };
}

export function toShareRule({ batch, ...rest }: SuggestedRule): ShareRule {
  return batch ? { ...rest, batch: batch.toBatch() } : rest;
}
