// In a real environment, machines are called by a word and a number.
import { groupBy } from '../base/text.ts';
import { isTechnicalWord } from '../detect/lexicon.ts';
import type { Candidate, Rule } from '../detect/rule.ts';
import { isProductName } from '../detect/wordlists.ts';
import { matchesOf, rangeOf, textAround } from '../detect/words.ts';
import { commonestOf } from './guesses.ts';

const NUMBERED =
  /(?<![\w.:/$<{#\\-])([a-z]{2,12}(?:\d{1,4}(?=-\d\d\b)|(?:-[a-z]{2,12}){0,2}))-?\d{1,3}(?![\w(=%-]|\.\w|::)/g;
const MACHINE_ROLE =
  /(?:^|-)(?:proxy|db|web|node|srv|server|host|nas|gw|vm|pve|box|worker|bastion|lb|mail|ns|gpu|rpi|backup)$/;
/** Devices, units and formats are numbered too. */
const NO_MACHINE =
  /^(?:f[cde]|eth|en[sop]?|wlan|wg|tun|tap|vmbr|br|sd[a-z]|nvme|md|ext|raid|disk|tty|int|uint|float|utf|sha|ipv|mp|arm|base|http|tls|oauth|python|section|chapter|gate|round|wave|task|case|rule|step|phase|tier|level|sev|top|arg|col|val|key|item|file|user|test|option|day|week|part|page|line)$|(?:^|-)(?:east|west|north|south|central)/;
const SPEAKS_OF_MACHINES = /\b(?:servers?|hosts?|machines?|reboot\w*|ssh|nodes?|VMs?|hypervisor|rack)\b/i;

const AS_MACHINE = {
  rule: 'numbered-machine',
  category: 'internal-host',
  shape: { kind: 'host-alias' },
  reason: "a numbered name: perhaps one of the author's machines",
} as const;

/** A match's `owner` is its name without the number. */
export const NUMBERED_NAME: Rule = {
  id: AS_MACHINE.rule,
  category: AS_MACHINE.category,
  description: 'A word with a number, which may be one of a series of machines.',
  cues: { marks: ['mixed'] },
  find: ({ text }) =>
    matchesOf(NUMBERED, text).map((match) => ({
      ...rangeOf(match),
      shape: AS_MACHINE.shape,
      reason: AS_MACHINE.reason,
      certainty: 'ambiguous',
      owner: match[1],
    })),
};

/** Of the numbered names in a text's prose: `proxy1`, or `attic1` where there is also an `attic2`. */
export function numberedMachines(names: readonly Candidate[], text: string): Candidate[] {
  const families = [...groupBy(names, ({ owner }) => owner ?? '')].filter(([stem, places]) => {
    if (NO_MACHINE.test(stem) || isProductName(stem) || places.some(({ value }) => isTechnicalWord(value)))
      return false;
    const isNearMachines = places.some(({ start }) => SPEAKS_OF_MACHINES.test(textAround(text, start, 80, 80)));
    const isSeries = new Set(places.map(({ value }) => value)).size > 1;
    const isModelAndNumber = /\d$/.test(stem);
    return MACHINE_ROLE.test(stem) || isModelAndNumber || (isNearMachines && (isSeries || places.length > 2));
  });
  const machines = families.flatMap(([, places]) =>
    Array.from(
      groupBy(places, ({ value }) => value),
      ([name, same]) => ({ name, starts: same.map(({ start }) => start) }),
    ),
  );
  return commonestOf(machines, () => AS_MACHINE);
}
