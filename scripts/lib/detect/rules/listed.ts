import type { Rule } from '../rule.ts';
import type { Wordlists } from '../wordlists.ts';
import { conceptAuthorRule } from './concept-authors.ts';
import { productRule } from './products.ts';
import { regionRule } from './regions.ts';

/** The rules that the wordlists drive. */
export const listedRules = (lists: Wordlists): Rule[] => [productRule(lists), regionRule(), conceptAuthorRule(lists)];
