import { domainClues, isReservedHost, isSampleDomain, parseHost } from '../domains.ts';
import { TELLING } from '../flags.ts';
import { isGivenName, isPublicDomain } from '../lexicon.ts';
import { FAINT, type Line, type Match, type Rule } from '../rule.ts';
import { isVendorDomain } from '../vendor-hosts.ts';
import {
  coinedParts,
  groupRange,
  isKnownWord,
  isPlaceholder,
  isProseFile,
  isSampleId,
  matchesOf,
  partsOf,
  rangeOf,
  textBefore,
} from '../words.ts';
import { idMatch } from './ids.ts';
import { resourceName } from './resource-names.ts';

const SCP_REMOTE = /(?<![\w.-])git@([a-z\d][a-z\d.-]{1,100}):(?!\d+\/)\/?([\w.-]{1,60})\/([\w./-]{1,120})/gi;

const isSampleAccount = (account: string): boolean =>
  isPlaceholder(account.replace(/(?<=.{3})-org$/, '')) || /^(?:user|owner|team|you|me|[A-Z_]+)$/.test(account);

function* remotes({ text }: Line): Iterable<Match> {
  for (const { 0: whole, 1: host = '', 2: account = '', 3: repository = '', index } of matchesOf(SCP_REMOTE, text)) {
    const isHosted = isVendorDomain(host) || isPublicDomain(parseHost(host).domain ?? host);
    if (isReservedHost(host) || (isHosted ? isSampleAccount(account) : isSampleDomain(host))) continue;
    yield {
      start: index,
      end: index + whole.replace(/\.$/, '').length,
      shape: { kind: 'git-remote' },
      certainty: isHosted ? 'ambiguous' : 'sure',
      reason: isHosted ? 'a remote over SSH, as for a private repository' : 'a remote on a private git host',
      value: `${account}/${repository.replace(/(?:\.git)?\.?$/, '')}`,
      owner: isHosted ? account : host,
      teaches: isHosted ? undefined : domainClues(host.toLowerCase()),
    };
  }
}

const COMMIT =
  /\b(?:commit(?:ted|s)?|sha|revert(?:ed)?|cherry-pick(?:ed)?|checkout|reset --hard|fixed in|introduced in|merged (?:in|as)|deployed)[ :`*(]{1,4}([\da-f]{7,40})(?![\w-])/gi;
const PULL_REQUEST = /\b(?:PR|MR|pull request)s? ?[#!](\d{2,6})\b/gi;
const SAMPLE_NUMBER = /^(?:42|123\d*|10+\d|456|789|100|101)$/;

function commitsAndRequests({ text }: Line): Match[] {
  const matches: Match[] = [];
  for (const match of matchesOf(COMMIT, text)) {
    const hash = match[1] ?? '';
    if (!/\d/.test(hash) || !/[a-f]/.test(hash) || isSampleId(hash)) continue;
    // A checkout or a digest more often pins somebody else's code.
    const isPin = /^(?:sha|checkout)/i.test(match[0]);
    matches.push(
      idMatch(groupRange(match), 'ambiguous', "a commit in the author's history", isPin ? undefined : TELLING),
    );
  }
  for (const match of matchesOf(PULL_REQUEST, text)) {
    if (SAMPLE_NUMBER.test(match[1] ?? '')) continue;
    const request = idMatch(groupRange(match), 'ambiguous', "a pull request in the author's history");
    matches.push({ ...request, recurs: false, value: 'pull requests' });
  }
  return matches;
}

const WHOLE_HASH = /(?<![\w/@=#.+-])[\da-f]{40}(?![\w/+=-]|\.\w)/g;
const NO_COMMIT = /(?:sha-?1|sum|digest|integrity|fingerprint|thumbprint|rev|key|token)\W{0,6}$/i;

/** Pasted output names commits with no word beside them. */
function bareCommits({ text, document }: Line): Match[] {
  const matches: Match[] = [];
  for (const match of isProseFile(document.path) ? matchesOf(WHOLE_HASH, text) : []) {
    if (isSampleId(match[0]) || NO_COMMIT.test(textBefore(text, match.index, 20))) continue;
    matches.push({
      ...idMatch(rangeOf(match), 'ambiguous', "may be a commit in the author's history", FAINT),
      recurs: false,
      value: 'commit hashes',
    });
  }
  return matches;
}

const BRANCH =
  /(?:\bbranch:? `|\bgit (?:checkout(?: -b)?|switch(?: -c)?|push(?: -u)? origin|merge|rebase) )([\w.-]{2,30}\/[\w./-]{3,80})/gi;

function branches({ text }: Line): Match[] {
  const matches: Match[] = [];
  for (const match of matchesOf(BRANCH, text)) {
    const name = (match[1] ?? '').replace(/\.$/, '');
    const [prefix = ''] = name.split('/');
    const isPersonal = coinedParts(prefix).length > 0 || isGivenName(prefix);
    // The ticket in a branch's name is a finding of its own.
    if (isPlaceholder(name) || /[A-Z]-\d/.test(name) || !(isPersonal || coinedParts(name).length)) continue;
    const branch = resourceName(match, name, 'ambiguous', "a branch in the author's repository");
    matches.push({ ...branch, flags: isPersonal ? TELLING : undefined });
  }
  return matches;
}

/** `--repo account/name`, `repos/account/name` in an API call, or `account/name#12`. */
const SHORTHAND =
  /(?:--repo[ =]|\bgh [a-z -]{2,40} -R |\bgh repo \w{4,8} |\bgh api \/?repos\/|\b(?:REPO|[Rr]epo(?:sitory)?)\*{0,2}[:=][* ]{0,3})["'`]?([A-Za-z\d][\w-]{1,38}\/[\w.-]{0,60}\w)|(?<![\w/.-])([A-Za-z\d][\w-]{1,38}\/[\w-]{1,60})(?=#\d{1,6}\b)/g;

/** Only the account is marked, so that the reference keeps its form when it is replaced. */
function* shorthands({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(SHORTHAND, text)) {
    const name = match[1] ?? match[2] ?? '';
    const [account = '', repository = ''] = name.split('/');
    const isPublicProject = repository.includes(account) || partsOf(account).every(isKnownWord);
    if (isPublicProject || isSampleAccount(account) || isPlaceholder(repository)) continue;
    const start = match.index + match[0].lastIndexOf(name);
    yield {
      start,
      end: start + account.length,
      shape: { kind: 'name', of: 'organisation' },
      certainty: 'ambiguous',
      reason: "may be the account that holds one of the author's repositories",
      flags: /^repo/i.test(match[0]) ? undefined : TELLING,
    };
  }
}

function references(line: Line): Match[] {
  const numbered = /\d/.test(line.text) ? commitsAndRequests(line) : [];
  if (!line.text.includes('/')) return numbered;
  return numbered.concat(branches(line), /[Rr]epo|REPO|gh |#\d/.test(line.text) ? [...shorthands(line)] : []);
}

export const gitReferenceRules: Rule[] = [
  {
    id: 'git-remote',
    category: 'git-ref',
    description: 'A git remote that is reached over SSH.',
    cues: { words: ['git'], wordsNeed: ['at'] },
    find: remotes,
  },
  {
    id: 'git-reference',
    category: 'git-ref',
    description: 'A commit, pull request, branch or repository of a private history.',
    cues: {
      words: [
        ...'commit commits committed sha revert reverted cherry checkout merged deployed reset'.split(' '),
        ...[
          'fixed in',
          'introduced in',
          'pull request',
          'pr',
          'prs',
          'mr',
          'branch',
          'git',
          'gh',
          'repo',
          'repository',
        ],
      ],
      wordsNeed: ['digit', 'slash'],
      sign: /[ :`*(][\da-f]{7}|[#!]\d|branch:? `|git |gh |--repo|repo(?:sitory)?\*{0,2}[:=]/i,
    },
    find: references,
  },
  {
    id: 'bare-commit',
    category: 'git-ref',
    description: "A whole commit hash in a page's text.",
    cues: { marks: ['token'], needs: ['manyDigits'], sign: /[\da-f]{40}/ },
    find: bareCommits,
  },
];
