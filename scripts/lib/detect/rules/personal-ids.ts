// Government and employee ids. Most need a checksum, or a word beside them, to be told from other numbers.

import { DATE_OR_ADDRESS, digitsOf, isMadeUp, list, matchOf, passesLuhn, weightedSum } from '../digits.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { matchesOf } from '../words.ts';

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
/** Every layout above holds one of these. */
const PART_OF_A_LAYOUT = /\d{3}(?:\d{3}(?:-\d|-?[A-Z]|\d{11})|-\d\d-\d{4}|[. ]\d{3}[. ]\d)|[A-Z]{2} ?\d\d/;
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
    marks: ['nonAscii'],
    needs: ['digit'],
    sign: /\d\d/,
  },
  *find({ text }: Line): Iterable<Match> {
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
  cues: { marks: ['manyDigits'], sign: PART_OF_A_LAYOUT },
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

export const personalIdRules: Rule[] = [namedIdRule, governmentIdRule];
