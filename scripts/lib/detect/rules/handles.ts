import { TELLING } from '../flags.ts';
import { isEverydayWord, isGivenName, isPlaceholderName, isTechnicalWord } from '../lexicon.ts';
import type { Certainty, Line, Match, Rule } from '../rule.ts';
import {
  coinedParts,
  groupRange,
  isAnybody,
  isPlaceholder,
  isProseFile,
  matchesOf,
  partsOf,
  rangeOf,
  textBefore,
} from '../words.ts';

const MENTION = /(?<![\w@/.`"'=$\\-])@([A-Za-z][\w-]{2,30}(?:\.[a-z]{2,20})?)(?![\w/(@={-]|\.\w)/g;
const TEAM = /(?<!\S)@([A-Za-z][\w-]{2,30})\/[\w-]{2,40}/g;
const TASK_OWNER = /\b(?:TODO|FIXME|HACK|XXX|NOTE) ?\(@?([A-Za-z][\w.-]{2,30})\)/g;
const LABELLED =
  /(?:\b(?:(?:git(?:hub|lab)|slack|twitter|discord|telegram|my|ssh|jira)[ _-]?(?:user ?name|user|handle|login)|username|handle|^[\s*-]{0,8}(?:owner|maintainer|github|slack))["'*]{0,3}(?: ?[:=]| is)[ "'*`]{0,4}@?|--(?:reviewer|assignee|author|user)[ =]["']?|\b(?:assignee|author|reviewer):)([A-Za-z][\w.-]{1,29}[A-Za-z\d])(?![\w@(/[<{-]|\.\w| [A-Z])/gi;
const ADDRESSED =
  /(?:\b(?:cc|ping|ask|tag|dm|contact|by|thanks|thanks to|with|from|to|owners?|authors?|maintainers?|reviewers?|assignees?|lead|notify|mention|page)|@[\w-]{3,30}(?: and| or)?)\W{1,4}$/i;
/** `@name.com` stands for every mailbox there. The host rules see it. */
const MAIL_DOMAIN = /\.(?:com|net|org|edu|gov|io|ai|co|dev|app)$/;
const NO_PERSON = /\.(?:md|ts|js|py|json|txt|sh)$|bot$/i;

const holdsGivenName = (handle: string): boolean =>
  partsOf(handle).some(
    (part) => isGivenName(part) && !isEverydayWord(part) && !isPlaceholderName(part) && !isTechnicalWord(part),
  );

const isSomebodys = (handle: string): boolean =>
  !isAnybody(handle) &&
  !/^(?:jane|john)\W?_?(?:doe|smith)/i.test(handle) &&
  !NO_PERSON.test(handle) &&
  (holdsGivenName(handle) || coinedParts(handle).length > 0);

function handleAt(match: RegExpExecArray, certainty: Certainty, flags?: ReadonlySet<string>): Match {
  const teaches = [{ name: match[1] ?? '', of: 'handle' } as const];
  return {
    ...groupRange(match),
    shape: { kind: 'name', of: 'handle' },
    certainty,
    reason: "somebody's handle",
    teaches,
    flags,
  };
}

function mentions({ text, document }: Line): Match[] {
  const matches: Match[] = [];
  const isOwnersFile = document.path.endsWith('CODEOWNERS');
  for (const match of matchesOf(MENTION, text)) {
    const handle = match[1] ?? '';
    if (MAIL_DOMAIN.test(handle) || !isSomebodys(handle)) continue;
    const before = textBefore(text, match.index, 40);
    const { end } = rangeOf(match);
    const isInSentence = /^ [a-z]+ [a-z]/.test(text.slice(end, end + 24));
    if (isOwnersFile || holdsGivenName(handle) || ADDRESSED.test(before)) matches.push(handleAt(match, 'likely'));
    // Alone on its line it is a decorator or a directive, and in mixed case an annotation.
    else if (isInSentence || /\S/.test(before))
      matches.push(
        handleAt(match, 'ambiguous', isProseFile(document.path) && !/[A-Z]/.test(handle) ? TELLING : undefined),
      );
  }
  for (const match of isOwnersFile ? matchesOf(TEAM, text) : []) {
    const name = match[1] ?? '';
    if (isPlaceholder(name)) continue;
    const of = 'organisation';
    const range = { start: match.index + 1, end: match.index + 1 + name.length };
    const reason = 'the organisation that owns this code';
    matches.push({
      ...range,
      category: 'org-name',
      shape: { kind: 'name', of },
      certainty: 'likely',
      reason,
      teaches: [{ name, of }],
    });
  }
  return matches;
}

function handles(line: Line): Match[] {
  const { text, document } = line;
  const isForPeople = isProseFile(document.path) || /^\s*(?:#|\/\/)/.test(text.slice(0, 40));
  const matches = isForPeople && text.includes('@') ? mentions(line) : [];
  for (const match of matchesOf(TASK_OWNER, text))
    if (isSomebodys(match[1] ?? '')) matches.push(handleAt(match, 'likely'));
  return matches;
}

function labelledHandles({ text, document }: Line): Match[] {
  const matches: Match[] = [];
  const isSource = /\.(?:[cm]?[jt]sx?|py|go|rs|rb|java|kt|cs|php|swift|tf)$/.test(document.path);
  for (const match of matchesOf(LABELLED, text)) {
    const handle = match[1] ?? '';
    const isVariable = (isSource && !/["']/.test(match[0])) || /^[A-Z_]+$/.test(handle);
    if (!isVariable && isSomebodys(handle)) matches.push(handleAt(match, 'likely'));
  }
  return matches;
}

/** "Logins: a, b", or "user names match the mailboxes (e.g. `a`, `b`)". */
const OPENS_LOGINS =
  /\b(?:user ?names|logins)\b(?:[*_]{0,2}:[*_ ]{1,4}| (?:are|include) |[^`\n]{0,80}?[ (](?=`[a-z]))/i;
const LOGIN_IN_SERIES =
  /(?:^|,? and |,? or |, ?)[`"']?@?([a-z][\w-]{0,30}(?:\.[a-z]{2,20})?)[`"']?(?=$|[,.;)]| and | or )/gy;

function listedLogins({ text, document }: Line): Match[] {
  const opening = isProseFile(document.path) ? OPENS_LOGINS.exec(text) : null;
  if (!opening) return [];
  const { end } = rangeOf(opening);
  const series = matchesOf(LOGIN_IN_SERIES, text.slice(end, end + 1000));
  const logins = series.filter(({ 1: login = '' }) => !/[A-Z]/.test(login) && isSomebodys(login));
  // A lone word, or one among plain ones, is as often a command or a field.
  if (logins.length < 2 || logins.length * 2 < series.length) return [];
  return logins.map((match) => {
    const found = handleAt(match, 'likely');
    return { ...found, start: found.start + end, end: found.end + end };
  });
}

const GATHERINGS = 'attending attendees present participants reviewers approvers maintainers assignees cc'.split(' ');
const ROLL_CALL = new RegExp(String.raw`^[\s>*_-]{0,8}(?:${GATHERINGS.join('|')})[*_]{0,2}:[*_ \[]{1,4}`, 'i');
const LISTED = /(?<=^|, |@)([a-z][\w-]{2,30})(?=,|\]|\s*$)/g;

/** "Attending: a, b, c", where people go by their handles. */
function* rollCall({ text }: Line): Iterable<Match> {
  const label = ROLL_CALL.exec(text)?.[0];
  if (label === undefined) return;
  for (const match of matchesOf(LISTED, text.slice(label.length, label.length + 1000))) {
    if (!isSomebodys(match[0])) continue;
    const found = handleAt(match, 'likely');
    yield { ...found, start: found.start + label.length, end: found.end + label.length };
  }
}

export const handleRules: Rule[] = [
  {
    id: 'handle',
    category: 'person',
    description: 'A mention of somebody by their handle.',
    cues: { marks: ['at'], capitalised: ['todo', 'fixme', 'hack', 'xxx', 'note'], sign: /@[A-Za-z]|[OEKX] ?\(/ },
    find: handles,
  },
  {
    id: 'labelled-handle',
    category: 'person',
    description: 'A user name after its key or flag.',
    cues: {
      words:
        'owner,maintainer,username,user name,reviewer,assignee,author,my handle,my login,github user,github handle,github login,gitlab user,slack handle,twitter handle,ssh user,jira user'.split(
          ',',
        ),
    },
    find: labelledHandles,
  },
  {
    id: 'listed-handle',
    category: 'person',
    description: 'A handle in a list of attendees or reviewers.',
    cues: { words: GATHERINGS, sign: ROLL_CALL },
    find: rollCall,
  },
  {
    id: 'listed-login',
    category: 'person',
    description: 'A user name in a series that the text calls user names.',
    cues: { words: ['usernames', 'user names', 'logins'] },
    find: listedLogins,
  },
];
