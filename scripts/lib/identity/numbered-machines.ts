// In a real environment, machines are called by a word and a number.
import { groupBy } from '../base/text.ts';
import { isTechnicalWord } from '../detect/lexicon.ts';
import type { Candidate } from '../detect/rule.ts';
import { isProductName } from '../detect/wordlists.ts';
import { matchesOf } from '../detect/words.ts';
import { commonestOf, mentionsOf } from './guesses.ts';

const NUMBERED =
  /(?<![\w.:/$<{#\\-])([a-z]{2,12}(?:\d{1,4}(?=-\d\d\b)|(?:-[a-z]{2,12}){0,2}))-?\d{1,3}(?![\w(=%-]|\.\w|::)/g;
const MACHINE_ROLE =
  /(?:^|-)(?:proxy|db|web|node|srv|server|host|nas|gw|vm|pve|box|worker|bastion|lb|mail|ns|gpu|rpi|backup)$/;
/** Devices, units and formats are numbered too. */
const NO_MACHINE =
  /^(?:eth|en[sop]?|wlan|wg|tun|tap|vmbr|br|sd[a-z]|nvme|md|ext|raid|disk|tty|int|uint|float|utf|sha|ipv|mp|arm|base|http|tls|oauth|python|section|chapter|gate|round|wave|task|case|rule|step|phase|tier|level|sev|top|arg|col|val|key|item|file|user|test|option|day|week|part|page|line)$|(?:^|-)(?:east|west|north|south|central)/;
const SPEAKS_OF_MACHINES = /\b(?:servers?|hosts?|machines?|reboot\w*|ssh|nodes?|VMs?|hypervisor|rack)\b/i;

const AS_MACHINE = {
  rule: 'numbered-machine',
  category: 'internal-host',
  shape: { kind: 'host-alias' },
  reason: "a numbered name: perhaps one of the author's machines",
} as const;

/** `proxy1`; or `attic1` where there is also an `attic2`. `prose` is the text with its code blanked out. */
export function numberedMachines(prose: string, text: string): Candidate[] {
  const families = [...groupBy(matchesOf(NUMBERED, prose), (match) => match[1] ?? '')].filter(([stem, places]) => {
    if (NO_MACHINE.test(stem) || isProductName(stem) || places.some(([name]) => isTechnicalWord(name))) return false;
    const isNearMachines = places.some(({ index }) =>
      SPEAKS_OF_MACHINES.test(text.slice(Math.max(0, index - 80), index + 80)),
    );
    const isSeries = new Set(places.map(([name]) => name)).size > 1;
    const isModelAndNumber = /\d$/.test(stem);
    return MACHINE_ROLE.test(stem) || isModelAndNumber || (isNearMachines && (isSeries || places.length > 2));
  });
  const machines = families.flatMap(([, places]) => mentionsOf(places));
  return commonestOf(machines, () => AS_MACHINE);
}
