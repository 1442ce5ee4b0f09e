import { TELLING } from '../flags.ts';
import { isDictionaryWord, isStandardPrefix, isTechnicalWord } from '../lexicon.ts';
import { type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
import { groupRange, matchesOf, rangeOf, textAround } from '../words.ts';

const TICKET = /(?<![\w.-])([A-Z][A-Z\d]{1,9})-([1-9]\d{0,5})(?!\w|[.-]\d)/g;
const TRACKER_WORD =
  /jira|linear|ticket|issue|epic|story|bug|browse\/|\bfix(?:e[sd])?\b|\bclose[sd]\b|resolve[sd]|tracked|incident|todo|티켓|チケット|工单/i;
export const SAMPLE_PREFIX =
  /^(?:PROJ|PROJECT|ABC|XYZ|FOO|JIRA|TICKET|ISSUE|TASK|BUG|KEY|TEAM|TEST|DEMO|ACME|EXAMPLE|STORY|EPIC|FEAT|ADR|REQ|FR|NFR|US|AC|TC|SKU|ORD|ORDER|INV|ID|PR|ERR|HIGH|MEDIUM|MED|LOW|CRIT|CRITICAL|STEP|TOP|PHASE|TIER|LEVEL)\d*$/;
const SAMPLE_NUMBER = /^(?:1|12|42|123|1234|12345|456|789|567|5678|100|101|999|1000|9999)$/;
/** A model number, a quarter, a zone, or a family of standards or chips. */
const CODE = /^(?:AVX|SSE|DNS|RTX|GTX|USB|ARM)$|\d\d|^[A-Z]\d$|^[A-Z]Z$/;

function couldBeProjectKey(prefix: string): boolean {
  const word = prefix.toLowerCase();
  const isTechnology = word.length > 3 && isTechnicalWord(word) && !isDictionaryWord(word);
  return !(isTechnology || isStandardPrefix(word) || SAMPLE_PREFIX.test(prefix) || CODE.test(prefix));
}

function* tickets({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(TICKET, text)) {
    const [, prefix = '', number = ''] = match;
    if (SAMPLE_NUMBER.test(number) || !couldBeProjectKey(prefix)) continue;
    const isTracked = TRACKER_WORD.test(textAround(text, match.index, 60, 50));
    if (!isTracked && number.length < 3) continue;
    yield {
      ...rangeOf(match),
      shape: { kind: 'ticket' },
      certainty: isTracked ? 'likely' : 'ambiguous',
      reason: "a ticket in the author's tracker",
      value: `${prefix} tickets`,
      flags: number.length > 3 ? SPECIFIC : undefined,
      teaches: isTracked ? [{ name: prefix, of: 'ticket-prefix' }] : undefined,
    };
  }
}

/** "Project key: OPS", or a query's `project = OPS`. */
const PROJECT_KEY =
  /(?:(?:[Pp]roject|[Tt]eam|PROJECT|TEAM)[ _]?(?:[Kk]ey|KEY)|J(?:ira|IRA)[ _](?:[Pp]roject|PROJECT)|\bproject (?:=|in \())\W{0,6}([A-Z][A-Z\d]{1,9})(?![\w-])/g;

function* projectKeys({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(PROJECT_KEY, text)) {
    const key = match[1] ?? '';
    if (!couldBeProjectKey(key) || /^(?:YOUR|MY|X+)/.test(key)) continue;
    yield {
      ...groupRange(match),
      shape: { kind: 'name', of: 'project' },
      certainty: 'likely',
      reason: "a project's key in the author's tracker",
      teaches: [{ name: key, of: 'ticket-prefix' }],
    };
  }
}

const CUSTOM_FIELD = /(?:\bcustomfield_|\bcf\[)([1-9]\d{4})(?!\d)/g;
/** Every site starts with these, and the manuals use them. */
const LAST_STOCK_FIELD = 10020;

function* customFields({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(CUSTOM_FIELD, text)) {
    const number = match[1] ?? '';
    if (Number(number) <= LAST_STOCK_FIELD || number.endsWith('000') || /^(?:12345|(\d)\1+)$/.test(number)) continue;
    const reason = "a custom field's number, which holds on one tracker site only";
    yield { ...groupRange(match), shape: { kind: 'id' }, certainty: 'ambiguous', reason, flags: TELLING };
  }
}

export const ticketRules: Rule[] = [
  {
    id: 'tracker-field',
    category: 'resource-id',
    description: "The number of a tracker's custom field.",
    cues: { words: ['customfield', 'cf'], needs: ['digits'] },
    find: customFields,
  },
  { id: 'ticket', category: 'resource-id', description: "A ticket's key.", cues: { marks: ['key'] }, find: tickets },
  {
    id: 'tracker-project',
    category: 'resource-id',
    description: "A project's key in a tracker.",
    cues: { words: ['team key', 'teamkey', 'jira', 'project'], capitalised: ['jql'], sign: /[A-Z]{2}/ },
    find: projectKeys,
  },
];
