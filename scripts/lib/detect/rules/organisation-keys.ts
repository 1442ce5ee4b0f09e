// A setting whose key says that its value is an organisation's name: `company_name: …`.
import { TELLING } from '../flags.ts';
import { isPublicName, isTechnicalWord } from '../lexicon.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { coinedParts, groupRange, isPlaceholder, isProseFile, matchesOf, partsOf } from '../words.ts';

const OWNERS =
  'company business org organization organisation employer brand legal trading agency firm practice clinic shop';
/** These are also keys by themselves. */
const ALONE = 'company|employer|organi[sz]ation';
/** These also name a library or a role, so only a made-up word counts. */
const SERVED = ['client', 'customer'];
const KEY = new RegExp(
  String.raw`(?:(?:${OWNERS.replaceAll(' ', '|')})[ _-]?name|${ALONE}|(?<![\w-])(?:${SERVED.join('|')}))["'*\x60]{0,3} {0,12}(?::-|[:=]) ?[ *]{0,12}(["'\x60]?)([^\n"\x60,;|#()<>=*]{2,60})`,
  'gi',
);
const NAME =
  /^[A-Z\u00c0-\u00de][\w\u00c0-\u024f'’&.-]*(?: (?:(?:of|and|&|the|de) )?[A-Z\u00c0-\u00de][\w\u00c0-\u024f'’&.-]*){0,4}$/;
const SETTINGS_FILE = /\.(?:ya?ml|toml|ini|cfg|conf|properties|env\S*|sh)$/;
/** What a form or a schema says of the field, and what samples call a company. */
const NO_NAME =
  /^(?:the|tech|big|new|inc|corp|corporation|co|ltd|llc|business|brand|client|customer|unknown|none|null|required|optional|string|text|default|tbd|n|a|widgets?|startup)$/;

function* keyedOrganisations({ text, document: { path } }: Line): Iterable<Match> {
  for (const match of matchesOf(KEY, text)) {
    const [whole, quote = '', rest = ''] = match;
    // In source code, a bare word after a key is a variable or a type.
    if (!quote && !isProseFile(path) && !SETTINGS_FILE.test(path)) continue;
    const name = (quote === "'" ? rest.replace(/'(?![a-z]).*/, '') : rest).trimEnd().replace(/\.$/, '');
    if (!NAME.test(name) || /_|\.\w/.test(name) || isPlaceholder(name) || isPublicName(name.toLowerCase())) continue;
    const parts = partsOf(name);
    if (parts.every((part) => NO_NAME.test(part) || isTechnicalWord(part))) continue;
    const isCoined = coinedParts(name).length > 0;
    const saysName = /^\w+[ _-]?name/i.test(whole);
    // Plain words may describe the field, or how some files are organised.
    const isPlainName = parts.length > 1 ? saysName || !/^org/i.test(whole) : saysName && quote !== '';
    if (!isCoined && (!isPlainName || SERVED.some((key) => whole.toLowerCase().startsWith(key)))) continue;
    const { start } = groupRange(match, 2);
    yield {
      start,
      end: start + name.length,
      shape: { kind: 'name', of: 'organisation' },
      certainty: isCoined || (saysName && parts.length > 1) ? 'likely' : 'ambiguous',
      reason: "is given as an organisation's name",
      teaches: [{ name, of: 'organisation' }],
      flags: TELLING,
    };
  }
}

export const organisationKeyRule: Rule = {
  id: 'keyed-organisation',
  category: 'org-name',
  description: 'The value of a key such as company_name.',
  cues: {
    needs: ['handWritten'],
    words: [...OWNERS.split(' ').flatMap((owner) => [owner, `${owner}name`]), ...SERVED],
    sign: /(?:name|company|employer|ation|client|customer)["'*`]{0,3} {0,12}[:=]/i,
  },
  find: keyedOrganisations,
};
