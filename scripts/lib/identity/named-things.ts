// In a real environment, plain words are a name where a sentence or a command uses them as one.
import { once } from '../base/text.ts';
import {
  isBasicWord,
  isFamiliarProperNoun,
  isGivenName,
  isPlaceholderName,
  isPublicName,
  isStandardPrefix,
  isTechnicalWord,
} from '../detect/lexicon.ts';
import type { Candidate } from '../detect/rule.ts';
import { isProductName } from '../detect/wordlists.ts';
import {
  groupRange,
  isKnownWord,
  isPlaceholder,
  isSampleId,
  matchedGroup,
  matchesOf,
  partsOf,
} from '../detect/words.ts';
import { GUESSES, guessAt } from './guesses.ts';

interface Form {
  /** Its one group that takes part is the name. */
  pattern: RegExp;
  accepts(name: string): boolean;
  as: Pick<Candidate, 'category' | 'shape' | 'reason'> & { value?: string; rule?: string };
}

const TITLE = `[A-Z][A-Za-z]{2,20}(?: [A-Z][A-Za-z]{2,20}){0,2}`;
const SLUG = String.raw`[a-z][a-z\d]{1,20}(?:[-_][a-z\d]{1,20}){1,4}`;
const WORD = String.raw`[a-z][a-z\d]{2,20}(?:[-_][a-z\d]{1,20}){0,4}`;
const QUOTED = String.raw`["“\x60*]{1,2}(${TITLE}|${SLUG})["”\x60*]{1,2}`;
const PLACES = 'workspace|vault|board|channel|organi[sz]ation|org|calendar|notebook|spreadsheet|brand|database|bucket';
const MACHINES = 'server|NAS|machine|laptop|desktop|workstation|VPS|VM|Mac [Mm]ini|Raspberry Pi';
const COMMANDS = [
  String.raw`kubectl [^\n|]{0,60}?-n `,
  '(?:logs|restart|status|scale|exec(?: -it)?) (?:deploy|deployment|svc|sts)/',
  String.raw`(?:heroku|fly|flyctl) [^\n|]{0,60}?(?:-a|--app) `,
  'config set project |--target-org |docker (?:exec(?: -it?)?|logs(?: -f)?|restart) ',
  String.raw`systemctl (?:--user )?(?:restart|status|start|stop) |psql [^\n|]{0,60}?-d `,
  String.raw`(?<![\w.])/(?:opt|srv|var/www)/`,
];

const isPublic = (word: string): boolean => isProductName(word) || isFamiliarProperNoun(word);

function isOwnName(name: string): boolean {
  const [word, parts] = [name.toLowerCase(), partsOf(name)];
  if (isPlaceholder(name) || isPublic(word) || isTechnicalWord(word) || isPublicName(word)) return false;
  return !isPublic(parts[0] ?? '') && !parts.every((part) => isTechnicalWord(part) || isPublic(part));
}

/** With nothing to set it apart, a single word or the commonest ones only describe the thing. */
function standsOut(name: string): boolean {
  const parts = partsOf(name);
  const isPlain = parts.length === 1 ? isKnownWord(parts[0] ?? '') : parts.every(isBasicWord);
  return !isPlain && !/^[A-Z]+s?$/.test(name) && isOwnName(name);
}

/** A name of its own, and not one that any project has inside, as a package's with underscores is. */
function isProjectsName(name: string): boolean {
  const parts = partsOf(name);
  if (isPlaceholder(name) || parts.some((part) => /^(?:some|other|new|my|related|myapp|project)$/.test(part)))
    return false;
  if (parts.length === 1) return isOwnName(name) && !isKnownWord(name.toLowerCase());
  return !isPublic(name.toLowerCase()) && !parts.every((part) => isTechnicalWord(part) || isBasicWord(part));
}

function isPersonsName(name: string): boolean {
  const word = name.toLowerCase();
  return isGivenName(word) && !isPublic(word) && !isTechnicalWord(word) && !isPlaceholderName(word);
}

const PROJECT = { kind: 'name', of: 'project' } as const;
const AS_PLACE = {
  category: 'org-name',
  shape: PROJECT,
  reason: "is spoken of as the name of a workspace, board or the like, in the author's environment",
} as const;

const form = (source: string, accepts: Form['accepts'], as: Form['as']): Form => ({
  pattern: new RegExp(source, 'g'),
  accepts,
  as,
});

const forms = once((): Form[] => [
  form(String.raw`\b(?:the|our|my) ${QUOTED} (?:${PLACES})\b`, isOwnName, AS_PLACE),
  form(String.raw`\b(?:the|our|my) (${TITLE}) (?:${PLACES})\b`, standsOut, AS_PLACE),
  form(
    String.raw`\b(?:[Pp]ost(?:s|ed)? (?:to|in) the (${SLUG}) channel\b|iCloud~md~obsidian/Documents/(\w[\w -]{2,30})/)`,
    isOwnName,
    AS_PLACE,
  ),
  form(String.raw`\b(?:${PLACES}|project|team) (?:is )?(?:called|named) (?:${QUOTED}|(${TITLE}))`, isOwnName, AS_PLACE),
  form(
    String.raw`["“](${TITLE})["”] (?:folder|project|account|record|group|${PLACES}) \((?:id|ID)\b`,
    (name) => !isPlaceholder(name) && !partsOf(name).every((part) => isTechnicalWord(part) || isBasicWord(part)),
    AS_PLACE,
  ),
  form(
    String.raw`\b[Tt]he ([A-Z][a-z]{3,15})-(?:fix|bug|workaround|hack|patch|incident|outage)\b`,
    (name) => isOwnName(name) && !isKnownWord(name.toLowerCase()),
    {
      category: 'org-name',
      shape: PROJECT,
      reason: 'a fix or fault is called after it: perhaps a client or colleague',
    },
  ),
  form(
    String.raw`\b(?:${MACHINES}) (?:(?:is )?(?:called|named) ["“\x60*]{0,2}([A-Za-z][\w-]{2,30})|\(\x60([a-z][a-z\d-]{2,30})\x60\))`,
    isOwnName,
    { category: 'internal-host', shape: { kind: 'host-alias' }, reason: "names one of the author's machines" },
  ),
  form(
    String.raw`\b(?:Jira|JIRA|Linear) (?:project|team|board)(?: key)?(?: is|:)? [(\x60*"]{0,2}([A-Z][A-Z\d]{1,9})\b(?!-)`,
    (key) =>
      !isPlaceholder(key) && !isStandardPrefix(key.toLowerCase()) && !/^(?:ID|KEY|URL|API|PROJ\w*|TEAM)$/.test(key),
    { category: 'resource-id', shape: PROJECT, reason: "the key of a project in the author's tracker" },
  ),
  form(
    String.raw`(?:${COMMANDS.join('|')})(${WORD})(?![\w$\{<-])`,
    (name) => isOwnName(name) && !isKnownWord(name) && !/^(?:kube|cert|ingress|openshift)-|^[a-z]+d$/.test(name),
    { category: 'resource-id', shape: PROJECT, reason: 'may name something that the author has deployed' },
  ),
  form(
    String.raw`(?<![\w./\\}])(?:\.\.[/\\]){1,8}([A-Za-z][A-Za-z\d-]{1,60}[A-Za-z\d])(?![\w{$<*-]|\.\w)`,
    isProjectsName,
    {
      rule: GUESSES.sibling,
      category: 'org-name',
      shape: PROJECT,
      reason: 'may name a project that lies beside this one',
    },
  ),
  form(
    String.raw`[(\x60]([\da-f]{7,10})(?=[)\x60,])`,
    (hash) => /[a-f]/.test(hash) && /\d.*\d/.test(hash) && !isSampleId(hash),
    {
      category: 'git-ref',
      shape: { kind: 'id' },
      reason: "may be a commit in the author's history",
      value: 'commit hashes',
    },
  ),
  form(
    String.raw` (?:(?:(?:sent|send|goes|go|it|them) to|with|from|by|for) ([A-Z][a-z]{2,8})(?=[,.;)]| [a-z])(?!\.\w)|(?!the |an? )[a-z]{2,12} ([A-Z][a-z]{2,8})['’]s [a-z])`,
    isPersonsName,
    { category: 'person', shape: { kind: 'name', of: 'person' }, reason: "may be a real person's name" },
  ),
]);

/** Each name's places. */
export function namedThings(text: string): Candidate[] {
  return forms().flatMap(({ pattern, accepts, as }) =>
    matchesOf(pattern, text).flatMap((match): Candidate[] => {
      const group = matchedGroup(match);
      const value = match[group] ?? '';
      if (!accepts(value)) return [];
      return [guessAt(groupRange(match, group), { rule: GUESSES.namedThing, ...as }, as.value ?? value)];
    }),
  );
}
