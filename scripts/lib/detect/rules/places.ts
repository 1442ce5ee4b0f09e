// Street addresses and exact coordinates.

import { list, matchOf } from '../digits.ts';
import { LETTER, LOWER, UPPER } from '../letters.ts';
import type { Line, Match, Rule, Shape } from '../rule.ts';
import { matchesOf, textBefore } from '../words.ts';

const STREET_TYPES =
  'Street St Avenue Ave Road Rd Boulevard Blvd Lane Ln Drive Dr Court Ct Place Pl Terrace Way Parkway Pkwy Highway Hwy Crescent Close Square Circle Gardens Mews Trail';
const NAME_WORD = `[${UPPER}][${LOWER}'’]{1,20}(?:[${UPPER}][${LOWER}]{1,12})?`;
const TOWN = `${NAME_WORD}(?:[ -]${NAME_WORD}){0,2}`;
const POSTCODE = String.raw`(?:[A-Z]{2,3},? \d{4,5}(?:-\d{4})?|(?:[A-Z]{2} )?[A-Z]\d[A-Z] ?\d[A-Z]\d|[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}|\d{5,6})`;
const UNIT = String.raw`(?:,? (?:Apt|Apartment|Suite|Ste|Unit|Flat|Floor)\.? ?#?\w{1,5}|,? #\w{1,5})`;
const EUROPEAN_TOWN = String.raw`(?<town>, \d{4,5}(?:-\d{3}| ?[A-Z]{2})? ${TOWN})?`;

/** Compiled only for a line that holds the sign. */
const ADDRESS_FORMS: readonly { sign: RegExp; source: string }[] = [
  {
    sign: new RegExp(`[a-z\\u00df-\\u024f] (?:${STREET_TYPES.replaceAll(' ', '|')})\\b`),
    source: String.raw`(?<![\w.,#$/:-])\d{1,5}[A-Za-z]? (?:[NSEW]{1,2}\.? )?(?:(?:${NAME_WORD}|\d{1,3}(?:st|nd|rd|th)) ){1,3}(?:${STREET_TYPES.replaceAll(' ', '|')})\b(?: [NSEW]{1,2}\b)?(?:\.?${UNIT})?(?<town>\.?(?:, ${TOWN}){1,2},? ${POSTCODE}\b)?`,
  },
  {
    sign: /[A-Z]{2},? \d{5}/,
    source: String.raw`\b(?:\d{1,5} (?:[A-Z]{1,20} ){1,3}(?:${STREET_TYPES.toUpperCase().replaceAll(' ', '|')})|P\.?O\.? B(?:ox|OX) \d{1,6})(?<town>\.?, [A-Z][A-Za-z ]{2,24},? [A-Z]{2},? \d{5})\b`,
  },
  {
    sign: /(?:stra(?:ße|sse|at)|str\.|weg|gasse|allee|platz|laan|gracht|gatan|vägen|vej|veien|katu) \d/i,
    source: String.raw`(?<![${LETTER}-])[${UPPER}][${LETTER}-]{2,30}(?:stra(?:ße|sse|at)|str\.|weg|gasse|allee|platz|laan|gracht|gatan|vägen|vej|veien|katu|[ -](?:Stra(?:ße|sse)|Str\.|Weg|Allee|Platz)) \d{1,4}[a-z]?\b${EUROPEAN_TOWN}`,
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
export const SAMPLE_ADDRESS =
  /^(?:1234?5?|456|789|100|1) (?:\w+ )?(?:Main|Elm|Oak|Maple|Pine|High|First|Market|Park|Business|Any)\b|^123 |Example|Sample|Demo|Fiction|Test|Fake|Acme|Anytown|Muster|Beispiel|Evergreen Terrace|221B Baker|1600 (?:Pennsylvania|Amphitheatre)|10 Downing|Infinite Loop|Apple Park|Microsoft Way|Privet Drive|Sesame|Franklin St|Temple Place/;
const NO_STREET =
  /\b(?:Google|Shared|Hard|Flash|Disk|Team|Network|The|Best|Easy|Right|Wrong|One|Two|Per|In|To|And|Auto|Fast|Audit|Supreme|Full|Step)\b/;
const ADDRESS_WORD = /addr|adresse|direcci|endere|indirizzo|office|home|live|located|ship|deliver|visit|mail|\bat $/i;

/** A number beside a capitalised word or outside Latin script. */
const HOUSE_NUMBER =
  /\d[A-Za-z,]? (?:[A-Z]|\d+[snrt][tdh] |bis|rue|ave|bou|che|imp|all|qua)|[a-z.ßé],? \d{1,4}[a-z]?(?:[,.;)"']|$| [a-z]{2})|[\u3000-\ud7ff] ?\d/;

const compiledForms = new Map<string, RegExp>();

const addressRule: Rule = {
  id: 'street-address',
  category: 'personal-id',
  description: 'A street address with its house number.',
  cues: {
    words: [...list('rue avenue boulevard chemin impasse quai ul'), 'all e'],
    capitalised: list(`${STREET_TYPES.toLowerCase()} box calle avenida carrer rua via viale piazza corso`),
    marks: ['numbered', 'nonLatin'],
    needs: ['digit'],
    sign: HOUSE_NUMBER,
  },
  find({ text }: Line): Match[] {
    const matches: Match[] = [];
    if (!ANY_ADDRESS_SIGN.test(text)) return matches;
    for (const { sign, source } of ADDRESS_FORMS) {
      if (!sign.test(text)) continue;
      const pattern = compiledForms.get(source) ?? new RegExp(source, 'g');
      compiledForms.set(source, pattern);
      for (const { 0: address, index, groups } of matchesOf(pattern, text)) {
        const hasTown = groups?.town !== undefined;
        const isNamed = ADDRESS_WORD.test(textBefore(text, index, 48));
        const isVague = /^Via |(?:Way|Drive|Close|Place|Square|Circle|Court|Trail|Lane|Dr|Pl)$/.test(address);
        const inTitleCase = address.replace(/(?<=[A-Z])[A-Z]+/g, (rest) => rest.toLowerCase());
        if (SAMPLE_ADDRESS.test(inTitleCase) || (!hasTown && (NO_STREET.test(address) || (isVague && !isNamed))))
          continue;
        const certainty = hasTown ? 'sure' : 'likely';
        const shape: Shape = { kind: 'street-address' };
        matches.push({ start: index, end: index + address.length, shape, certainty, reason: 'is a street address' });
      }
    }
    return matches;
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
    wordsNeed: ['manyDigits', 'digits'],
    marks: ['nonAscii'],
    needs: ['digit'],
    sign: /\.\d{3}|°/,
  },
  *find({ text }: Line): Iterable<Match> {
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

export const placeRules: Rule[] = [addressRule, coordinatesRule];
