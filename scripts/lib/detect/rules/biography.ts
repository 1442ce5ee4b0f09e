// Where the author lives or studied, said in the first person or in a profile.
import { once } from '../../base/text.ts';
import { PROPER } from '../letters.ts';
import { isBasicWord, isEverydayWord, isFamiliarProperNoun, isTechnicalWord } from '../lexicon.ts';
import { FAINT, type Line, type Match, type Rule } from '../rule.ts';
import { isProductName } from '../wordlists.ts';
import { groupRange, isPlaceholder, isProseFile, matchesOf, partsOf, textBefore } from '../words.ts';

const NAME = `${PROPER}(?: ${PROPER}){0,2}`;
const PLACE = `${NAME}(?:, ${NAME})?`;
const SCHOOL = `(?:${NAME} )?(?:Universi[a-zäéà]{1,6}|College|Polytechnic|Institute(?= of))(?: (?:of|de|di|for))?(?: ${NAME})?`;
const AUTHOR = `(?:I|[Ww]e|(?:[Tt]he )?(?:[Uu]ser|[Aa]uthor))(?:['’](?:m|re)| am| are| is)?(?: currently| now)?`;
/** A field of a profile, at the start of its line. */
const field = (keys: string): string => String.raw`^[\s>*|-]{0,8}(?:${keys})\*{0,2} ?[:|][ *"']{1,4}`;

const SETTINGS_FILE =
  /(?:^|\/)\.?(?:config|settings|preferences|profile|defaults|user)(?:\.local)?\.(?:ya?ml|toml|json|ini)$/i;

const places = once(() => ({
  said: new RegExp(
    String.raw`(?:\b${AUTHOR} (?:(?:lives?|lived|living|based|located|grew up|born) in|(?<=[mse] )from)|\bI(?:['’]m| am) an? [\w -]{3,40} (?:(?:based|living) in|from)|^[\s>*-]{0,8}(?:Lives|Living|Based|(?:[\w-]{2,16} ){0,3}(?:[Ee]ngineer|[Dd]eveloper|[Dd]esigner|[Ss]tudent|[Rr]esearcher|[Ff]ounder),? based) in|\b[Mm]y home ?town(?: is|,)) (${PLACE})`,
    'g',
  ),
  listed: new RegExp(
    `${field('[Ll]ocation|[Cc]ity|[Hh]ome ?town|[Bb]ased in|[Ll]ives in')}(${PLACE})(?=["']? ?(?:$|[|(.]))`,
    'g',
  ),
  set: new RegExp(
    `^ {0,4}"?(?:(?:home|default|user|my)_)?(?:location|city|town)"? ?[:=] ?["']?(${PLACE})(?=["']?,? {0,8}(?:$|#))`,
    'g',
  ),
}));
const schools = once(() => ({
  named: new RegExp(String.raw`\b(?:at|from|to|attend(?:ed|s)?) (?:the )?(${SCHOOL})`, 'g'),
  said: new RegExp(
    String.raw`\bI(?:['’]m| am)? (?:stud(?:y|ied|ying)(?: [a-z ]{3,24})? at|graduated from) (${NAME})(?! of| [A-Z])`,
    'g',
  ),
  listed: new RegExp(`${field('[Uu]niversity|[Cc]ollege|[Aa]lma mater|[Aa]ffiliation')}(${SCHOOL}|${NAME})`, 'g'),
}));
const ACADEMIC =
  /\b(?:stud(?:ent|y|ies|ied|ying)|graduat\w+|teach|attend\w*|went|degree|PhD|research(?:er)?|professor|lecturer|postdoc|work)\b/i;
const OWN_SENTENCE =
  /\b(?:I|[Mm]y|[Tt]he (?:user|author))\b|^[\s>*-]{0,8}(?:\w+ )?(?:[Ss]tudent|[Gg]raduated|Stud(?:ies|ied|ying))\b/;
const CONDITION = /\b(?:if|when|whether|unless|where|an?|each|any) $/i;
/** Quoted words are a sample of what somebody may say. */
const QUOTED = /(?:^|[\s:(=])["“'][^"”]*$|\b(?:[Uu]ser|Human|Input)\W{0,2}:/;

function detail({ text }: Line, match: RegExpExecArray, reason: string, isDoubtful = false): Match[] {
  const name = match[1] ?? '';
  const word = name.toLowerCase();
  if (isPlaceholder(name) || isTechnicalWord(word) || isProductName(word) || /^(?:university|college)$/.test(word))
    return [];
  const before = textBefore(text, match.index, 80);
  if (isBasicWord(word) || CONDITION.test(before)) return [];
  const range = groupRange(match);
  const isFaint = isDoubtful || QUOTED.test(before);
  const certainty = isFaint ? 'ambiguous' : 'likely';
  return [{ ...range, shape: { kind: 'wording' }, certainty, reason, flags: isFaint ? FAINT : undefined }];
}

/** The plain words in the names of towns and counties. */
const OF_PLACES =
  /^(?:(?:north|south)(?:ern|east|west)?|(?:east|west)(?:ern)?|central|greater|upper|lower|new|saint|port|fort|mount|lake|bay|beach|valley|county|city|coast|heights|springs|falls)$/;

/** "Location" also labels a header, a menu and a folder. */
function isPlaceName(name: string): boolean {
  const parts = partsOf(name).filter((part) => !OF_PLACES.test(part));
  return (
    parts.some(isFamiliarProperNoun) ||
    /, [A-Z]{2}$/.test(name) ||
    (parts.length > 0 && !parts.some((part) => isEverydayWord(part) || isTechnicalWord(part)))
  );
}

function* homes(line: Line): Iterable<Match> {
  const reason = 'says where the author lives or is from; reword or remove it';
  if (SETTINGS_FILE.test(line.document.path)) {
    // A cloud's regions are locations too, and none has a comma.
    const set = matchesOf(places().set, line.text).filter(
      ([all, name]) => name?.includes(',') || !/location/.test(all),
    );
    for (const match of set) if (isPlaceName(match[1] ?? '')) yield* detail(line, match, reason);
  }
  for (const match of matchesOf(places().said, line.text)) yield* detail(line, match, reason);
  for (const match of matchesOf(places().listed, line.text)) {
    if (isPlaceName(match[1] ?? '')) yield* detail(line, match, reason, /^\W*(?:location|city)/i.test(match[0]));
  }
}

function isOwnStudy(before: string): boolean {
  const sentence = before.slice(before.lastIndexOf('. ') + 1);
  return OWN_SENTENCE.test(sentence) && ACADEMIC.test(sentence);
}

function* studies(line: Line): Iterable<Match> {
  const { text } = line;
  const { named, said, listed } = schools();
  const own = matchesOf(named, text).filter(({ index }) => isOwnStudy(textBefore(text, index + 6, 100)));
  for (const match of [...own, ...matchesOf(said, text), ...matchesOf(listed, text)])
    yield* detail(line, match, "names the author's university; reword or remove it");
}

const isProfile = (path: string): boolean =>
  isProseFile(path) || /\.(?:ya?ml|toml)$/.test(path) || SETTINGS_FILE.test(path);

/** In source code, such words are test data. */
const inProfiles =
  (find: Rule['find']): Rule['find'] =>
  (line) =>
    isProfile(line.document.path) ? find(line) : [];

export const biographyRules: Rule[] = [
  {
    id: 'home-town',
    category: 'personal-id',
    description: 'The town or country where the author lives.',
    cues: {
      words:
        'live in,lives in,lived in,living in,based in,located in,grew up,born in,m from,am from,m a,m an,am a,am an,hometown,town,location,city'.split(
          ',',
        ),
      sign: /(?:in|from|town is|town,) [^a-z\s]|(?:ocation|ity|town|in)\W{1,7}[A-Z]/,
    },
    find: inProfiles(homes),
  },
  {
    id: 'university',
    category: 'personal-id',
    description: 'Where the author studies, studied or teaches.',
    cues: {
      words: 'university,college,affiliation,alma mater,i study,i studied,m studying,am studying,i graduated'.split(
        ',',
      ),
      capitalised: 'universit universidad universidade universiteit polytechnic institute'.split(' '),
    },
    find: inProfiles(studies),
  },
];
