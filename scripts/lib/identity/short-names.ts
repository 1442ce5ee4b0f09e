// What a person is called by those who know them.
import { isGivenName } from '../detect/lexicon.ts';

/** The forms that are not simply the start of the name. */
const IRREGULAR =
  ' andrew:andy,drew anthony:tony charles:charlie,chuck david:dave edward:eddie,ted elizabeth:liz,beth gerald:jerry henry:hank jacob:jake james:jim,jamie jennifer:jenny joseph:joe katherine:kate,katie kathryn:kate,katie lawrence:larry margaret:maggie,meg michael:mike nathan:nate nathaniel:nate nicholas:nick nicolas:nick rebecca:becky richard:rick,rich stephen:steve susan:sue thomas:tom victoria:vicky william:bill zachary:zack ';

/** Takes and gives lower case. */
export function shortFormsOf(given: string): string[] {
  const at = IRREGULAR.indexOf(` ${given}:`);
  const listed = at < 0 ? [] : IRREGULAR.slice(at + given.length + 2, IRREGULAR.indexOf(' ', at + 1)).split(',');
  const openings = [3, 4, 5].filter((length) => length < given.length - 1).map((length) => given.slice(0, length));
  return [...openings.filter(isGivenName), ...listed];
}
