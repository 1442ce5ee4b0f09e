import type { Rule } from '../rule.ts';
import type { Wordlists } from '../wordlists.ts';
import { emailRule } from './emails.ts';
import { hostRules } from './hosts.ts';
import { listedRules } from './listed.ts';
import { machineRules } from './machines.ts';
import { pathRules } from './paths.ts';
import { peopleRules } from './people.ts';
import { personalDataRules } from './personal-data.ts';
import { resourceRules } from './resources.ts';
import { secretRules } from './secret-rules.ts';
import { statementRules } from './statements.ts';

/** Every rule. Of two matches with the same range and certainty, the earlier rule's stands. */
export const allRules = (lists: Wordlists): Rule[] => [
  ...secretRules(),
  ...pathRules,
  ...listedRules(lists),
  emailRule,
  ...peopleRules(),
  ...hostRules,
  ...machineRules,
  ...personalDataRules,
  ...resourceRules,
  ...statementRules,
];
