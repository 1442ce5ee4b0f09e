import { DATE_OR_ADDRESS, digitsOf, isMadeUp, matchOf } from '../digits.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { matchesOf, rangeOf, textBefore } from '../words.ts';
import { idMatch } from './ids.ts';

/** The ranges that regulators keep for fiction: North America, Britain, Australia, France, Germany, Sweden. */
const RESERVED_PHONE =
  /^1?(?:\d{3})?555\d{4}$|^1?555\d{7}$|8675309$|^(?:440?|0)(?:7700900|2079460|1632960|(?:11[3-8]|1[2-6]1)4960|1914980|2896496|2920180|3069990|8081570|9098790)|^(?:61|0)(?:[2378](?:5550|7010)|49157)|^(?:33|0)(?:19900|26191|35301|46571|53649|63998)|^(?:49|0)(?:3023125|6990009|4066969|2214710|8999998)|^(?:46|0)7017406|^(?:86)?13800138000$|^1?4155238886$/;
const FREE_PHONE = /^1?8(?:00|33|44|55|66|77|88)\d{7}$|^(?:0800|0808|0120|400)\d{6,7}$/;
const PHONE_WORD =
  /(?:(?<![a-z])(?:tel|cell|call|dial|text|sms|fax|mob|ph|reach|contact|handy|portable|tél)(?![a-z])|phone|mobile|whatsapp|signal|pager|hotline|tel[eé]fon|téléphone|celular|móvil|телефон|电话|手机|電話|携帯|전화|휴대폰|연락처|联系)[^\d\n]{0,30}$/i;

const INTERNATIONAL_PHONE =
  /(?<![\w+/=.-])(?:\+|%2B)[1-9]\d{0,2}(?:[ .\u00A0-]?\(\d{1,4}\))?(?:[ .\u00A0-]?\d){6,13}(?![\w/]|[.,:-]\d)/g;
const NATIONAL_PHONE = /(?<![\w+/.#$-])(?:\(\d{2,5}\) ?)?\d(?:[ ./-]?\d){6,13}(?![\w/]|[.,:-]\d)/g;
/** Groupings that little but a phone number has: North American, British, Australian, French, Japanese and Korean, Brazilian. */
const PHONE_LAYOUT =
  /^(?:(?:1[ -])?\([2-9]\d\d\) ?[2-9]\d\d[ .-]\d{4}|(?:1-)?[2-9]\d\d([.-])[2-9]\d\d\1\d{4}|0[17]\d{3} \d{6}|01\d{3} \d{3} \d{3}|01(?:1\d|\d1) \d{3} \d{4}|02[03489] \d{4} \d{4}|\(0[2378]\) \d{4} \d{4}|0[67](?:[ .]\d\d){4}|0[1789]0-\d{4}-\d{4}|\(\d\d\) ?9\d{4}-\d{4})$/;

/** A label that says little by itself. With a word before it, as in "Order number", it labels something else. */
const WEAK_LABEL =
  /(?:^|[|,;(])[\s*_"'>-]{0,8}(?:number|no\.?|office|reception|landline|main line|t|m)[*_"']{0,2} ?[:|=][\s*_"']{1,4}$/i;
/** A label that names an id says more than the digits' layout does. */
const ID_LABEL =
  /(?<![a-z]|caller[ _-])(?:(?:account|order|invoice|policy|serial|reference)(?:[ _-]?(?:number|no\.?))?|customer[ _-]?(?:number|no\.?)|(?:account|customer|client)?id|cid|mcc)(?: is)?[^\w\n]{1,8}$/i;
/** A trunk prefix and an area code, set apart from the rest. */
const DIALLED = /^(?=(?:\D{0,2}\d){9,12}$)\(?0[1-9]\d{0,3}\)?[ /-]\d[\d -]+$/;

function isRealPhone(written: string, lead: string): boolean {
  const digits = digitsOf(written.replace('%2B', ''));
  // Dots with hyphens or spaces make a list of decimals, such as a pair of coordinates.
  if (/\.\d{3,}[ -]\d+\./.test(written)) return false;
  // A real number can count up by chance, and a sample is nobody's own.
  if (isMadeUp(digits) && !/\b(?:my|our)\b/i.test(lead)) return false;
  return digits.length <= 15 && !RESERVED_PHONE.test(digits) && !FREE_PHONE.test(digits);
}

export const phoneRule: Rule = {
  id: 'phone-number',
  category: 'phone',
  description: 'A phone number, in international form or by its layout and the words before it.',
  cues: { marks: ['manyDigits'], sign: /\d(?:[ .)-]{0,2}\d){6}/ },
  find({ text }: Line): Match[] {
    const matches: Match[] = [];
    let covered = 0;
    for (const hit of matchesOf(INTERNATIONAL_PHONE, text)) {
      const digits = digitsOf(hit[0].replace('%2B', ''));
      const lead = textBefore(text, hit.index, 48);
      const isNamed = PHONE_WORD.test(lead);
      const hasLength = digits.startsWith('1') ? /^1[2-9]\d{9}$/.test(digits) : digits.length >= (isNamed ? 8 : 10);
      covered = hit.index + hit[0].length;
      if (!hasLength || DATE_OR_ADDRESS.test(hit[0].slice(1)) || !isRealPhone(hit[0], lead)) continue;
      const isGrouped = /\d[ ()-]+\d+[ ()-]+\d/.test(hit[0]);
      // In a diff, a plus starts every added line.
      if (hit.index === 0 && !isGrouped && text.length > covered) continue;
      matches.push(matchOf(hit, 'phone', isNamed || isGrouped ? 'sure' : 'likely', 'is a phone number'));
    }
    for (const hit of matchesOf(NATIONAL_PHONE, text.slice(covered))) {
      hit.index += covered;
      const lead = textBefore(text, hit.index, 48);
      const hasLayout = PHONE_LAYOUT.test(hit[0]) || (DIALLED.test(hit[0]) && WEAK_LABEL.test(lead));
      const word = PHONE_WORD.exec(lead)?.[0];
      if ((!hasLayout && !word) || DATE_OR_ADDRESS.test(hit[0]) || !isRealPhone(hit[0], lead)) continue;
      if (!hasLayout && !isPhoneByWord(hit[0], word ?? '')) continue;
      if (!word && ID_LABEL.test(lead))
        matches.push({ ...idMatch(rangeOf(hit), 'likely', 'an id, going by its label'), category: 'resource-id' });
      else matches.push(matchOf(hit, 'phone', hasLayout && word ? 'sure' : 'likely', 'is a phone number'));
    }
    return matches;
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
