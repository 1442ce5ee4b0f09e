import type { Rule } from '../rule.ts';
import type { Wordlists } from '../wordlists.ts';
import { accountRules } from './accounts.ts';
import { addresseeRule } from './addressees.ts';
import { agentNameRules } from './agent-names.ts';
import { biographyRules } from './biography.ts';
import { businessRule } from './businesses.ts';
import { channelRules } from './channels.ts';
import { namedConceptRule } from './concept-authors.ts';
import { creditRule } from './credits.ts';
import { emailRule } from './emails.ts';
import { encodedPathRule } from './encoded-paths.ts';
import { gitReferenceRules } from './git-references.ts';
import { handleRules } from './handles.ts';
import { homePathRules } from './home-paths.ts';
import { hostRules } from './hosts.ts';
import { householdRules } from './household.ts';
import { idRules } from './ids.ts';
import { listedRules } from './listed.ts';
import { localTimeRule } from './local-times.ts';
import { machineNameRules } from './machine-names.ts';
import { machinePathRules } from './machine-paths.ts';
import { networkAddressRules } from './network-addresses.ts';
import { noteRule } from './notes.ts';
import { numericIdRule } from './numeric-ids.ts';
import { organisationKeyRule } from './organisation-keys.ts';
import { organisationRules } from './organisations.ts';
import { personalIdRules } from './personal-ids.ts';
import { personalNameRules } from './personal-names.ts';
import { phoneRule } from './phones.ts';
import { placeRules } from './places.ts';
import { portfolioRules } from './portfolios.ts';
import { postcodeRule } from './postcodes.ts';
import { projectFolderRules } from './project-folders.ts';
import { resourceNameRules } from './resource-names.ts';
import { scaleRules } from './scale.ts';
import { secretRules } from './secret-rules.ts';
import { stackRule } from './stack.ts';
import { ticketRules } from './tickets.ts';
import { timestampRules } from './timestamps.ts';
import { vaultReferenceRule } from './vault-references.ts';

/** Every rule. Of two matches with the same range and certainty, the earlier rule's stands. */
export const allRules = (lists: Wordlists): Rule[] => [
  ...secretRules(),
  ...homePathRules,
  encodedPathRule,
  ...projectFolderRules,
  ...machinePathRules,
  ...listedRules(lists),
  emailRule,
  ...channelRules,
  ...handleRules,
  ...personalNameRules(),
  addresseeRule,
  ...hostRules,
  ...networkAddressRules,
  ...machineNameRules,
  phoneRule,
  ...accountRules,
  ...personalIdRules,
  ...placeRules,
  postcodeRule,
  ...biographyRules,
  ...householdRules,
  ...agentNameRules,
  ...idRules,
  numericIdRule,
  vaultReferenceRule,
  ...resourceNameRules,
  ...ticketRules,
  ...gitReferenceRules,
  creditRule(),
  namedConceptRule,
  ...organisationRules(),
  organisationKeyRule,
  businessRule,
  ...portfolioRules,
  stackRule,
  ...scaleRules(),
  ...timestampRules(),
  localTimeRule,
  noteRule,
];
