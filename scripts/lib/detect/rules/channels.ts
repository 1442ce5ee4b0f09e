import { type Line, type Match, type Rule, SPECIFIC } from '../rule.ts';
import { coinedParts, isPlaceholder, matchesOf, partsOf, rangeOf } from '../words.ts';

/** Not an anchor, an entity, a selector or a private field. */
const CHANNEL =
  /(?<![\w&/#)\]}=$.]|\]\(|href=["']|\\)#([a-z][a-z\d]{0,30}(?:[-_][a-z\d]{1,30}){0,8})(?![\w(={[-]|\.\w| ?\{)/g;
const COLOUR_OR_DIRECTIVE =
  /^(?:[\da-f]{3,8}|include|define|if|ifdef|ifndef|endif|else|pragma|region|endregion|import)$/;
const CHAT_CONTEXT =
  /slack|channel|discord|mattermost|\bpost(?:ed|s)? (?:\w+ ){0,3}(?:to|in)\b|\b(?:ask|announce|notify|escalate|ping|alert|message|report|share|thread|discuss|reach out)\w{0,3} (?:\w+ ){0,3}(?:in|to|on)\b|채널|チャンネル|频道/i;
const EVERY_TEAMS_WORD =
  /^(?:general|random|announcements?|alerts?|incidents?|engineering|eng|dev|ops|devops|security|support|help|releases?|deploy(?:s|ments)?|team|channel|product|design|marketing|sales|on-?call|notifications|monitoring|standup|critical|warnings?|builds?|ci|project|platform|infra|x|name)$/;

const speaksOfChat = (text: string, at: number, before: number, after: number): boolean =>
  CHAT_CONTEXT.test(text.slice(Math.max(0, at - before), at + after));

function* channels({ text, document, start }: Line): Iterable<Match> {
  if (/\.(?:css|scss|less|svg|html?)$/.test(document.path)) return;
  for (const match of matchesOf(CHANNEL, text)) {
    const name = match[1] ?? '';
    if (COLOUR_OR_DIRECTIVE.test(name) || isPlaceholder(name)) continue;
    const isCompound = /[-_]/.test(name);
    const isStock = partsOf(name).every((part) => EVERY_TEAMS_WORD.test(part));
    const isChatLine = speaksOfChat(text, match.index, 120, 80);
    const isInChatPassage = isChatLine || (isCompound && speaksOfChat(document.text, start + match.index, 600, 200));
    if (!isInChatPassage || (isStock && !isCompound)) continue;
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

export const channelRules: Rule[] = [
  {
    id: 'chat-channel',
    category: 'resource-id',
    description: "A chat channel's name.",
    cues: { marks: ['hash'] },
    find: channels,
  },
];
