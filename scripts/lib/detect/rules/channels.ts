import { anyPattern } from '../../base/text.ts';
import { isGivenName } from '../lexicon.ts';
import { type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
import { isAnchorOrSelector, isElementNear } from '../selectors.ts';
import {
  coinedParts,
  groupRange,
  isAnybody,
  isKnownWord,
  isPlaceholder,
  isProseFile,
  matchedGroup,
  matchesOf,
  partsOf,
  rangeOf,
  textAround,
  textBefore,
} from '../words.ts';

/** Not an entity or a private field. */
const CHANNEL = /(?<![\w&/#)\]}=$.]|\\)#([a-z][a-z\d]{0,30}(?:[-_][a-z\d]{1,30}){0,8})(?![\w(={[-]|\.\w)/g;
const COLOUR_OR_DIRECTIVE =
  /^(?:[\da-f]{3,8}|include|define|if|ifdef|ifndef|endif|else|pragma|region|endregion|import)$/;
const CHAT = /slack|channel|discord|mattermost/i;
const CHAT_CONTEXT = anyPattern(
  [
    CHAT,
    /\bpost(?:ed|s)? (?:\w+ ){0,3}(?:to|in)\b|\b(?:ask|announce|notify|escalate|ping|alert|message|report|share|thread|discuss|reach out)\w{0,3} (?:\w+ ){0,3}(?:in|to|on)\b|채널|チャンネル|频道/,
  ],
  'i',
);
const EVERY_TEAMS_WORD =
  /^(?:general|random|announcements?|alerts?|incidents?|engineering|eng|dev|ops|devops|security|support|help|releases?|deploy(?:s|ments)?|team|channel|product|design|marketing|sales|on-?call|notifications|monitoring|standup|critical|warnings?|builds?|ci|project|platform|infra|x|name)$/;

const wordsNear = (text: string, at: number): string => textAround(text, at, 120, 80);

function* channels({ text, document, start }: Line): Iterable<Match> {
  if (/\.(?:css|scss|less|svg|html?)$/.test(document.path)) return;
  for (const match of matchesOf(CHANNEL, text)) {
    const name = match[1] ?? '';
    if (COLOUR_OR_DIRECTIVE.test(name) || isPlaceholder(name) || isAnchorOrSelector(text, rangeOf(match))) continue;
    const isCompound = /[-_]/.test(name);
    const isStock = partsOf(name).every((part) => EVERY_TEAMS_WORD.test(part));
    const near = wordsNear(text, match.index);
    const isChatLine = CHAT_CONTEXT.test(near);
    const isInChatPassage =
      isChatLine || (isCompound && CHAT_CONTEXT.test(textAround(document.text, start + match.index, 600, 200)));
    if (!isInChatPassage || (isStock && !isCompound)) continue;
    // A line that names the chat itself outweighs an element of the same name.
    if (!CHAT.test(near) && isElementNear(document.text, start + match.index, name)) continue;
    const isOwnName = !isStock && (isCompound || coinedParts(name).length > 0);
    yield {
      ...rangeOf(match),
      shape: { kind: 'channel' },
      certainty: isOwnName && isChatLine ? 'likely' : 'ambiguous',
      reason: 'names a chat channel',
      owner: name,
      recurs: isCompound,
      flags: isOwnName && isCompound ? SPECIFIC : undefined,
    };
  }
}

const ACCOUNT =
  /\bt\.me\/(?:s\/)?([A-Za-z]\w{4,31})(?![\w${<])|--(?:channel|chat)[ =]["']?@?([A-Za-z][\w-]{4,31})(?![\w${<./-])|(?<![\w@/.=$\\-])@([A-Za-z]\w{4,31})(?![\w/(@={-]|\.\w)/g;
const MESSENGER = /telegram|\bchannels?\*{0,2}(?::| \()|\bt\.me\b|instagram|tiktok|youtube|whatsapp|канал/i;
const TO_A_PERSON = /\b(?:cc|ping|ask|tag|dm|contact|by|thanks)\W{1,4}$/i;
/** The services' own accounts and paths, and the words of a sample. */
const NOBODYS = /^(?:botfather|userinfobot|joinchat|addstickers|durov)$|channel|group|chat|user|handle|^bot|name$/i;

/** A channel or bot that goes by an address: `@name`, `t.me/name`, `--channel name`. */
function* accounts({ text, document }: Line): Iterable<Match> {
  for (const match of matchesOf(ACCOUNT, text)) {
    const group = matchedGroup(match);
    const name = match[group] ?? '';
    const isMention = group === 3;
    const isPersons = TO_A_PERSON.test(textBefore(text, match.index, 12)) || partsOf(name).some(isGivenName);
    if (isMention && (isPersons || !isProseFile(document.path) || !MESSENGER.test(wordsNear(text, match.index))))
      continue;
    if (NOBODYS.test(name) || isAnybody(name) || /^[A-Z_]+$/.test(name) || partsOf(name).every(isKnownWord)) continue;
    yield {
      ...groupRange(match, group),
      shape: { kind: 'name', of: 'project' },
      certainty: 'likely',
      reason: 'names a chat channel or account',
      teaches: [{ name, of: 'channel' }],
    };
  }
}

export const channelRules: Rule[] = [
  {
    id: 'channel-name',
    category: 'resource-id',
    description: "A messenger's channel or bot, known by its address.",
    cues: {
      words: ['t me', 'channel', 'channels', 'chat', 'telegram', 'instagram', 'tiktok', 'youtube', 'whatsapp'],
      sign: /@[A-Za-z]|t\.me\/|--cha/,
    },
    find: accounts,
  },
  {
    id: 'chat-channel',
    category: 'resource-id',
    description: "A chat channel's name.",
    cues: { marks: ['hash'] },
    find: channels,
  },
];
