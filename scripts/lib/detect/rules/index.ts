import type { Rule } from '../rule.ts';
import type { Wordlists } from '../wordlists.ts';
import { channelRules } from './channels.ts';
import { emailRule } from './emails.ts';
import { gitReferenceRules } from './git-references.ts';
import { homePathRules } from './home-paths.ts';
import { hostRules } from './hosts.ts';
import { idRules } from './ids.ts';
import { listedRules } from './listed.ts';
import { machineNameRules } from './machine-names.ts';
import { machinePathRules } from './machine-paths.ts';
import { networkAddressRules } from './network-addresses.ts';
import { peopleRules } from './people.ts';
import { personalDataRules } from './personal-data.ts';
import { projectFolderRules } from './project-folders.ts';
import { resourceNameRules } from './resource-names.ts';
import { secretRules } from './secret-rules.ts';
import { statementRules } from './statements.ts';
import { ticketRules } from './tickets.ts';

/** Every rule. Of two matches with the same range and certainty, the earlier rule's stands. */
export const allRules = (lists: Wordlists): Rule[] => [
  ...secretRules(),
  ...homePathRules,
  ...projectFolderRules,
  ...machinePathRules,
  ...listedRules(lists),
  emailRule,
  ...peopleRules(),
  ...hostRules,
  ...networkAddressRules,
  ...machineNameRules,
  ...personalDataRules,
  ...idRules,
  ...resourceNameRules,
  ...channelRules,
  ...ticketRules,
  ...gitReferenceRules,
  ...statementRules,
];
