// Numbers and addresses that belong to a person. Most need a checksum or a word beside them to tell them from ids.
import type { Certainty, Line, Match, Rule, Shape } from '../rule.ts';
import { matchesOf } from '../words.ts';

const list = (words: string): string[] => words.trim().split(/\s+/);
const digitsOf = (text: string): string => text.replace(/\D/g, '');
const leadOf = (text: string, at: number, length = 48): string => text.slice(Math.max(0, at - length), at);

function matchOf(hit: RegExpExecArray, kind: Shape['kind'], certainty: Certainty, reason: string): Match {
  // The value is the last group where the pattern has one, and it ends the hit.
  const value = hit.at(-1) ?? hit[0];
  const end = hit.index + hit[0].length;
  return { start: end - value.length, end, shape: { kind } as Shape, certainty, reason };
}

/** Typed without thought: a run, a count up or down, or one pair over and over. */
function isMadeUp(digits: string): boolean {
  return /(\d)\1{5}|(\d\d)\2{3}|123456|234567|345678|456789|987654|876543|765432|^(?:(\d)\3{1,3}){3,}$/.test(digits);
}

function weightedSum(digits: string, weights: readonly number[]): number {
  return weights.reduce((sum, weight, at) => sum + weight * Number(digits[at]), 0);
}

function passesLuhn(digits: string): boolean {
  const sum = [...digits].reverse().reduce((total, digit, at) => {
    const value = Number(digit) * (at % 2 ? 2 : 1);
    return total + (value > 9 ? value - 9 : value);
  }, 0);
  return sum % 10 === 0;
}

/** The ranges that regulators keep for fiction: North America, Britain, Australia, France, Germany, Sweden. */
const RESERVED_PHONE =
  /^1?(?:\d{3})?555\d{4}$|^1?555\d{7}$|8675309$|^(?:440?|0)(?:7700900|2079460|1632960|(?:11[3-8]|1[2-6]1)4960|1914980|2896496|2920180|3069990|8081570|9098790)|^(?:61|0)(?:[2378](?:5550|7010)|49157)|^(?:33|0)(?:19900|26191|35301|46571|53649|63998)|^(?:49|0)(?:3023125|6990009|4066969|2214710|8999998)|^(?:46|0)7017406|^(?:86)?13800138000$|^1?4155238886$/;
const FREE_PHONE = /^1?8(?:00|33|44|55|66|77|88)\d{7}$|^(?:0800|0808|0120|400)\d{6,7}$/;
const PHONE_WORD =
  /(?:(?<![a-z])(?:tel|cell|call|dial|text|sms|fax|mob|ph|reach|contact|handy|portable|tél)(?![a-z])|phone|mobile|whatsapp|signal|pager|hotline|tel[eé]fon|téléphone|celular|móvil|телефон|电话|手机|電話|携帯|전화|휴대폰|연락처|联系)[^\d\n]{0,30}$/i;

const INTERNATIONAL_PHONE =
  /(?<![\w+/=.-])(?:\+|%2B)[1-9]\d{0,2}(?:[ .\u00A0-]?\(\d{1,4}\))?(?:[ .\u00A0-]?\d){6,13}(?![\w/]|[.,:-]\d)/g;
const NATIONAL_PHONE = /(?<![\w+/.#$-])(?:\(\d{2,5}\) ?)?\d(?:[ ./-]?\d){6,13}(?![\w/]|[.,:-]\d)/g;
/** Groupings that little but a phone number has: North American, British, French, Japanese and Korean, Brazilian. */
const PHONE_LAYOUT =
  /^(?:(?:1[ -])?\([2-9]\d\d\) ?[2-9]\d\d[ .-]\d{4}|(?:1-)?[2-9]\d\d([.-])[2-9]\d\d\1\d{4}|07\d{3} \d{6}|020 [378]\d{3} \d{4}|0[67](?:[ .]\d\d){4}|0[1789]0-\d{4}-\d{4}|\(\d\d\) ?9\d{4}-\d{4})$/;
const DATE_OR_ADDRESS =
  /^(?:\d{4}[./-]\d\d?[./-]\d\d?(?: \d\d)?|\d\d?[./-]\d\d?[./-]\d{4}|\d{1,3}(?:\.\d{1,3}){3}|\d+\.\d+(?: [\d. ]+)?|20\d\d[01]\d[0-3]\d)$/;

function isRealPhone(written: string): boolean {
  const digits = digitsOf(written.replace('%2B', ''));
  // Dots with hyphens or spaces make a list of decimals, such as a pair of coordinates.
  if (/\.\d{3,}[ -]\d+\./.test(written)) return false;
  return digits.length <= 15 && !RESERVED_PHONE.test(digits) && !FREE_PHONE.test(digits) && !isMadeUp(digits);
}

const phoneRule: Rule = {
  id: 'phone-number',
  category: 'phone',
  description: 'A phone number, in international form or by its layout and the words before it.',
  cues: { marks: ['many-digits'] },
  *find({ text }: Line): Iterable<Match> {
    if (!/\d[ .)-]{0,2}\d[ .)-]{0,2}\d[ .)-]{0,2}\d[ .)-]{0,2}\d[ .)-]{0,2}\d[ .)-]{0,2}\d/.test(text)) return;
    let covered = 0;
    for (const hit of matchesOf(INTERNATIONAL_PHONE, text)) {
      const digits = digitsOf(hit[0].replace('%2B', ''));
      const isNamed = PHONE_WORD.test(leadOf(text, hit.index));
      const hasLength = digits.startsWith('1') ? /^1[2-9]\d{9}$/.test(digits) : digits.length >= (isNamed ? 8 : 10);
      covered = hit.index + hit[0].length;
      if (!hasLength || DATE_OR_ADDRESS.test(hit[0].slice(1)) || !isRealPhone(hit[0])) continue;
      const isGrouped = /\d[ ()-]+\d+[ ()-]+\d/.test(hit[0]);
      // In a diff, a plus starts every added line.
      if (hit.index === 0 && !isGrouped && text.length > covered) continue;
      yield matchOf(hit, 'phone', isNamed || isGrouped ? 'sure' : 'likely', 'is a phone number');
    }
    for (const hit of matchesOf(NATIONAL_PHONE, text.slice(covered))) {
      hit.index += covered;
      const lead = leadOf(text, hit.index);
      const hasLayout = PHONE_LAYOUT.test(hit[0]);
      const word = PHONE_WORD.exec(lead)?.[0];
      if ((!hasLayout && !word) || DATE_OR_ADDRESS.test(hit[0]) || !isRealPhone(hit[0])) continue;
      if (!hasLayout && !isPhoneByWord(hit[0], word ?? '')) continue;
      yield matchOf(hit, 'phone', hasLayout && word ? 'sure' : 'likely', 'is a phone number');
    }
  },
};

/** "Call" and "text" stand before many numbers, so a bare run of digits needs a plainer word, close by. */
function isPhoneByWord(number: string, word: string): boolean {
  const { length } = digitsOf(number);
  if (length < 8 || length > 13 || /(?:id|at|time|date|code|version)\W{0,5}$/i.test(word.replace(/ at $/, '')))
    return false;
  const isVague = /^(?:call|text|dial|reach|contact|signal|cell|ph|mob|pager|portable)(?![a-z])/i.test(word);
  if (!isVague) return word.length <= 26;
  return length >= 9 && (/^[0(]/.test(number) || /^\d{3,5}[ -]\d{3,5}(?:[ -]\d{3,4})?$/.test(number));
}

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
  cues: { marks: ['many-digits'] },
  *find({ text }: Line): Iterable<Match> {
    for (const hit of matchesOf(CARD_NUMBER, text)) {
      const digits = digitsOf(hit[0]);
      if (!CARD_NETWORK.test(digits) || !passesLuhn(digits)) continue;
      if (TEST_CARDS.includes(digits) || isMadeUp(digits) || /(\d{3,4})\1\1|00000/.test(digits)) continue;
      const lead = leadOf(text, hit.index);
      const isNamed = CARD_WORD.test(lead);
      // One long id in ten passes the checksum by chance.
      if (!isNamed && /(?:id|seed|hash|nonce|time\w*|[=[,])["':\s]{0,5}$/i.test(lead)) continue;
      const certainty = isNamed || hit[1] ? 'sure' : 'likely';
      yield { ...matchOf(hit, 'card', certainty, 'is a payment card number'), start: hit.index };
    }
  },
};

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
  cues: { marks: ['many-digits'] },
  *find({ text }: Line): Iterable<Match> {
    for (const { 0: run, index } of text.matchAll(/\b[A-Z]{2}\d\d(?: ?[A-Z0-9]){11,27}/g)) {
      const iban = run.replaceAll(' ', '').slice(0, IBAN_LENGTHS.get(run.slice(0, 2)) ?? 0);
      if (iban.length !== IBAN_LENGTHS.get(run.slice(0, 2)) || !passesMod97(iban)) continue;
      if (SAMPLE_IBAN.test(iban) || /1234567|0{12}/.test(iban)) continue;
      const end = index + (new RegExp(`^(?: ?\\w){${iban.length}}`).exec(run)?.[0].length ?? 0);
      if (/\w/.test(text.charAt(end))) continue;
      yield { start: index, end, shape: { kind: 'id' }, certainty: 'sure', reason: 'is a bank account number' };
    }
  },
};

interface IdScheme {
  what: string;
  /** A layout distinct enough to count with no word beside it. */
  layout: RegExp;
  isValid?: (id: string) => boolean;
}

const cpfDigit = (digits: string, count: number): number =>
  ((weightedSum(
    digits,
    Array.from({ length: count }, (_, at) => count + 1 - at),
  ) *
    10) %
    11) %
  10;

const ID_SCHEMES: readonly IdScheme[] = [
  { what: 'a US social security number', layout: /^(?!000|666|9)\d{3}-(?!00)\d\d-(?!0000)\d{4}$/ },
  {
    what: 'a British national insurance number',
    layout: /^(?!BG|GB|NK|KN|TN|NT|ZZ)[A-CEGHJ-PR-TW-Z][A-CEGHJ-NPR-TW-Z]( ?)\d\d\1\d\d\1\d\d\1[A-D]$/,
  },
  {
    what: 'a Chinese resident id',
    layout: /^[1-8]\d{5}(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d{4}[\dX]$/,
    isValid: (id) =>
      '10X98765432'[weightedSum(id, [7, 9, 10, 5, 8, 4, 2, 1, 6, 3, 7, 9, 10, 5, 8, 4, 2]) % 11] === id[17],
  },
  { what: 'a Korean resident number', layout: /^\d\d(?:0[1-9]|1[0-2])[0-3]\d-[1-4]\d{6}$/ },
  {
    what: 'a Brazilian CPF',
    layout: /^\d{3}\.\d{3}\.\d{3}-\d\d$/,
    isValid: (id) => id.endsWith(`${cpfDigit(digitsOf(id), 9)}${cpfDigit(digitsOf(id), 10)}`),
  },
  {
    what: 'a Spanish identity number',
    layout: /^[XYZ\d]\d{7}-?[A-Z]$/,
    isValid: (id) => {
      const number = digitsOf(id.replace(/^[XYZ]/, (letter) => String('XYZ'.indexOf(letter))));
      return 'TRWAGMYFPDXBNJZSQVHLCKE'[Number(number) % 23] === id.at(-1);
    },
  },
  {
    what: 'a Swedish personal number',
    layout: /^(?:19|20)?\d\d(?:0[1-9]|1[0-2])[0-3]\d-\d{4}$/,
    // A date and a time of day look the same, so those need the word.
    isValid: (id) => passesLuhn(digitsOf(id).slice(-10)) && !/-[0-2]\d[0-5]\d$/.test(id),
  },
  {
    what: 'a French social security number',
    layout: /^[12] \d\d [01]\d \d\d \d{3} \d{3} \d\d$/,
    isValid: (id) => 97 - (Number(digitsOf(id).slice(0, 13)) % 97) === Number(id.slice(-2)),
  },
  { what: 'an Italian tax code', layout: /^[A-Z]{6}\d\d[A-EHLMPRST][0-7]\d[A-Z]\d{3}[A-Z]$/ },
  { what: 'an Indian tax number', layout: /^[A-Z]{3}P[A-Z]\d{4}[A-Z]$/ },
  { what: 'a Mexican CURP', layout: /^[A-Z]{4}\d{6}[HM][A-Z]{5}[A-Z\d]\d$/ },
];
const ID_LIKE =
  /(?<![\w./-])(?:[A-Z]{2} \d\d \d\d \d\d [A-D]|[12] \d\d [01]\d \d\d \d{3} \d{3} \d\d|[A-Z]{0,6}\d[\dA-Z.-]{3,17}[\dA-Z])(?![\w/-]|\.\w)/g;
const SPECIMEN_ID =
  /^(?:078-05-1120|219-09-9999|RSSMRA.*|ABC.*|.{5}1234.|11010519491231002X|111\.444\.777-35|529\.982\.247-25)$/;

/** In these lists, a hyphen stands for a space, a hyphen, an underscore or nothing. */
const ID_NAMES = list(`ssn social-security national-insurance nino ni-number nhs-number social-insurance sin passport
  driver's-license drivers-license driver-license driver's-licence driving-licence national-id tax-id tax-file taxpayer
  itin ein aadhaar aadhar pan cpf dni nie nif curp pesel bsn nric hkid personnummer steuer-id personalausweis
  codice-fiscale sécurité-sociale medicare routing-number bank-account 身份证号码 身份证号 身份证 护照号 マイナンバー
  주민등록번호 паспорт снилс`);
/** These are followed by "id", "number" or the like. */
const MEMBERS = list('employee emp staff badge personnel payroll student patient');
const MEMBER_ID_NAMES = list('personalnummer matricule mrn 工号 员工编号 社員番号 사번 사원번호');
const BIRTH_NAMES = list('date-of-birth birth-date dob born-on geburtsdatum 出生日期 生年月日 생년월일');
/** In lower case these are plain words in some language. */
const CAPITALS_ONLY = /^(?:[Ee]in|[Ss]in|[Nn]ie|[Pp]an)[^_]/;

const anyName = (names: string[]): string => names.join('|').replaceAll('-', '[ _-]?');
const NAMED_ID = new RegExp(
  `(?<![a-z])(?:((?:${anyName(MEMBERS)})(?:[ _-]?(?:id|number|no|num|code)| ?#)|${anyName(MEMBER_ID_NAMES)})` +
    `|(${anyName(BIRTH_NAMES)})|${anyName(ID_NAMES)})` +
    /(?:[ _-]?(?:number|num|no|nr|id|card))?(?: is| was)?[\s"'`*:=#|.：(是为は은]{0,8}/.source +
    /((?<![a-z])(?:[a-z]{2}(?: \d\d){3} [a-d]|[a-z]{0,6}-?\d(?:[ ./-]?\d|[a-z]){2,20}))(?![\w/-])/.source,
  'gi',
);

const namedIdRule: Rule = {
  id: 'named-personal-id',
  category: 'personal-id',
  description: 'An employee id, government id or date of birth, known by the words before it.',
  cues: {
    words: [...ID_NAMES, ...MEMBERS, ...MEMBERS.map((member) => `${member}-id`), ...MEMBER_ID_NAMES, ...BIRTH_NAMES]
      .filter((name) => /^[a-z'-]+$/.test(name))
      .flatMap((name) => [name.replace(/['-].*/, ''), name.replace(/['-]/g, '')]),
    marks: ['non-ascii'],
  },
  *find({ text }: Line): Iterable<Match> {
    if (!/\d\d/.test(text)) return;
    for (const hit of matchesOf(NAMED_ID, text)) {
      const [, staff, birth, id = ''] = hit;
      const digits = digitsOf(id);
      if (CAPITALS_ONLY.test(hit[0])) continue;
      if (
        isMadeUp(digits) ||
        /^0*(?:1?\d|1234?5?|10+1?)$|^(\d)\1+$|^(?:000|10000)/.test(digits) ||
        SPECIMEN_ID.test(id)
      )
        continue;
      if (birth) {
        if (DATE_OR_ADDRESS.test(id) && !/\b0?1\D0?1\b/.test(id))
          yield matchOf(hit, 'id', 'likely', 'is a date of birth');
      } else if (staff) {
        yield matchOf(hit, 'id', digits.length >= 4 ? 'sure' : 'likely', "is a person's number in an organisation");
      } else if (id.length >= 8 && !DATE_OR_ADDRESS.test(id) && !/^(?:000|666|9\d\d)-\d\d-/.test(id)) {
        yield matchOf(hit, 'id', 'sure', 'is a government id or account number');
      }
    }
  },
};

const governmentIdRule: Rule = {
  id: 'government-id',
  category: 'personal-id',
  description: 'A government id, known by its layout and its checksum.',
  cues: { marks: ['many-digits'] },
  *find({ text }: Line): Iterable<Match> {
    for (const hit of matchesOf(ID_LIKE, text)) {
      const id = hit[0];
      const scheme =
        id.length >= 9 && ID_SCHEMES.find(({ layout, isValid }) => layout.test(id) && (isValid?.(id) ?? true));
      if (!scheme || isMadeUp(digitsOf(id)) || SPECIMEN_ID.test(id)) continue;
      yield matchOf(hit, 'id', 'likely', `has the form of ${scheme.what}`);
    }
  },
};

const STREET_TYPES =
  'Street St Avenue Ave Road Rd Boulevard Blvd Lane Ln Drive Dr Court Ct Place Pl Terrace Way Parkway Pkwy Highway Hwy Crescent Close Square Circle Gardens Mews Trail';
const NAME_WORD = String.raw`\p{Lu}[\p{Ll}'’]{1,20}(?:\p{Lu}\p{Ll}{1,12})?`;
const TOWN = `${NAME_WORD}(?:[ -]${NAME_WORD}){0,2}`;
const POSTCODE = String.raw`(?:[A-Z]{2,3},? \d{4,5}(?:-\d{4})?|(?:[A-Z]{2} )?[A-Z]\d[A-Z] ?\d[A-Z]\d|[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}|\d{5,6})`;
const UNIT = String.raw`(?:,? (?:Apt|Apartment|Suite|Ste|Unit|Flat|Floor)\.? ?#?\w{1,5}|,? #\w{1,5})`;
const EUROPEAN_TOWN = String.raw`(?<town>, \d{4,5}(?:-\d{3}| ?[A-Z]{2})? ${TOWN})?`;

/** Compiled only for a line that holds the sign, since Unicode classes are slow to compile. */
const ADDRESS_FORMS: readonly { sign: RegExp; source: string }[] = [
  {
    sign: new RegExp(`[a-z] (?:${STREET_TYPES.replaceAll(' ', '|')})\\b`),
    source: String.raw`(?<![\w.,#$/:-])\d{1,5}[A-Za-z]? (?:[NSEW]{1,2}\.? )?(?:(?:${NAME_WORD}|\d{1,3}(?:st|nd|rd|th)) ){1,3}(?:${STREET_TYPES.replaceAll(' ', '|')})\b(?: [NSEW]{1,2}\b)?(?:\.?${UNIT})?(?<town>\.?(?:, ${TOWN}){1,2},? ${POSTCODE}\b)?`,
  },
  {
    sign: /(?:stra(?:ße|sse|at)|str\.|weg|gasse|allee|platz|laan|gracht|gatan|vägen|vej|veien|katu) \d/i,
    source: String.raw`(?<![\p{L}-])\p{Lu}[\p{L}-]{2,30}(?:stra(?:ße|sse|at)|str\.|weg|gasse|allee|platz|laan|gracht|gatan|vägen|vej|veien|katu|[ -](?:Stra(?:ße|sse)|Str\.|Weg|Allee|Platz)) \d{1,4}[a-z]?\b${EUROPEAN_TOWN}`,
  },
  {
    sign: /\d,? (?:bis )?(?:rue|avenue|boulevard|chemin|impasse|allée|quai) /i,
    source: String.raw`(?<![\w.])\d{1,4},? (?:bis )?(?:[Rr]ue|[Aa]venue|[Bb]oulevard|[Cc]hemin|[Ii]mpasse|[Aa]llée|[Qq]uai) (?:(?:de|du|des|la) |[dl]['’]){0,2}${TOWN}${EUROPEAN_TOWN}`,
  },
  {
    sign: /(?:Calle|Avenida|Carrer|Rua|Via|Viale|Piazza|Corso|ul\.) /,
    source: String.raw`\b(?:Calle|Avenida|Carrer|Rua|Via|Viale|Piazza|Corso|ul\.) (?:(?:de|del|da|das|do|dos|dei|della|la|las|los) ){0,2}${TOWN},? \d{1,4}\b(?![.-]\d)${EUROPEAN_TOWN}`,
  },
  { sign: /[路街道巷]\d{1,5}号/, source: String.raw`[一-鿿]{2,3}[省市][一-鿿]{2,16}[路街道巷]\d{1,5}号(?<town>)` },
  {
    sign: /[都道府県].{1,8}[市区町]/,
    source: String.raw`(?:〒\d{3}-\d{4} ?)?(?:東京都|北海道|[一-鿿]{2,3}[府県])[一-鿿ぁ-ヶ]{1,8}[市区町][一-鿿ぁ-ヶ]{1,10}\d{1,2}(?:丁目|-)\d{1,3}(?:[番-]\d{1,3}号?)?(?<town>)`,
  },
  {
    sign: /[로길] ?\d/,
    source: String.raw`(?:[가-힣]{2,7} )?[가-힣]{1,5}[시구군] [가-힣\d]{2,10}[로길] ?\d{1,4}(?:길 \d{1,4})?(?:-\d{1,3})?(?![\d가-힣])(?<town>)`,
  },
];
const SAMPLE_ADDRESS =
  /^(?:1234?5?|456|789|100|1) (?:\w+ )?(?:Main|Elm|Oak|Maple|Pine|High|First|Market|Park|Business|Any)\b|^123 |Example|Sample|Demo|Fiction|Test|Fake|Acme|Anytown|Muster|Beispiel|Evergreen Terrace|221B Baker|1600 (?:Pennsylvania|Amphitheatre)|10 Downing|Infinite Loop|Apple Park|Microsoft Way|Privet Drive|Sesame|Franklin St|Temple Place/;
const NO_STREET =
  /\b(?:Google|Shared|Hard|Flash|Disk|Team|Network|The|Best|Easy|Right|Wrong|One|Two|Per|In|To|And|Auto|Fast|Audit|Supreme|Full|Step)\b/;
const ADDRESS_WORD = /addr|adresse|direcci|endere|indirizzo|office|home|live|located|ship|deliver|visit|mail|\bat $/i;

/** A number beside a capitalised word or outside Latin script. Most lines with a digit have none, and end here. */
const HOUSE_NUMBER =
  /\d[A-Za-z,]? (?:[A-Z]|\d+[snrt][tdh] |bis|rue|ave|bou|che|imp|all|qua)|[a-z.ßé],? \d{1,4}[a-z]?(?:[,.;)"']|$| [a-z]{2})|[\u3000-\ud7ff] ?\d/;

const compiledForms = new Map<string, RegExp>();

const addressRule: Rule = {
  id: 'street-address',
  category: 'personal-id',
  description: 'A street address with its house number.',
  cues: { marks: ['digit'] },
  *find({ text }: Line): Iterable<Match> {
    if (!HOUSE_NUMBER.test(text) || !ANY_ADDRESS_SIGN.test(text)) return;
    for (const { sign, source } of ADDRESS_FORMS) {
      if (!sign.test(text)) continue;
      const pattern = compiledForms.get(source) ?? new RegExp(source, 'gu');
      compiledForms.set(source, pattern);
      for (const { 0: address, index, groups } of matchesOf(pattern, text)) {
        const hasTown = groups?.town !== undefined;
        const isNamed = ADDRESS_WORD.test(leadOf(text, index));
        const isVague = /^Via |(?:Way|Drive|Close|Place|Square|Circle|Court|Trail|Lane|Dr|Pl)$/.test(address);
        if (SAMPLE_ADDRESS.test(address) || (!hasTown && (NO_STREET.test(address) || (isVague && !isNamed)))) continue;
        const certainty = hasTown ? 'sure' : 'likely';
        const shape: Shape = { kind: 'street-address' };
        yield { start: index, end: index + address.length, shape, certainty, reason: 'is a street address' };
      }
    }
  },
};
const ANY_ADDRESS_SIGN = new RegExp(ADDRESS_FORMS.map(({ sign }) => sign.source).join('|'), 'i');

const COORDINATE_FORMS = [
  /(?<![a-z])(?:lat|latitude|lon|lng|longitude)["']? ?[:=] ?["']?(-?\d{1,3}\.\d{4,15})(?!\d)/gi,
  /(?:gps|coord|location|lat\W?l[no]|geo:|maps|home|坐标|座標|좌표)[^\d\n]{0,40}?(-?\d{1,3}\.\d{4,15}, ?-?\d{1,3}\.\d{4,15})(?!\d|, ?-?\d+\.)/gi,
  /(?<![\d.])(\d{1,2}(?:\.\d{3,9}°|° ?\d\d?['′] ?[\d.]{1,7}["″]) ?[NS],? {1,2}\d{1,3}(?:\.\d{3,9}°|° ?\d\d?['′] ?[\d.]{1,7}["″]) ?[EW])/g,
];
/** The centres of the cities that manuals use: San Francisco, New York, Los Angeles, London, Paris, Berlin, Tokyo… */
const SAMPLE_PLACE =
  /^-?(?:37\.77[45]|122\.419|40\.71[23]|74\.00[56]|34\.052|118\.24[34]|51\.50[57]|0\.12[78]|48\.85[68]|2\.352|2\.294|52\.520|13\.40[45]|35\.6[78]|139\.(?:65|69|76)|39\.9[01]|116\.(?:39|40)|37\.42[12]|122\.08[45]|33\.86[58]|151\.209|47\.606|122\.332|41\.878|87\.629|\d+\.(?:0000|1234))/;

const coordinatesRule: Rule = {
  id: 'coordinates',
  category: 'personal-id',
  description: 'GPS coordinates exact enough to find a building, known by the words beside them.',
  cues: {
    words: list('lat latitude lon lng longitude latlng gps coords coordinates location geo maps home n s'),
    wordsNeed: ['many-digits', 'digits'],
    marks: ['non-ascii'],
  },
  *find({ text }: Line): Iterable<Match> {
    if (!/\.\d{3}|°/.test(text)) return;
    for (const form of COORDINATE_FORMS) {
      for (const hit of matchesOf(form, text)) {
        const place = hit[1] ?? '';
        if (SAMPLE_PLACE.test(place) || Math.abs(Number.parseFloat(place)) > 180 || /^-?0\.\d+, ?-?0\./.test(place))
          continue;
        yield matchOf(hit, 'id', 'likely', 'gives an exact place');
      }
    }
  },
};

export const personalDataRules: Rule[] = [
  phoneRule,
  cardRule,
  ibanRule,
  namedIdRule,
  governmentIdRule,
  addressRule,
  coordinatesRule,
];
