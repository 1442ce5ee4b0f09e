// A business, whose name is a place, a surname, initials or a made-up word before its trade.
import { once } from '../../base/text.ts';
import { TELLING } from '../flags.ts';
import { LETTER, PROPER } from '../letters.ts';
import { isEverydayWord, isPublicName, isSurname, isTechnicalWord } from '../lexicon.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { isProductName } from '../wordlists.ts';
import { isCoined, isKnownWord, isPlaceholder, isProseFile, matchesOf, textBefore } from '../words.ts';

const TRADES =
  'Dental Dentistry Orthodontics Clinic Chiropractic Physio Physiotherapy Opticians Pharmacy Veterinary Vets Roofing Roofers Plumbing Plumbers Heating Electrical Joinery Carpentry Glazing Flooring Landscaping Removals Construction Motors Bakery Brewery Bistro Catering Florist Salon Barbers Fitness Solicitors Attorneys Accountants Realty Lettings Insurance Capital Ventures Partners Holdings Group Consulting Advisors Advisory Associates Investments Logistics Technologies Labs Studio Studios Agency Academy Community'.split(
    ' ',
  );
const business = once(
  () =>
    new RegExp(
      String.raw`(?<![${LETTER}\d_./-])(?:([A-Z]{2,4}) )?(${PROPER})(?:['’]s)?(?: Family)? (${TRADES.join('|')})\b`,
      'g',
    ),
);
/** These also follow the name of a product or a topic. */
const ALSO_OF_THINGS = /^(?:Group|Labs|Studios?|Technologies|Partners|Academy|Community|Advisory|Capital)$/;
/** The rest of a name: a second trade or "& Sons" after it, a partner before it. */
const SECOND_TRADE = new RegExp(
  String.raw`^ (?:&|&amp;|and) (?:${TRADES.join('|')}|[A-Z][a-z]{2,14}(?:ing|ry)|Sons?|Co|Gas|Repairs|Maintenance)\b(?! [A-Z][a-z])`,
);
const PARTNER = /(?<![\w-])([A-Z][a-z]{2,20}) (?:&|&amp;) $/;
const SUBJECT_LINE = /^(?:# |name:|title:|description:).*/gm;

/** Whether the page is about the business. A guide to marketing names many in passing, as samples. */
function isSubject(text: string, head: string): boolean {
  const lines = text.slice(0, 3000).match(SUBJECT_LINE) ?? [];
  return lines.some((line) => line.toLowerCase().includes(head));
}

function couldName(word: string): boolean {
  if (isPlaceholder(word) || isTechnicalWord(word) || isProductName(word) || word.includes('-')) return false;
  // A kind of practice is not the name of one: Emergency, Pediatric.
  return isCoined(word) || isSurname(word) || !(isEverydayWord(word) || /(?:ic|al|ive|ary|ing|ed)$/.test(word));
}

function businesses({ text, document }: Line): Match[] {
  const matches: Match[] = [];
  for (const match of isProseFile(document.path) ? matchesOf(business(), text) : []) {
    const [whole, initials = '', head = '', trade] = match;
    const word = head.toLowerCase();
    const isShouted =
      /^[A-Z]{4,}$/.test(head) && isEverydayWord(word) && !isTechnicalWord(word) && !isPlaceholder(word);
    if (!couldName(word) && !isShouted) continue;
    if (ALSO_OF_THINGS.test(trade ?? '') && (isPublicName(word) || (isKnownWord(word) && !isShouted))) continue;
    const isMadeUp = isCoined(word) && head !== head.toUpperCase();
    const isAbout = isSubject(document.text, word);
    if (!isAbout && !isMadeUp) continue;
    const hasInitials = initials !== '' && !isMadeUp && !isKnownWord(initials.toLowerCase());
    const skipped = initials && !hasInitials ? initials.length + 1 : 0;
    // A made-up word stands for the business by itself, and one decision then covers every form of the name.
    const name = isMadeUp ? head : whole.slice(skipped);
    const start = match.index + skipped;
    const end = start + name.length;
    const { 0: lead = '', 1: partner = '' } = PARTNER.exec(textBefore(text, start, 30)) ?? [];
    const hasPartner = lead !== '' && !TRADES.includes(partner) && couldName(partner.toLowerCase());
    matches.push({
      start: hasPartner ? start - lead.length : start,
      end: end + (isMadeUp ? 0 : (SECOND_TRADE.exec(text.slice(end, end + 40))?.[0].length ?? 0)),
      value: name,
      shape: { kind: 'name', of: 'organisation' },
      certainty: isAbout ? 'likely' : 'ambiguous',
      reason: 'reads as the name of a business, perhaps a client',
      teaches: [name, ...(hasInitials ? [`${initials} ${trade}`] : [])].map((one) => ({ name: one, of: 'business' })),
      flags: TELLING,
    });
  }
  return matches;
}

export const businessRule: Rule = {
  id: 'business-name',
  category: 'org-name',
  description: 'The name of a business, known by its trade.',
  cues: { capitalised: TRADES.map((trade) => trade.toLowerCase()) },
  find: businesses,
};
