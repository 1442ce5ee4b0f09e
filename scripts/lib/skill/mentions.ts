// The bundled files that SKILL.md names in code or prose. Those in links are `links.ts`'s.
import { LineIndex } from '../base/text.ts';

export interface Mention {
  file: string;
  line: number;
  /** Whether the path starts with the skill's folder, and so cannot mean the project that the skill is used in. */
  isAnchored: boolean;
}

const BUNDLED_PATH =
  /(?:(SKILL_DIR\}?"?\/|\{baseDir\}\/)|(?<![\w./<>}~$-])(?:\.\/)?)((?:scripts|references|assets)\/[\w./-]{1,200}\.\w{1,8})(?![\w/*<{-])/g;
const ILLUSTRATES =
  /\b(?:e\.g|examples?|such as|like|creat\w+|append\w*|writ\w+|sav\w+|generat\w+|output|bad|good)\b|[>❌✅]/i;

const STAND_IN_NAME = /\/(?:file(?:name)?|name|script|tool|helper|example|foo|x|(?:my|your)[_-][\w-]+)\.\w+$/;
/** As in "`other-skill`'s `references/notes.md`". */
const BELONGS_ELSEWHERE = /(?<!skill)['’]s\s{1,9}[`*(]{0,3}$/;

/** The first mention of each file that is not accounted for. */
export function absentMentions(text: string, isAccountedFor: (file: string) => boolean): Mention[] {
  const lines = new LineIndex(text);
  const mentions = new Map<string, Mention>();
  for (const { 1: anchor, 2: file = '', index } of text.matchAll(BUNDLED_PATH)) {
    if (mentions.has(file) || STAND_IN_NAME.test(file) || isAccountedFor(file)) continue;
    if (BELONGS_ELSEWHERE.test(text.slice(Math.max(0, index - 30), index))) continue;
    const line = lines.lineAt(index);
    const { start, end } = lines.rangeOf(line);
    const around = text.slice(Math.max(start, index - 200), Math.min(end, index + 200));
    if (anchor || !ILLUSTRATES.test(around.replaceAll(file, '')))
      mentions.set(file, { file, line, isAnchored: Boolean(anchor) });
  }
  return [...mentions.values()];
}
