// Names of organisations, projects and people, wherever they stand: a sentence, an identifier, a file name.

import type { Range } from '../base/text.ts';
import { isTechnicalWord } from '../detect/lexicon.ts';
import { endsInTitle } from '../detect/people.ts';
import { isMarkdown } from '../skill/links.ts';
import type { Finding } from '../triage/finding.ts';
import { KIND_WORD } from '../triage/long-names.ts';
import { CANNOT_HOLD, type Draft, type Edit, escaped, type Site, verbatim } from './edit.ts';
import { lineBefore, runAfter, runBefore, textAfter, textBefore } from './place.ts';
import { isGlued } from './placeholders.ts';
import { isAmongWords } from './prose.ts';
import { draftFetchedName } from './registries.ts';
import { capitalised, withoutArticle } from './sentences.ts';
import { numbered, type Picker, STOCK_PEOPLE, wordsOf } from './stand-ins.ts';

type Named = 'organisation' | 'project' | 'person' | 'handle';
type OwnerName = Pick<Finding, 'longName' | 'text'>;

export const keyOf = (name: string): string =>
  wordsOf(name.normalize('NFKD').replace(/\p{M}|%20/gu, ''))
    .join('')
    .toLowerCase() || name;

/** One key for an organisation's short and long names. */
export const ownerOf = ({ longName, text }: OwnerName): string => keyOf(longName ?? text);

const ownerForms = (n: number): string[] => [numbered('acme', n), `<${numbered('your-org', n, '-')}>`];

/** Organisations and projects share one count, so that `acme2` and `<your-org-2>` are the same name. */
export const ownerNumber = (standIns: Picker, name: string): number => standIns.pick('owner', keyOf(name), ownerForms);

function stockPerson(n: number): string {
  return numbered(STOCK_PEOPLE[(n - 1) % STOCK_PEOPLE.length] ?? '', Math.ceil(n / STOCK_PEOPLE.length));
}

const COMPANY_SUFFIX = /(?<=.{4})(?:hq|inc|io|ai|labs?|tech|corp|co|ltd|llc|org|team|app|dev)$/;

/** An account's name is often the organisation's with a suffix, and then shares its number. */
export function accountNumber(standIns: Picker, account: string): number {
  return standIns.known('owner', keyOf(account)) ?? ownerNumber(standIns, keyOf(account).replace(COMPANY_SUFFIX, ''));
}

/** The stand-in's words. `variant` asks for another than the name's usual one. */
function stockWords(site: Site, of: Named, variant = ''): string[] {
  const { standIns, text, finding } = site;
  const person = of === 'handle' && finding.shape.kind === 'name' && finding.shape.loginOf;
  if (person) {
    const login = `${stockWords({ ...site, text: person }, 'person')[0]?.charAt(0)}doe`;
    return [
      numbered(
        login,
        standIns.pick(login, keyOf(text + variant), (n) => [numbered(login, n)]),
      ),
    ];
  }
  if (of === 'organisation' || of === 'project')
    return [numbered('Acme', ownerNumber(standIns, (finding.longName ?? text) + variant))];
  const key = keyOf(text + variant);
  const [first = '', ...others] = of === 'person' || text.includes(' ') ? wordsOf(text.replaceAll('%20', ' ')) : [text];
  // A full name shares its stand-in with its first word, unless another full name already does.
  const sharesFirst =
    others.length > 0 && standIns.pick(`namesakes ${standIns.pick('given name', keyOf(first))}`, keyOf(text)) === 1;
  const n =
    standIns.known('people', key) ??
    standIns.pick('person', sharesFirst ? keyOf(first + variant) : key, (next) => [stockPerson(next)]);
  // A login that spells a full name is that person, whichever comes first.
  const given = stockPerson(standIns.recall('people', key, n));
  const wasFullName = standIns.recall('words in name', key, 1 + others.length) > 1;
  return wasFullName || others.length > 0 ? [given, 'Doe'] : [given];
}

/** The stand-in for the account in the address of a person's page. */
export function handleLike(site: Site, handle: string): string {
  return stockWords({ ...site, text: handle }, 'handle')
    .join('-')
    .toLowerCase();
}

/** The same site, for a part of its finding or a little more than it. */
export function narrowed(site: Site, start: number, end: number): Site {
  return {
    ...site,
    text: site.document.text.slice(start, end),
    finding: { ...site.finding, start, end, longName: undefined },
  };
}

const ENVIRONMENT = /^(?:prod|production|prd|staging|stage|stg|dev|test|qa|uat|sandbox|canary|preview)\d?$/i;

/** Programs split a deployed name such as `heron-prod-db`, so its generic parts stay, and each other part gets a stand-in. */
function draftDeployedName(site: Site): Edit[] | undefined {
  const parts = [...site.text.matchAll(/[^-_]+/g)];
  if (!parts.slice(1).some(([part]) => ENVIRONMENT.test(part))) return undefined;
  const runs: Range[] = [];
  for (const [position, { 0: part, index }] of parts.entries()) {
    const isGeneric = ENVIRONMENT.test(part) || /^\d{1,2}$/.test(part) || isTechnicalWord(part.toLowerCase());
    if (position > 0 && isGeneric) continue;
    const [start, last] = [site.finding.start + index, runs.at(-1)];
    if (last && last.end + 1 === start) last.end = start + part.length;
    else runs.push({ start, end: start + part.length });
  }
  return runs.flatMap(({ start, end }) => {
    const part = narrowed(site, start, end);
    const words = stockWords(part, 'project');
    return verbatim(part, inStyleOf(part, words), words[0]?.toLowerCase());
  });
}

/** `heron-skill` is the skill of `heron`, and must not become another product. The word for its kind stays. */
function withoutKindWord(site: Site): Site | undefined {
  const { finding, text, standIns } = site;
  const word = KIND_WORD.exec(finding.value)?.[1];
  const ending = word && new RegExp(`(?<=\\w)[-_. ]?${word}$`, 'i').exec(text)?.[0];
  // An earlier run may have given the whole name a stand-in.
  if (!ending || finding.longName || standIns.known('owner', keyOf(text))) return undefined;
  const stem = narrowed(site, finding.start, finding.end - ending.length);
  return { ...stem, finding: { ...stem.finding, value: stem.text } };
}

/** Whether the name stands alone for the organisation, and is no part of a label or a product's name. */
function standsAlone({ text, finding, document }: Site): boolean {
  const [before, after] = [textBefore(document.text, finding.start, 40), textAfter(document.text, finding.end, 3)];
  const isJoined = /^ \p{Lu}/u.test(after) || /[a-z,] \p{Lu}\w* $/u.test(before);
  const isLabel = /(?:\*\*|["“])$/.test(before);
  const isAcronym = /\p{Lu}/u.test(text) && text === text.toUpperCase();
  return !isJoined && !isLabel && !isAcronym && !/^\p{Ll}/u.test(text);
}

/** Whether an organisation's name can become a blank here. A program's tests may compare a page's or a comment's text with a string. */
const takesBlank = (site: Site): boolean =>
  site.place.isMarkdown === true && !site.place.role && site.place.brackets !== 'never' && standsAlone(site);

/** Whether a sentence gets the stock name here, which all other sentences must then use too. */
export const needsStockName = (site: Site): boolean =>
  isWordInSentence(site) && /^\p{Lu}/u.test(site.text) && !takesBlank(site);

const SPELT_OUT = 'spelt out';

/** Whether a Markdown page has had the stock name for this organisation, in any file or run. */
export const isSpeltOut = (standIns: Picker, name: OwnerName): boolean =>
  standIns.known(SPELT_OUT, ownerOf(name)) !== undefined;

/** Writes words in the case style of the name that they replace. Only the name and its neighbours decide, so every file agrees. */
function inStyleOf({ text, finding, document }: Site, words: readonly string[], usual?: string): string {
  const [before, after] = [textBefore(document.text, finding.start, 2), textAfter(document.text, finding.end, 2)];
  const isUpper = text.length > 1 && text === text.toUpperCase() && text !== text.toLowerCase();
  const opensUpper = !/^[\p{Ll}\d]/u.test(text);
  const joiner =
    // Among words, a hyphen belongs to one of them.
    (/(?<!\\)\s/.test(text) ? ' ' : /\\[ .]|%20|[-_.+]/.exec(text)?.[0]) ??
    /(?<=\w)[-_]$/.exec(before)?.[0] ??
    /^[-_](?=\w)/.exec(after)?.[0] ??
    usual;
  if (isUpper) return words.join(joiner ?? '_').toUpperCase();
  if (opensUpper) return words.map(capitalised).join(joiner ?? '');
  const isCamel = !joiner && (/\p{Lu}/u.test(text) || /^\p{Lu}/u.test(after));
  return words.map((word, index) => (isCamel && index ? capitalised(word) : word.toLowerCase())).join(joiner ?? '');
}

export function identifierWith({ document, finding }: Site, name: string): string {
  return runBefore(document.text, finding.start, /\w/) + name + runAfter(document.text, finding.end, /\w/);
}

const isWordInSentence = (site: Site): boolean => site.place.kind === 'prose' && !isGlued(site);

/** A stock person can stay as they are, except as an account that a command or a setting acts on. */
function isWorkingLogin(site: Site): boolean {
  const { text, place, document } = site;
  const isWhole = identifierWith(site, text) === text && !site.survey.isInFileName(text);
  return place.kind !== 'prose' && document.part === 'content' && isWhole && /^[^\p{Lu}\s]+$/u.test(text);
}

/** The digits at the end of a handle are a part of it. */
function withDigits(site: Site): Site {
  const { start, end } = site.finding;
  const digits = /^\d{2,4}(?!\w)/.exec(textAfter(site.document.text, end, 5))?.[0];
  return digits ? narrowed(site, start, end + digits.length) : site;
}

export async function draftName(found: Site, of: Named): Promise<Draft> {
  const isPerson = of === 'person' || of === 'handle';
  const site = isPerson ? withDigits(found) : found;
  const { finding, place, text } = site;
  if (text.includes('\n') && place.kind !== 'prose' && !place.name.endsWith('block')) {
    return 'its words lie on two lines of code or data, so they may be two things: keep it here with triage --keep ID --at PATH:LINE';
  }
  if (finding.chosen !== undefined) return draftChosenName(site, inCaseOf(site, finding.chosen));
  const fetched = isWordInSentence(site)
    ? undefined
    : await draftFetchedName(site, () => stockWords(site, of)[0] ?? '');
  const special = fetched ?? (isPerson ? undefined : draftDeployedName(site));
  if (special) return special;
  const stem = isPerson ? undefined : withoutKindWord(site);
  if (stem) return draftName(stem, of);
  const isTitled = of === 'person' && endsInTitle(textBefore(site.document.text, finding.start, 8));
  const stock = stockWords(site, of);
  const words = isTitled && stock.length === 1 && !isGlued(site) ? [...stock, 'Doe'] : stock;
  const fill = !isPerson || isWorkingLogin(site) ? words[0]?.toLowerCase() : '';
  const name = inStyleOf(site, words, isTitled ? ' ' : undefined);
  if (isWordInSentence(site)) {
    if (of === 'organisation' && isMarkdown(site.document.path) && needsStockName(site))
      site.standIns.recall(SPELT_OUT, ownerOf(finding), 1);
    const isBlank =
      of === 'organisation' &&
      takesBlank(site) &&
      !isSpeltOut(site.standIns, finding) &&
      !(await site.isSpeltOutElsewhere());
    const blank = ownerForms(isBlank ? ownerNumber(site.standIns, finding.longName ?? text) : 1)[1] ?? '';
    return isBlank ? escaped(site, blank, finding, blank) : verbatim(site, name, fill);
  }

  const original = identifierWith(site, text);
  // Only a program tells two spellings of one name apart.
  const isMention =
    original === text && place.kind !== 'code' && place.role !== 'key' && !site.survey.isInFileName(text);
  if (isMention || !/^\w+$/.test(original) || site.standIns.claim(identifierWith(site, name), original))
    return verbatim(site, name, fill);
  // Two spellings of one name, or a name that an earlier run gave out, would become one identifier.
  return verbatim(site, inStyleOf(site, stockWords(site, of, `${Buffer.from(original).toString('hex')}`)), '');
}

/** Where the text has a name in lower case, so has its wording. A wording that is more than words keeps its case. */
function inCaseOf(site: Site, chosen: string): string {
  const { text, finding } = site;
  const { isAsNamed, namedAs } = finding;
  const isStock = namedAs === 'place' || namedAs === 'school';
  const isLower = text === text.toLowerCase() && text !== text.toUpperCase();
  const isRespelt = isAsNamed === false && (text.includes(' ') || chosen.includes(' '));
  // A name that was given in lower case has a capital here, as a title or display name does.
  if (isAsNamed === false && /^\p{Lu}\p{Ll}+$/u.test(text) && /^\p{Ll}+$/u.test(chosen)) return capitalised(chosen);
  return isLower && (isStock || isRespelt) && /^[\p{L}\p{N} '’-]+$/u.test(chosen) ? chosen.toLowerCase() : chosen;
}

/** A mode or a code such as `QRV-EXPORT` is one name, in a sentence too. */
function isInCapitalsCode({ text, finding, document }: Site): boolean {
  const [before, after] = [textBefore(document.text, finding.start, 3), textAfter(document.text, finding.end, 3)];
  return /^[A-Z][A-Z\d]+$/.test(text) && (/^[A-Z][A-Z\d]-$/.test(before) || /^-[A-Z][A-Z\d]$/.test(after));
}

/** The user's text as it is, except in an identifier or file name. It never gives way to a stand-in. */
function draftChosenName(site: Site, chosen: string): Draft {
  const { place, document, finding, text } = site;
  const words = wordsOf(
    (/\s/.test(text) ? chosen : withoutArticle(chosen, text)).normalize('NFKD').replace(/[\p{M}'’]/gu, ''),
  );
  // A path, an address or a figure is no name, whatever stands next to it.
  if ((/[/\\:@]/.test(text) && document.part !== 'name') || !/\p{L}/u.test(text)) return escaped(site, chosen);
  // A file's extension is no word of its name.
  const extension = /(?<=\w)\.[a-z][a-z\d]{0,4}$/i.exec(text)?.[0] ?? '';
  if (extension && chosen.toLowerCase().endsWith(extension.toLowerCase()) && chosen.length > extension.length) {
    if (finding.isAsNamed && /^[\w.-]+$/.test(chosen)) return escaped(site, chosen);
    return draftChosenName(
      narrowed(site, finding.start, finding.end - extension.length),
      chosen.slice(0, -extension.length),
    );
  }
  // Where a slug's words are spelt out, so are those of the slug that takes its place.
  if (!finding.isAsNamed && /^\p{Lu}\S* /u.test(text) && /^[a-z\d]+(?:[-_][a-z\d]+)+$/.test(chosen))
    return escaped(site, inStyleOf(site, words));
  const isInName =
    identifierWith(site, text) !== text || (isGlued(site) && place.kind !== 'prose') || isInCapitalsCode(site);
  const isSkillName = /^name: *["']?$/.test(lineBefore(document.text, finding.start));
  const isOneCase = text === text.toLowerCase() || text === text.toUpperCase();
  const isLookedUp = place.role === 'key' || /\[["']$/.test(textBefore(document.text, finding.start, 2));
  const isKey = isLookedUp || text === text.toUpperCase();
  // A command's name may hold dots and dashes, as an identifier may not.
  const isCode =
    place.kind === 'code' && !(/(?:word|sample)$/.test(place.name) && /^[\w.-]+$/.test(chosen) && /[.-]/.test(text));
  const isIdentifier = identifierWith(site, text) !== text || isCode || isLookedUp || isSkillName;
  // Words with a space between them are no identifier, whatever marks stand around them.
  const standsFree = !isGlued(site) || (text.includes(' ') && !site.survey.isInFileName(text));
  const fitsAsTyped = /^[\w.-]+$/.test(chosen) || (standsFree && document.part === 'content');
  const isShownBlank = /^<[\w -]+>$/.test(chosen) && place.brackets === 'anywhere' && !site.survey.isInFileName(text);
  // A vault is looked up by its name, which must read the same in a reference and in a sentence.
  const isAsTyped = finding.isAsNamed || finding.namedAs === 'vault';
  if (!isIdentifier && (isShownBlank || (isAsTyped && fitsAsTyped))) return escaped(site, chosen);
  const mayBeName =
    place.kind !== 'prose' &&
    (isLookedUp || !/\s/.test(chosen) || !isAmongWords(site)) &&
    isOneCase &&
    (/^\w+$/.test(chosen) || site.survey.isInFileName(text) || (isKey && /^[\w -]+$/.test(chosen)));
  if (!isInName && !isSkillName && !mayBeName && place.kind !== 'code' && document.part === 'content') {
    return escaped(site, chosen);
  }
  const needsNoStyle =
    place.kind !== 'code' && !isKey && identifierWith(site, text) === text && !site.survey.isInFileName(text);
  if (needsNoStyle && /^[a-z\d.-]+$/.test(chosen) && text === text.toLowerCase()) return escaped(site, chosen);
  if (!/^\p{L}/u.test(words[0] ?? ''))
    return words.length && !isIdentifier && fitsAsTyped ? escaped(site, chosen) : CANNOT_HOLD;
  // A name that is typed as one word keeps its inner capitals, and is not split at them.
  const name = inStyleOf(
    site,
    /^[\p{L}\p{N}]+$/u.test(chosen) ? [chosen] : words,
    chosen.includes('_') ? '_' : undefined,
  );
  return [
    {
      start: finding.start,
      end: finding.end,
      text: name,
      identifier: place.kind === 'code' ? identifierWith(site, name) : undefined,
    },
  ];
}
