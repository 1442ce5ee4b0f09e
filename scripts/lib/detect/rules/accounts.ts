import { digitsOf, isMadeUp, list, matchOf, passesLuhn } from '../digits.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { matchesOf, textBefore } from '../words.ts';

const CARD_NUMBER =
  /(?<![\w./+-]|\d )(?:\d{13,19}|\d{4}([ -])\d{4,6}\1\d{4,5}(?:\1\d{1,4}){0,2})(?![\w/-]|[. ,]\d{4,})/g;
const CARD_NETWORK =
  /^(?:4\d{15}|(?:5[1-5]|2[2-7])\d{14}|3[47]\d{13}|3[068]\d{12}|35\d{14}|6(?:011|5\d\d|4[4-9]\d|0\d\d)\d{12}|62\d{14,17})$/;
const CARD_WORD = /card|visa|amex|\bcc|\bpan\b|credit|debit|karte|carte|tarjeta|cartão|卡|カード|카드/i;
/** What payment providers publish for testing, beside the numbers made of runs. */
const TEST_CARDS = list(`378282246310005 371449635398431 378734493671000 30569309025904 38520000023237
  6011000990139424 3566002020360505 3530111333300000 4012888888881881 5200828282828210
  2223003122003222 4000056655665556 3056930009020004 36227206271667 6011981111111113
  4917610000000000 4532015112830366 5425233430109903 4263982640269299 374245455400126
  4929939187355598`);

const cardRule: Rule = {
  id: 'card-number',
  category: 'personal-id',
  description: 'A payment card number with a valid checksum that is no published test card.',
  cues: { marks: ['manyDigits'], sign: /\d{4}[ -]?\d{4}/ },
  find({ text }: Line): Match[] {
    const matches: Match[] = [];
    for (const hit of matchesOf(CARD_NUMBER, text)) {
      const digits = digitsOf(hit[0]);
      if (!CARD_NETWORK.test(digits) || !passesLuhn(digits)) continue;
      if (TEST_CARDS.includes(digits) || isMadeUp(digits) || /(\d{3,4})\1\1|00000/.test(digits)) continue;
      const lead = textBefore(text, hit.index, 48);
      const isNamed = CARD_WORD.test(lead);
      // One long id in ten passes the checksum by chance.
      if (!isNamed && /(?:id|seed|hash|nonce|time\w*|[=[,])["':\s]{0,5}$/i.test(lead)) continue;
      const certainty = isNamed || hit[1] ? 'sure' : 'likely';
      matches.push({ ...matchOf(hit, 'card', certainty, 'is a payment card number'), start: hit.index });
    }
    return matches;
  },
};

const IBAN = /\b[A-Z]{2}\d\d(?: ?[A-Z0-9]){11,27}/g;
const IBAN_LENGTHS = new Map(
  list(`AD24 AE23 AT20 BE16 BG22 BH22 BR29 CH21 CY28 CZ24 DE22 DK18 EE20 EG29 ES24 FI18 FR27 GB22 GE22 GI23 GR27
    HR21 HU28 IE22 IL23 IS26 IT27 JO30 KW30 KZ20 LI21 LT20 LU20 LV21 MC27 MD24 MT31 NL18 NO15 PK24 PL28 PT25
    QA29 RO24 RS22 SA24 SE24 SI19 SK24 SM27 TR26 UA29`).map((entry): [string, number] => [
    entry.slice(0, 2),
    Number(entry.slice(2)),
  ]),
);
/** The starts of the specimens that banks and the standard print. */
const SAMPLE_IBAN =
  /^(?:DE893704|GB29NWBK|GB82WEST|GB33BUKB|FR142004|FR763000|NL91ABNA|NL39RABO|ES912100|IT60X054|BE685390|BE620510|CH930076|AT611904|IE29AIBK|PL611090|SE455000|NO938601|DK500040|FI211234|PT500002|LU280019|DE021203|DE755121)/;

function passesMod97(iban: string): boolean {
  const digits = [...(iban.slice(4) + iban.slice(0, 4))].map((character) => Number.parseInt(character, 36)).join('');
  return BigInt(digits) % 97n === 1n;
}

const ibanRule: Rule = {
  id: 'iban',
  category: 'personal-id',
  description: 'A bank account number with a valid checksum that is no published specimen.',
  cues: { marks: ['manyDigits'], sign: /\b[A-Z]{2}\d\d/ },
  *find({ text }: Line): Iterable<Match> {
    for (const { 0: run, index } of matchesOf(IBAN, text)) {
      const iban = run.replaceAll(' ', '').slice(0, IBAN_LENGTHS.get(run.slice(0, 2)) ?? 0);
      if (iban.length !== IBAN_LENGTHS.get(run.slice(0, 2)) || !passesMod97(iban)) continue;
      if (SAMPLE_IBAN.test(iban) || /1234567|0{12}/.test(iban)) continue;
      const end = index + (new RegExp(`^(?: ?\\w){${iban.length}}`).exec(run)?.[0].length ?? 0);
      if (/\w/.test(text.charAt(end))) continue;
      yield { start: index, end, shape: { kind: 'id' }, certainty: 'sure', reason: 'is a bank account number' };
    }
  },
};

export const accountRules: Rule[] = [cardRule, ibanRule];
