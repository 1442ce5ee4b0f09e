// A skill that was written for one person names them where any other would say "the user".
import { once } from '../../base/text.ts';
import { isFamiliarProperNoun, isGivenName, isPlaceholderName, isPublicName, isTechnicalWord } from '../lexicon.ts';
import { NAME_WORD, personAt, unaccented } from '../people.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { isProductName } from '../wordlists.ts';
import { groupRange, matchesOf } from '../words.ts';

const VERBS = 'asks mentions says wants requests pastes shares describes confirms approves invokes'.split(' ');
const CONDITION = '(?:[Ww]hen(?:ever)?|[Ii]f|[Aa]fter|[Oo]nce|[Uu]nless|[Uu]ntil|WHEN|IF)';
const SIGN = new RegExp(`\\b${CONDITION} [A-Z\\u00c0-\\u017f]`);
const IN_USERS_PLACE = `\\b${CONDITION} (${NAME_WORD}) (?:(?:[a-z]{2,12}ly|just|first) )?(?:${VERBS.join('|')})\\b`;
/** Roles and departments, which instructions capitalise too. */
const ROLE =
  /(?:[eo]r|ant|ent|ing|ist|ion|ity|ship|body|one|ance|al|s)$|^(?:lead|human|support|product|design|team|staff|boss|host|guest|coach|chief|admin|it|he|she)$/;

const inUsersPlace = once(() => new RegExp(IN_USERS_PLACE, 'g'));

function addressees({ text }: Line): Match[] {
  return matchesOf(inUsersPlace(), text).flatMap((match): Match[] => {
    const name = match[1] ?? '';
    const word = unaccented(name);
    if (isPlaceholderName(word) || isProductName(word) || /[a-z][A-Z]/.test(name)) return [];
    const { start } = groupRange(match);
    if (isGivenName(word)) return [personAt(start, name, isTechnicalWord(word) ? 'ambiguous' : 'likely')];
    const isMonth = /^(?:april|may|june|august)$/.test(word);
    const isOther = ROLE.test(word) || isTechnicalWord(word) || isPublicName(word) || isFamiliarProperNoun(word);
    return isOther && !isMonth ? [] : [personAt(start, name, 'ambiguous')];
  });
}

export const addresseeRule: Rule = {
  id: 'named-user',
  category: 'person',
  description: 'A given name where a skill would say "the user".',
  cues: { words: VERBS, sign: SIGN },
  find: addressees,
};
