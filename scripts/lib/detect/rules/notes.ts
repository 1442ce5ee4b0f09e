import { once, type Range } from '../../base/text.ts';
import { TELLING } from '../flags.ts';
import type { Certainty, Line, Match, Rule } from '../rule.ts';
import { groupRange, isProseFile, matchesOf, textBefore } from '../words.ts';

const TO_SELF = String.raw`(?:notes?|reminder|memo)[ -](?:to|for)[ -](?:my)?self\b|nts(?=:)|todo ?\((?:me|self)\)|reminder: (?=I\b)|remind me(?= to\b)|(?:note|reminder) to (?:future )?me\b|(?:personal|private) (?:note|reminder|todo)\W{0,2}:`;
const PRIVATE_MATTER = String.raw`my (?:wife|husband|girlfriend|boyfriend|fianc[eé]e?|daughter|son|kids|mom|mum|dad|mother|father|therapist|doctor|dentist|landlord|salary|raise|promotion|performance review|diagnosis|medication|mortgage|divorce|visa|home address|birthday)\b|(?:ask|tell|remind|check with) my (?:boss|manager)\b`;
const RESTRICTION = String.raw`(?:company|strictly|proprietary and) confidential\b|(?:do not|don['’]t) (?:share|distribute|forward) (?:this )?(?:externally|outside)|(?:for )?internal (?:use|eyes) only\b|not for (?:external |public )?distribution\b|(?:remove|delete) (?:this )?before (?:publishing|sharing|open-?sourcing)\b|under (?:an )?nda\b`;

const note = once(
  () => new RegExp(String.raw`\b(?:${TO_SELF}|${PRIVATE_MATTER}|${RESTRICTION})[^\n.!?"\x60|*]{0,100}`, 'gi'),
);
/** A stamp in capitals at the start of a line. */
const STAMP = /^[\s#>*_[<!/-]{0,8}(CONFIDENTIAL|INTERNAL ONLY|DO NOT (?:SHARE|DISTRIBUTE))(?! [A-Za-z]|\w)/;

const noted = (range: Range, certainty: Certainty): Match => ({
  ...range,
  shape: { kind: 'wording' },
  certainty,
  reason: 'reads as a private note; reword or remove it',
});

function notes({ text, document }: Line): Match[] {
  const matches: Match[] = [];
  const isProse = isProseFile(document.path);
  const stamp = STAMP.exec(text);
  if (stamp) matches.push(noted(groupRange(stamp), 'likely'));
  for (const match of matchesOf(note(), text)) {
    const [whole] = match;
    const before = textBefore(text, match.index, 80);
    // Quoted words are a sample of what a user may say.
    const isQuoted = /["“'`]$|\b[Uu]ser\W{0,2}:\W{1,3}$/.test(before) || (!isProse && /["']/.test(before));
    // In code, "internal use only" speaks of an interface.
    if (!isProse && /^(?:for )?internal use/i.test(whole)) continue;
    const end = match.index + whole.replace(/\s*(?:-->|\/)?\s*$/, '').length;
    const range = { start: match.index, end };
    // A request may be a skill's sample of one, and a restriction in a list is one of its classes.
    if (isQuoted || (before.endsWith(', ') && /^internal/i.test(whole))) matches.push(noted(range, 'ambiguous'));
    else
      matches.push(
        /^remind me/i.test(whole) ? { ...noted(range, 'ambiguous'), flags: TELLING } : noted(range, 'likely'),
      );
  }
  return matches;
}

const CUES =
  'nts,todo me,todo self,reminder i,to self,to myself,for self,for myself,to me,future me,personal note,personal reminder,personal todo,private note,private reminder,private todo,remind me,my,confidential,externally,share outside,this outside,distribute outside,forward outside,not share,not distribute,internal use,internal eyes,internal only,for distribution,external distribution,public distribution,before publishing,before sharing,before open,nda';

export const noteRule: Rule = {
  id: 'personal-note',
  category: 'personal-note',
  description: 'A note to self, a private matter, or a mark of confidentiality.',
  cues: { words: CUES.split(',') },
  find: notes,
};
