import { once } from '../../base/text.ts';
import { TELLING } from '../flags.ts';
import { isDictionaryWord, isTechnicalWord } from '../lexicon.ts';
import { type Certainty, type Clue, FAINT, type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
import { holdsAt } from '../sticky.ts';
import { isProductName } from '../wordlists.ts';
import {
  coinedParts,
  groupRange,
  isKnownWord,
  isPlaceholder,
  isSampleId,
  matchedGroup,
  matchesAtCues,
  matchesOf,
  partsOf,
  textAround,
} from '../words.ts';

/** The letters between the digits of a generated id are no words. */
const GENERATED = /(?<![a-z\d])(?=[a-z\d]{16})(?:[a-z]*\d+(?=[a-z])){2}[a-z\d]*/gi;

const cluesIn = (name: string): Clue[] =>
  coinedParts(name.replace(GENERATED, '')).map((part) => ({ name: part, of: 'project' }));

/** The last place of `name` in a match. */
export function resourceName(match: RegExpExecArray, name: string, certainty: Certainty, reason: string): Match {
  const start = match.index + match[0].lastIndexOf(name);
  const shape = { kind: 'name', of: 'project' } as const;
  return { start, end: start + name.length, shape, certainty, reason, recurs: /[-_]/.test(name) };
}

const BUCKET =
  /\b(?:s3a?|gs|az|abfss?|oss|cos|r2):\/\/([a-z\d][a-z\d._-]{2,62})(?![\w${<])|arn:aws:s3:::([a-z\d][a-z\d.-]{2,62})|bucket(?:[ _-]?name)?["'*]{0,3}(?: {0,20}[:=] ?| )[* ]{0,3}["'`]?([a-z\d][a-z\d.]{0,30}-[a-z\d.-]{2,60})(?![\w${<(])/gi;

function* buckets({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(BUCKET, text)) {
    const group = matchedGroup(match);
    const name = (match[group] ?? '').replace(/[.-]+$/, '');
    const teaches = cluesIn(name);
    const isAnybodys = /bucket|^path$/.test(name) && !teaches.length;
    if (isAnybodys || isPlaceholder(name) || /^[A-Z_]+$/.test(name)) continue;
    const { start } = groupRange(match, group);
    yield {
      start,
      end: start + name.length,
      shape: { kind: 'bucket' },
      certainty: teaches.length ? 'likely' : 'ambiguous',
      reason: 'names a storage bucket',
      owner: name,
      recurs: name.includes('-'),
      teaches,
    };
  }
}

const RESOURCES =
  'cluster project namespace context profile function service stack resource instance workspace org organization organisation team role queue topic dataset database db vault repo repository tenant app';
const keyedName = once(() => {
  const key = String.raw`(?<=(--|_)?)(?<![a-z\d])(?:${RESOURCES.replace('resource', 'resource[_-]?group').replaceAll(' ', '|')})(?:[ _-]?(?:names?|id|slug))?`;
  const assigned = String.raw`\w{0,4}["'*]{0,3} {0,20}(?::-|[:=|]) ?[* []{0,3}["'\x60]?`;
  const argument = String.raw`(?<=--[\w-]{3,24}|\b(?:set|use)[ -]\w{3,12}) `;
  const name = String.raw`[a-z][a-z\d]{0,30}(?:[-_][a-z\d]{1,30}){0,8}`;
  return new RegExp(
    String.raw`${key}(?:${assigned}| ["'\x60]| \(\x60(?=[a-z\d]{1,30}-)|${argument})(${name})(?![\w$\{<(./@-])`,
    'iy',
  );
});
const SETTINGS_FILE = /\.(?:ya?ml|toml|ini|env\S*|sh|tfvars|md|mdc|txt)$/;
/** Keys whose value picks one account or deployment, whatever it is called. */
const SELECTOR =
  /(?:--|_)(?:profile|cluster|context|project|resource.?group|stack|vault)|cluster|namespace|(?:service|function|db|database|app|instance|queue|stack)[ _-]?name|[`]$/i;
const STOCK_NAME = /^(?:kube-|cert-manager|ingress-|istio-|flux-|in-|read-|non-|per-|no-|docker-|kind-)/;

function judgeKeyed(key: string, name: string): Pick<Match, 'certainty' | 'flags'> | undefined {
  const isCoined = coinedParts(name).length > 0;
  const isNumbered = /^[a-z-]+-(?:\d{6}|[a-f\d]{5})$/.test(name) && /\d/.test(name) && !isSampleId(name);
  const isSlug =
    /(?:org|project|team|workspace)\w{0,12}slug/i.test(key) && !/^(?:string|str|slug|null|..?$)/.test(name);
  const isCloudProject = /project/i.test(key) && name.includes('-');
  if (isCloudProject && (isCoined || isNumbered || isSlug)) return { certainty: 'likely', flags: SPECIFIC };
  if (isSlug) return { certainty: 'likely' };
  const isSelected = SELECTOR.test(key);
  if (isCoined || isNumbered)
    return { certainty: 'ambiguous', flags: isSelected && key.includes('--') ? TELLING : undefined };
  const isOwnWording = /[-_]/.test(name) && !STOCK_NAME.test(name) && !isKnownWord(name) && !/_(?:name|id)$/.test(name);
  return isSelected && isOwnWording ? { certainty: 'ambiguous', flags: FAINT } : undefined;
}

const MORE_WORDS = /[,:]? [a-z\u00df-\u024f]|[\u00c0-\u024f]/y;

function keyedNames(line: Line): Match[] {
  const { document } = line;
  const names: Match[] = [];
  for (const match of matchesAtCues(keyedName(), line)) {
    const { 1: opening = '', 2: name = '' } = match;
    const key = opening + match[0].slice(0, -name.length);
    // In source code a bare word after a key is a variable or a type.
    const isValue = /["'`]$|--|:-$/.test(key) || (SETTINGS_FILE.test(document.path) && !/[a-z][A-Z]/.test(name));
    const opensSentence = /["']$/.test(key) && holdsAt(MORE_WORDS, line.text, match.index + match[0].length);
    const judged =
      isValue && !opensSentence && !isPlaceholder(name) && !/^[A-Z_\d]+$/.test(name) && judgeKeyed(key, name);
    if (!judged) continue;
    const reason = "may name one of the author's projects, clusters or services";
    const found = resourceName(match, name, judged.certainty, reason);
    names.push({
      ...found,
      flags: judged.flags,
      teaches: cluesIn(name),
      recurs: found.recurs && judged.flags !== FAINT,
    });
  }
  return names;
}

/** A cloud's resource path, a stored secret's name, and a launch agent's or an app's label. */
const SCOPED =
  /\b(?:projects\/([a-z][a-z\d-]{4,29})\/(?:secrets|locations|topics|subscriptions|zones|regions|global|datasets|instances|serviceAccounts|databases|(?=[a-zA-Z]{3,30}\/\d{10}))|resourceGroups\/([\w.-]{3,60})|secretsmanager:[\w-]{0,20}:\d{12}:secret:([\w/+=.@-]{3,80})|(?:LaunchAgents\/|LaunchDaemons\/|launchctl [\w/$() -]{4,40}?|applicationId\W{1,4}|bundle[ _]?id\w{0,8}\W{1,6})(?:com|io|dev|ai|net|org)\.([a-z][\w-]{2,30})\.)/gi;

function* scopedNames({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(SCOPED, text)) {
    const name = match.slice(1).find(Boolean) ?? '';
    const teaches = cluesIn(name);
    if (isPlaceholder(name) || (!teaches.length && partsOf(name).length < 2)) continue;
    const reason = "may name one of the author's projects, stored secrets or apps";
    yield { ...resourceName(match, name, teaches.length ? 'likely' : 'ambiguous', reason), teaches };
  }
}

/** Google Cloud makes an id of two words and a number, and AI Studio one of a number alone. A date is no such number. */
const GENERATED_PROJECT =
  /(?<![\w-])(?:[a-z]{3,14}-[a-z]{3,14}-(?!20[12]\d[01]|[12]\d[01]\d[0-3]\d-v)[1-5]\d{5}-[a-z]\d|gen-lang-client-\d{10})(?![\w-])/g;

function generatedProjects({ text }: Line): Match[] {
  return matchesOf(GENERATED_PROJECT, text)
    .filter(([name]) => !isPlaceholder(name) && !isSampleId(name))
    .map((match) => resourceName(match, match[0], 'sure', 'the generated id of a cloud project'));
}

const SLUG = /(?<![\w./${}@#-])[a-z][a-z\d]{0,24}(?:[-_][a-z\d]{1,24}){1,7}(?![\w(/${<]|\.\w|-[\w${<])/g;
const ENVIRONMENTS = ['prod', 'production', 'prd', 'staging', 'stg', 'stage', 'preprod', 'uat'];
const IN_A_NAME = new RegExp(ENVIRONMENTS.map((word) => `[-_]${word}|${word}[-_]`).join('|'));
/** "non-prod", "production-ready" and "dev-to-prod" describe; they name nothing. */
const DESCRIPTION = /^(?:non|pre|multi|to|is|in)-|(?:^|-)(?:ready|grade|like|only)\b|-(?:to|and|in|for|vs|or)\b/;

/** `prd` is also a product's requirements document. */
const COUNTED_STEP = /^(?:(?:phase|step|stage|tier|part)[-_]?\d|prd-[1-9]\d{0,2}$)/;

const STAGES = [...ENVIRONMENTS, 'dev', 'qa', 'sandbox', 'test'];
const FAMILY_REACH = 2000;

/** The stem of `name-prod`, where the text nearby has the same stem with another environment. */
function sharedStem({ start, document }: Line, { 0: name, index }: RegExpExecArray): string | undefined {
  const [stem = '', stage = '', more] = name.split(/[-_]/);
  if (more || stem.length < 3 || !STAGES.includes(stage)) return undefined;
  // A company's initials are often some trade's too.
  const isInitials = stem.length === 3 && !isTechnicalWord(stem) && !isDictionaryWord(stem) && !isProductName(stem);
  if (!isInitials && (isKnownWord(stem) || isKnownWord(stem.replace(/s$/, '')))) return undefined;
  const at = start + index;
  const nearby = textAround(document.text, at, FAMILY_REACH, FAMILY_REACH);
  const opening = name.slice(0, stem.length + 1);
  return STAGES.some((other) => !stage.startsWith(other) && nearby.includes(opening + other)) ? stem : undefined;
}

const stemAt = (start: number, name: string): Match => ({
  start,
  end: start + name.length,
  category: 'org-name',
  shape: { kind: 'name', of: 'organisation' },
  certainty: 'likely',
  reason: 'opens the names of several environments: perhaps a client or product',
  teaches: [{ name, of: 'business' }],
});

/** A name with an environment in it, such as `payments-prod-eu`, is a deployed thing. */
function* deployedNames(line: Line): Iterable<Match> {
  const stems = new Map<string, string | undefined>();
  for (const match of matchesOf(SLUG, line.text)) {
    const [name] = match;
    const parts = name.split(/[-_]/);
    if (!parts.some((part) => ENVIRONMENTS.includes(part)) || isPlaceholder(name)) continue;
    if (!stems.has(name)) stems.set(name, sharedStem(line, match));
    const stem = stems.get(name);
    if (stem) {
      yield stemAt(match.index, stem);
      continue;
    }
    const isCoined = coinedParts(name).length > 0;
    const hasCode = parts.some((part) => /\d/.test(part) && !isTechnicalWord(part));
    const isPhrase = !hasCode && (parts.length < 3 || /^(?:production|stage|prd)-/.test(name));
    if (!isCoined && (isPhrase || COUNTED_STEP.test(name) || name.includes('_') || DESCRIPTION.test(name))) continue;
    const isSpecific = parts.length > 2 && (isCoined || hasCode);
    const certainty = isSpecific && isCoined ? 'likely' : 'ambiguous';
    const reason = 'may name something that the author has deployed';
    yield { ...resourceName(match, name, certainty, reason), flags: isSpecific ? SPECIFIC : undefined };
  }
}

export const resourceNameRules: Rule[] = [
  {
    id: 'bucket',
    category: 'resource-id',
    description: "A storage bucket's name.",
    cues: {
      words: ['s3', 's3a', 'gs', 'az', 'abfs', 'abfss', 'oss', 'cos', 'r2', 'bucket'],
      sign: /:\/\/|:::|bucket/i,
    },
    find: buckets,
  },
  {
    id: 'named-resource',
    category: 'resource-id',
    description: 'The name of a project, cluster, profile or service, after its key or flag.',
    cues: { needs: ['handWritten'], words: RESOURCES.split(' '), areLocated: true },
    find: keyedNames,
  },
  {
    id: 'scoped-name',
    category: 'resource-id',
    description: "The owner's part of a resource path or of an app's label.",
    cues: {
      words: [
        'projects',
        'resourcegroups',
        'secretsmanager',
        'launchagents',
        'launchdaemons',
        'launchctl',
        'applicationid',
        'bundle',
      ],
      wordsNeed: ['slash', 'dotted', 'manyDigits'],
    },
    find: scopedNames,
  },
  {
    id: 'generated-project',
    category: 'resource-id',
    description: 'The id that Google Cloud generated for a project.',
    cues: { marks: ['manyDigits'], sign: /[a-z]-\d{6}/ },
    find: generatedProjects,
  },
  {
    id: 'deployed-name',
    category: 'resource-id',
    description: 'A name that holds an environment, such as production.',
    cues: { words: ENVIRONMENTS, sign: IN_A_NAME },
    find: deployedNames,
  },
];
