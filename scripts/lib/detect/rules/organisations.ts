// A name that the text itself calls an employer, a client, a codename or an internal system.
import { once } from '../../base/text.ts';
import { TELLING } from '../flags.ts';
import { LETTER, PROPER } from '../letters.ts';
import {
  isBasicWord,
  isDictionaryWord,
  isEverydayWord,
  isPublicName,
  isStandardPrefix,
  isTechnicalWord,
} from '../lexicon.ts';
import type { Certainty, Line, Match, Rule } from '../rule.ts';
import { acrossWrap } from '../structure.ts';
import { isProductName } from '../wordlists.ts';
import { coinedParts, groupRange, isCoined, isPlaceholder, matchesOf, partsOf, textBefore } from '../words.ts';
import { employerRule } from './employers.ts';

const NAME = `${PROPER}(?: ${PROPER}){0,2}`;
const OPENS = `(?<![${LETTER}])`;
const QUOTE = '["“*\x60]{0,2}';
const LEGAL_FORM = String.raw`(?:Inc|Ltd|LLC|LLP|GmbH|Corp|Co|AG|S\.A|B\.V|Pty|PLC|Oy|AB|Pvt|SAS|K\.K)\b`;
const INSIDE = '(?:internal|in-house|homegrown|home-grown|proprietary)';

interface Form {
  /** A quick look, so that the pattern is compiled and tried only where it may match. */
  sign: RegExp;
  pattern: () => RegExp;
  /** How sure a made-up name is here, and one of known words. Without a value, such a name does not count. */
  coined: Certainty;
  plain?: Certainty;
}

const form = (sign: RegExp, source: string, coined: Certainty, plain?: Certainty): Form => ({
  sign,
  pattern: once(() => new RegExp(source, 'g')),
  coined,
  plain,
});

const FORMS: readonly Form[] = [
  form(new RegExp(` ${LEGAL_FORM}`), String.raw`${OPENS}(${NAME}),? ${LEGAL_FORM}(?![-\w])`, 'likely', 'ambiguous'),
  form(
    / (?:at|for|to) ["“*`]{0,2}[^a-z\s]/,
    String.raw`\b(?:(?:[Ww]ork(?:s|ed|ing)?|[Ee]mployed|[Hh]ere|[Ee]ngineers?|[Tt]eam|[Ww]e|[Ee]veryone|[Ii]ntern|[Dd]eveloper|[Mm]anager|[Bb]uilt|[Uu]sed|colleagues?|job) at|[Ww]ork(?:s|ed)? for|[Ii]nternal to) ${QUOTE}(${NAME})`,
    'likely',
    'likely',
  ),
  form(/At [^a-z]/, String.raw`(?:^[\s>*#/-]{0,8}|[.!?] )At (${NAME}),? (?:we|I|our)\b`, 'likely', 'likely'),
  form(
    /(?:client|customer|employer|company|startup|ode-? ?named?|called|known as)(?: is|[,:])? ["“*`]{0,2}[^a-z\s]/,
    String.raw`\b(?:(?:[Oo]ur|[Mm]y|[Tt]he) (?:[a-z]{3,9} )?(?:client|customer|employer|company|startup)(?: is|,)?|[Cc]ode-? ?name(?:d|:| is)?|[Ii]nternally (?:called|known as)) ${QUOTE}(${NAME})`,
    'likely',
    'likely',
  ),
  form(
    /(?:ur|he|an) (?:internal|in-house|home-?grown|proprietary) /,
    String.raw`\b(?:(?:[Oo]ur|[Tt]he|an) ${INSIDE} (?:[\w/-]{2,14} ){0,2}[a-z]{2,14}(?: called| named|,)|[Oo]ur ${INSIDE} (?:[\w/-]{2,14} ){0,2}(?:tool|system|service|platform|app|framework|library|portal|CLI)(?: is)?) \(?${QUOTE}(${NAME})`,
    'likely',
    'likely',
  ),
  form(
    /our (?:internal|in-house|home-?grown|proprietary|[a-z]* ?(?:client|customer|employer))/,
    String.raw`${OPENS}(${NAME})["”*\x60]{0,2}(?:, | is | \(| [—–-] )our (?:${INSIDE}|(?:[a-z]{3,9} )?(?:client|customer|employer)(?! ?[a-z]))`,
    'likely',
    'ambiguous',
  ),
  form(
    /(?:[Cc]ompany|mployer|ation|lient|ustomer|orkspace|eam|ame)["'*]{0,3} ?[:|][ "'*]{1,4}[^a-z\s]/,
    String.raw`\b(?:[Cc]ompany|[Ee]mployer|[Oo]rgani[sz]ation|[Cc]lient|Customer|[Ww]orkspace|[Tt]eam)(?:[ _]?[Nn]ame)?["'*]{0,3} ?[:|][ "'*]{1,4}(${NAME})(?=["'*]{0,2} ?(?:$|[|(,.]))`,
    'likely',
  ),
  form(
    /[ -](?:corporate|internal|employee|VPN|intranet|SSO|monorepo)/,
    String.raw`${OPENS}(${PROPER})(?:['’]s)?[ -](?:corporate|internal|employees?|VPN|intranet|SSO|monorepo)\b`,
    'likely',
  ),
  form(
    / (?:staff|engineer|office|codebase|headquarters|HQ)/,
    String.raw`${OPENS}(${PROPER})(?:['’]s)? (?:staff|engineers|engineering|offices?|codebase|headquarters|HQ)\b`,
    'ambiguous',
  ),
  form(
    / (?:for|it at|this at|things at|product|app) [^a-z\s]/,
    String.raw`\b(?:(?:[Bb]uilt|[Mm]ade|[Ww]ritten|assistant|agent) for|(?:it|this|things) at|[Oo]ur (?:product|app)) (${NAME})`,
    'ambiguous',
  ),
  form(
    /(?:ur|nternal) [A-Z]/,
    String.raw`\b(?:[Oo]ur|[Ii]nternal) (${PROPER}) (?:service|system|platform|dashboard|tool|portal|app|product|API|cluster|pipeline)\b`,
    'ambiguous',
  ),
  form(
    /, an? /,
    String.raw`${OPENS}(${NAME}), an? (?:[\w-]{2,16} ){0,3}(?:company|startup|agency|firm)\b`,
    'likely',
    'ambiguous',
  ),
  form(
    / by \[/,
    String.raw`\b(?:[Bb]uilt|[Mm]ade|[Cc]reated|[Mm]aintained|[Dd]eveloped) by \[(${NAME})\]\(http`,
    'likely',
    'ambiguous',
  ),
  form(
    /ode-? ?named?:? ["“`]/,
    String.raw`\b[Cc]ode-? ?named?:? ["“\x60]([a-z][\w-]{2,24})["”\x60]`,
    'likely',
    'likely',
  ),
  form(
    /(?:ounder|C[ETO]O|wner|irector|ead|[Ee]ngineer|anager|onsultant) (?:of|at) ["“*`[]{0,2}[A-Z]/,
    String.raw`\b(?:(?:[Ff]ounder|CEO|CTO|COO) (?:of|at)|(?:Engineer|Manager|[Dd]irector|[Ll]ead|[Cc]onsultant) at) ["“*\x60[]{0,2}(${NAME})`,
    'likely',
    'ambiguous',
  ),
  // A byline, as under a quotation.
  form(
    /, [A-Z][\w &-]{1,40} at [A-Z]/,
    String.raw`${OPENS}${PROPER} ${PROPER}\*{0,2}, (?:[A-Z][A-Za-z-]{1,16} (?:of |& )?){1,4}at (${NAME})`,
    'likely',
    'likely',
  ),
  form(
    /(?:building|(?:[Oo]ur|[Mm]y) (?:product|app|business|agency|brand),) ["“*`]{0,2}[A-Z]/,
    String.raw`\b(?:(?:I['’]m|I am|[Ww]e['’]re|[Ww]e are) building|(?:[Oo]ur|[Mm]y) (?:product|app|business|agency|brand),) ${QUOTE}(${NAME})`,
    'likely',
    'ambiguous',
  ),
  form(
    /(?:\(|, )(?:my|the user['’]s) (?:company|employer|startup|business|agency)/,
    String.raw`${OPENS}(${NAME})["”*\x60]{0,2}(?: \(|, )(?:my|the user['’]s) (?:company|employer|startup|business|agency)\b(?! [a-z]|['’])`,
    'likely',
    'ambiguous',
  ),
  form(
    /^# .{3,40} Brand (?:Guide|Voice|Identity|Style|Kit)/,
    `^# (${PROPER}(?: ${PROPER})?) Brand (?:Guide|Voice|Identity|Style|Kit)`,
    'likely',
  ),
  form(
    /(?:Clients|Customers)\W{0,2}:/,
    String.raw`(?<=\b(?:Clients|Customers)\*{0,2}:[ *]{1,3}(?:[\w ]{2,24}, ){0,8})(${NAME})`,
    'likely',
  ),
];

const ANY_SIGN = new RegExp(FORMS.map(({ sign }) => sign.source).join('|'));

const NO_NAME = /^(?:the|this|that|it|a|i|id|name|scale|least|all|once|home|work|step|level)$/;

function certaintyOf(name: string, { coined, plain }: Form, phrase: string): Certainty | undefined {
  const word = name.toLowerCase();
  const isAcronym = /^[A-Z]{3,5}$/.test(name) && !isDictionaryWord(word);
  if (isPlaceholder(name)) return undefined;
  if (isAcronym && /corporate|employee/.test(phrase)) return 'likely';
  if (isTechnicalWord(word)) return undefined;
  // "Built for" a well-known site says what a thing works with. Only a plain statement makes it an employer.
  if (isPublicName(word) && coined === 'ambiguous') return undefined;
  if (coinedParts(name).length) return coined;
  if (isAcronym) return plain ?? 'ambiguous';
  return partsOf(name).every((part) => isTechnicalWord(part) || NO_NAME.test(part)) ? undefined : plain;
}

const PERSON_BEFORE =
  /\b(?:I|[Ww]e|[Yy]ou|[Ss]?[Hh]e|[Tt]hey|who|user|author|(?!It|Th)[A-Z][a-z]+(?<!...ing))(?: \w+){0,2} $/;

const THING_BEFORE = /(?:\b(?:[Ii]t|[Tt]his|[Tt]hat|only|not)|n['’]t) $/;
const PROGRAM = /\.(?:[cmg]?[jt]sx?|py|rb|go|rs|java|kt|swift|cs|php)$/;

/** "It works for" says what a thing is good for, and a plain word with a number is a stage or a level. */
function isOtherSense({ text, document }: Line, match: RegExpExecArray, name: string): boolean {
  const { end } = groupRange(match);
  if (isEverydayWord(name.toLowerCase()) && /^ \d\d?(?!\w)/.test(text.slice(end, end + 4))) return true;
  const head = partsOf(name)[0] ?? '';
  const isPublic = isProductName(head) || isTechnicalWord(head);
  const before = textBefore(text, match.index, 40);
  if (/^work(?:s|ed)? for/.test(match[0]) && (isPublic || !coinedParts(name).length || THING_BEFORE.test(before)))
    return !PERSON_BEFORE.test(before);
  // In a program, a bare word after a key is a type or a variable.
  if (/^[a-z]\w* ?: +\w/.test(match[0]) && PROGRAM.test(document.path)) return true;
  // In "the client IP address" or "the company CEO", the word says which thing of theirs is meant.
  const isTheirs =
    ((isTechnicalWord(head) || isStandardPrefix(head)) && !coinedParts(name).length) ||
    isProductName(name.toLowerCase()) ||
    /^C[EFOT]O$/.test(name);
  return isTheirs && /^[Tt]he [a-z ]*(?:client|customer|company) (?!is )/.test(match[0]);
}

function* organisations(line: Line): Iterable<Match> {
  const { text } = line;
  for (const one of FORMS) {
    if (!one.sign.test(text)) continue;
    for (const match of matchesOf(one.pattern(), text)) {
      // A sentence's first word has a capital too.
      const name = (match[1] ?? '').replace(/^(?:The|At|For|Use|Ask|Our|With) /, '');
      const certainty = certaintyOf(name, one, match[0]);
      if (!certainty || isOtherSense(line, match, name)) continue;
      const { end } = groupRange(match);
      yield {
        start: end - name.length,
        end,
        shape: { kind: 'name', of: 'organisation' },
        certainty,
        reason: 'is spoken of as an employer, client or internal system',
        teaches: [{ name, of: 'organisation' }],
        flags: certainty === 'ambiguous' && (one.plain || coinedParts(name).length) ? TELLING : undefined,
      };
    }
  }
}

const PROJECT = /\b(?:Project|Operation) ([A-Z][a-z]{2,15})(?![\w(:-]| [A-Z])/g;
/** Endings of the abstract nouns that follow "Project" in a title: Structure, Settings, Overview. */
const ABSTRACT = /(?:[st]ion|ment|ing|ure|[^aeiosu]s|es|view|[ae]nce|[^l]y|er|or|out|up|line|ate|map|ship|ed|sis)$/;

const COUNTED = /^(?:alpha|beta|gamma|delta)$/;

/** A codename is often a plain word, so only its place after "Project" shows it. */
function* codenames({ text }: Line): Iterable<Match> {
  for (const match of matchesOf(PROJECT, text)) {
    const name = match[1] ?? '';
    const word = name.toLowerCase();
    const { start, end } = groupRange(match);
    const isInSentence =
      /\b[a-z]+,? $/.test(textBefore(text, match.index, 16)) || /^ [a-z]/.test(text.slice(end, end + 2));
    const isCommonNoun =
      isBasicWord(word) || isTechnicalWord(word) || ABSTRACT.test(word) || COUNTED.test(word) || isPlaceholder(name);
    if (isCoined(word) || (!isCommonNoun && (isInSentence || !isEverydayWord(word)))) {
      const of = 'project';
      yield {
        start,
        end,
        shape: { kind: 'name', of },
        certainty: 'likely',
        reason: "reads as a project's codename",
        teaches: [{ name, of }],
      };
    }
  }
}

const CUES =
  'work at,works at,worked at,working at,employed,here at,engineer at,engineers at,team at,we at,everyone at,intern,developer at,manager at,built at,used at,colleague,colleagues,job at,work for,works for,worked for,internal,internally,in house,homegrown,home grown,proprietary,client is,customer is,my client,the client,my customer,the customer,biggest,largest,employer,company,codename,codenamed,code name,code named,organization,organisation,corporate,employee,employees,vpn,intranet,sso,monorepo,staff,engineers,office,offices,headquarters,engineering team,built for,made for,written for,assistant for,agent for,it at,this at,things at,our,startup,agency,firm,built by,made by,created by,maintained by,developed by,founder,ceo,cto,coo,director at,lead at,coach at,president at,officer at,partner at,owner at,analyst at,designer at,scientist at,architect at,marketing at,sales at,engineering at,product at,operations at,consultant at,m building,am building,re building,are building,my product,my app,my business,my brand,s business,brand guidelines,brand guide,brand voice,brand identity,brand style,brand kit';

export const organisationRules = (): Rule[] => [
  employerRule,
  {
    id: 'stated-organisation',
    category: 'org-name',
    description: 'A name that the text calls a company, client or internal system.',
    cues: {
      needs: ['handWritten'],
      words: CUES.split(','),
      capitalised:
        'at inc ltd llc llp gmbh corp co ag pty plc oy ab pvt sas hq client clients customer customers workspace team'.split(
          ' ',
        ),
    },
    find: acrossWrap((line) => (ANY_SIGN.test(line.text) ? organisations(line) : []), /^[A-Z]\w*(?![\w:])/),
  },
  {
    id: 'codename',
    category: 'org-name',
    description: "A project's codename.",
    cues: { capitalised: ['project', 'operation'], sign: /(?:Project|Operation) [A-Z]/ },
    find: codenames,
  },
];
