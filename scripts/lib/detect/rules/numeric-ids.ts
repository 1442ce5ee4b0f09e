// Ids that are only digits, known by their place in a resource's path or by their layout.
import { TELLING } from '../flags.ts';
import { type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
import { groupRange, isSampleId, matchesOf, rangeOf } from '../words.ts';
import { idMatch } from './ids.ts';

const COLLECTIONS =
  'customers campaigns adGroups accounts properties containers dataStreams advertisers merchants locations organizations folders projects';
/** Any collection inside a project or a numbered thing. */
const INNER = String.raw`(?:projects/[\w-]{4,30}/|(?<=s/\d{7,20}/))[a-zA-Z]{3,30}s`;
const IN_PATH = new RegExp(
  String.raw`(?:\b(?:${COLLECTIONS.replaceAll(' ', '|')}|${INNER})/|(?<=s/\d{7,20})~)(\d{7,20})(?![\w-]|\.\d)`,
  'g',
);

function* idsInPaths({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(IN_PATH, text)) {
    if (!isSampleId(match[1] ?? ''))
      yield idMatch(groupRange(match), 'ambiguous', "the id of an account or object, in a resource's path", SPECIFIC);
  }
}

/** It has a phone number's layout, so only its label tells. */
const ADS_ACCOUNT =
  /(?<![a-z])(?:account|customer|cid|mcc|ads)(?:[ _-]?(?:id|number))?(?: is)?[^\w\n]{1,8}(\d{3}-\d{3}-\d{4})(?![\w-])/gi;

function* adsAccounts({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(ADS_ACCOUNT, text)) {
    const id = match[1] ?? '';
    if (!isSampleId(id) && !id.includes('555-'))
      yield idMatch(groupRange(match), 'likely', "an advertising account's number");
  }
}

/** Telegram writes every group's and channel's id so. */
const GROUP_CHAT = /(?<![\w.)\]-])-100\d{10}(?![\w-]|\.\d)/g;

function* groupChats({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(GROUP_CHAT, text)) {
    if (!isSampleId(match[0])) yield idMatch(rangeOf(match), 'ambiguous', 'the id of a group chat', TELLING);
  }
}

export const numericIdRule: Rule = {
  id: 'numeric-id',
  category: 'resource-id',
  description: "A number in a resource's path, an advertising account's number or a group chat's id.",
  cues: { marks: ['manyDigits'], sign: /s\/\d{7}|-\d{3}-\d{4}|-100\d{10}/ },
  find: (line) => [...idsInPaths(line), ...adsAccounts(line), ...groupChats(line)],
};
