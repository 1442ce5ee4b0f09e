// In a real environment, plain words are a name where a sentence or a command uses them as one.
import { groupBy } from '../base/text.ts';
import {
  givenNames,
  isBasicWord,
  isFamiliarProperNoun,
  isGivenName,
  isPlaceholderName,
  isPublicName,
  isStandardPrefix,
  isTechnicalWord,
} from '../detect/lexicon.ts';
import type { Candidate, Category, Cues, Line, Match, Rule } from '../detect/rule.ts';
import { isProductName } from '../detect/wordlists.ts';
import {
  groupRange,
  isKnownWord,
  isPlaceholder,
  isSampleId,
  matchedGroup,
  matchesOf,
  partsOf,
  runOf,
} from '../detect/words.ts';
import { GUESSES, MOST_PER_FILE } from './guesses.ts';

type Reading = Pick<Candidate, 'category' | 'shape' | 'reason'> & { value?: string; rule?: string };

const TITLE = `[A-Z][A-Za-z]{2,20}(?: [A-Z][A-Za-z]{2,20}){0,2}`;
const SLUG = String.raw`[a-z][a-z\d]{1,20}(?:[-_][a-z\d]{1,20}){1,4}`;
const WORD = String.raw`[a-z][a-z\d]{2,20}(?:[-_][a-z\d]{1,20}){0,4}`;
const QUOTED = String.raw`["“\x60*]{1,2}(${TITLE}|${SLUG})["”\x60*]{1,2}`;
const PLACES = 'workspace|vault|board|channel|organi[sz]ation|org|calendar|notebook|spreadsheet|brand|database|bucket';
const MACHINES = 'server|NAS|machine|laptop|desktop|workstation|VPS|VM|Mac mini|Mac Mini|Raspberry Pi';
const COMMANDS = [
  String.raw`kubectl [^\n|]{0,60}?-n `,
  '(?:logs|restart|status|scale|exec(?: -it)?) (?:deploy|deployment|svc|sts)/',
  String.raw`(?:heroku|fly|flyctl) [^\n|]{0,60}?(?:-a|--app) `,
  'config set project |--target-org |docker (?:exec(?: -it?)?|logs(?: -f)?|restart) ',
  String.raw`systemctl (?:--user )?(?:restart|status|start|stop) |psql [^\n|]{0,60}?-d `,
  String.raw`(?<![\w.])/(?:opt|srv|var/www)/`,
];
const COMMAND_CUES =
  'kubectl|deploy|deployment|svc|sts|heroku|fly|flyctl|set project|target org|docker|systemctl|psql|opt|srv|www';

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

const FAULTS = 'fix|bug|workaround|hack|patch|incident|outage';
const HOLDERS = `folder|project|account|record|group|${PLACES}`;

/** A cue for each of a pattern's alternatives. */
const cuesOf = (alternatives: string): string[] =>
  alternatives
    .toLowerCase()
    .split('|')
    .flatMap((one) => (one.includes('[sz]') ? ['s', 'z'].map((letter) => one.replace('[sz]', letter)) : one));

/** The pattern's one group that takes part is the name. */
function form(source: string, cues: Cues, accepts: (name: string) => boolean, as: Reading): Rule {
  const pattern = new RegExp(source, 'g');
  const { rule: id = GUESSES.namedThing, category, shape, reason } = as;
  const find = ({ text }: Line): Match[] =>
    matchesOf(pattern, text).flatMap((match): Match[] => {
      const group = matchedGroup(match);
      const name = match[group] ?? '';
      if (!accepts(name)) return [];
      return [{ ...groupRange(match, group), shape, reason, certainty: 'ambiguous', value: as.value ?? name }];
    });
  return { id, category, description: reason, cues, find };
}

export const namedThingRules = (): Rule[] => [
  form(String.raw`\b(?:the|our|my) ${QUOTED} (?:${PLACES})\b`, { words: cuesOf(PLACES) }, isOwnName, AS_PLACE),
  form(String.raw`\b(?:the|our|my) (${TITLE}) (?:${PLACES})\b`, { words: cuesOf(PLACES) }, standsOut, AS_PLACE),
  form(
    String.raw`\b(?:[Pp]ost(?:s|ed)? (?:to|in) the (${SLUG}) channel\b|iCloud~md~obsidian/Documents/(\w[\w -]{2,30})/)`,
    { words: ['channel', 'obsidian documents'] },
    isOwnName,
    AS_PLACE,
  ),
  form(
    String.raw`\b(?:${PLACES}|project|team) (?:is )?(?:called|named) (?:${QUOTED}|(${TITLE}))`,
    { words: ['called', 'named'] },
    isOwnName,
    AS_PLACE,
  ),
  form(
    String.raw`["“](${TITLE})["”] (?:${HOLDERS}) \((?:id|ID)\b`,
    { words: cuesOf(HOLDERS).map((holder) => `${holder} id`) },
    (name) => !isPlaceholder(name) && !partsOf(name).every((part) => isTechnicalWord(part) || isBasicWord(part)),
    AS_PLACE,
  ),
  form(
    String.raw`\b[Tt]he ([A-Z][a-z]{3,15})-(?:${FAULTS})\b`,
    { words: cuesOf(FAULTS) },
    (name) => isOwnName(name) && !isKnownWord(name.toLowerCase()),
    {
      category: 'org-name',
      shape: PROJECT,
      reason: 'a fix or fault is called after it: perhaps a client or colleague',
    },
  ),
  form(
    String.raw`\b(?:${MACHINES}) (?:(?:is )?(?:called|named) ["“\x60*]{0,2}([A-Za-z][\w-]{2,30})|\(\x60([a-z][a-z\d-]{2,30})\x60\))`,
    { words: cuesOf(MACHINES) },
    isOwnName,
    { category: 'internal-host', shape: { kind: 'host-alias' }, reason: "names one of the author's machines" },
  ),
  form(
    String.raw`\b(?:Jira|JIRA|Linear) (?:project|team|board)(?: key)?(?: is|:)? [(\x60*"]{0,2}([A-Z][A-Z\d]{1,9})\b(?!-)`,
    { capitalised: ['jira', 'linear'] },
    (key) =>
      !isPlaceholder(key) && !isStandardPrefix(key.toLowerCase()) && !/^(?:ID|KEY|URL|API|PROJ\w*|TEAM)$/.test(key),
    { category: 'resource-id', shape: PROJECT, reason: "the key of a project in the author's tracker" },
  ),
  form(
    String.raw`(?:${COMMANDS.join('|')})(${WORD})(?![\w$\{<-])`,
    { words: cuesOf(COMMAND_CUES) },
    (name) => isOwnName(name) && !isKnownWord(name) && !/^(?:kube|cert|ingress|openshift)-|^[a-z]+d$/.test(name),
    { category: 'resource-id', shape: PROJECT, reason: 'may name something that the author has deployed' },
  ),
  form(
    String.raw`(?<![\w./\\}])(?:\.\.[/\\]){1,8}([A-Za-z][A-Za-z\d-]{1,60}[A-Za-z\d])(?![\w{$<*-]|\.\w)`,
    { marks: ['parent'] },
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
    { marks: ['mixed'], sign: new RegExp(runOf('[\\da-f]', 7)) },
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
    { capitalised: givenNames() },
    isPersonsName,
    { category: 'person', shape: { kind: 'name', of: 'person' }, reason: "may be a real person's name" },
  ),
];

/** A file has room for few guesses, so the likeliest kinds come first. */
const PRECEDENCE: readonly Category[] = ['org-name', 'internal-host', 'resource-id', 'git-ref', 'person'];

/** Every place of the first few names that those rules found. */
export function firstFewThings(things: readonly Candidate[]): Candidate[] {
  const onePerPlace = [...new Map(things.map((thing) => [thing.start, thing])).values()];
  onePerPlace.sort((a, b) => PRECEDENCE.indexOf(a.category) - PRECEDENCE.indexOf(b.category));
  return [...groupBy(onePerPlace, ({ value }) => value).values()].slice(0, MOST_PER_FILE).flat();
}
