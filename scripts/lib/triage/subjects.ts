// What a skill, page or package says that it is about, and what it says that it needs.
import { memoised } from '../base/text.ts';

const FENCED = /^```[\s\S]*?(?:^```|(?![\s\S]))/gm;
const FIELD = /^(?:name|description|when_to_use):.*(?:\r?\n[ \t].*)*/gm;
/** These words claim a vendor, and do not teach it. */
const CLAIM = /\bwe use (?:[^.;\n]|\.\w){1,120}|\b(?:our|my) [\w.-]+(?: [A-Z]\w+)?/gi;

/** The name, description and title of a skill; the title of anything else. */
export function subjectOf(file: string, text: string): string {
  const head = text.slice(0, 6000);
  if (file.endsWith('package.json')) return /"name":\s?"([^"]*)"/.exec(head)?.[1] ?? '';
  const first = /^# (.*)/m.exec(head);
  // A comment in a code block looks like a title.
  const mayBeComment = first && head.lastIndexOf('```', first.index) >= 0;
  const title = (mayBeComment ? /^# (.*)/m.exec(head.replace(FENCED, '')) : first)?.[1] ?? '';
  const fields = /skill\.md$|(?:^|\/)(?:commands|agents|prompts)\//i.test(file) ? (head.match(FIELD) ?? []) : [];
  return [...fields.slice(0, 3), title].join('\n').replace(CLAIM, '');
}

const QUOTED_TRIGGER = /(?<=\s)(?:\\?"[^"]{2,80}"|“[^”]{2,80}”|'[^']{2,80}')/g;
const ONE_OF_SEVERAL = /(?:[A-Z][\w.]{1,24}(?: [A-Z]\w{1,24})?, ){1,8}[A-Z][\w. ]{1,30},? or [A-Z][\w.]{1,24}/g;
const FOR_EXAMPLE = /(?:e\.g\.|such as|for example)[^.)]{1,80}/g;

/** A subject without what it merely answers to: its quoted triggers, its options and its examples. */
export function chiefPartOf(subject: string): string {
  const unquoted = subject.replace(/description: ["']/, '');
  return unquoted.replace(QUOTED_TRIGGER, '').replace(ONE_OF_SEVERAL, '').replace(FOR_EXAMPLE, '');
}

/** The packages that a manifest depends on, or the tools that a skill may use. */
export function dependenciesOf(file: string, text: string): string {
  if (file.endsWith('package.json')) return /"dependencies":\s?\{([^}]*)/.exec(text)?.[1] ?? '';
  if (file.endsWith('requirements.txt')) return text.slice(0, 6000).replace(/#.*/g, '');
  return file.endsWith('SKILL.md') ? (text.slice(0, 6000).match(/\bmcp__[\w-]+?(?=__)/g) ?? []).join(' ') : '';
}

/** A single space, the commonest, needs no replacing. */
const BETWEEN_WORDS = /[^a-z\d\u00c0-\u1fff\u3040-\ud7a3]{2,}|[^ a-z\d\u00c0-\u1fff\u3040-\ud7a3]/g;
const CHANGE_OF_SCRIPT = /(?<=[a-z\d])(?=[^\0-\u024f])|(?<=[^\0-\u024f])(?=[a-z\d])/g;

/** Lower-case words with a space on either side of each, also where the script has none. */
export function wordsOf(text: string): string {
  const words = text.toLowerCase().replace(BETWEEN_WORDS, ' ');
  return ` ${/[^\0-\u024f]/.test(words) ? words.replace(CHANGE_OF_SCRIPT, ' ') : words} `;
}

export const wordsOfName: (name: string) => string = memoised(wordsOf);
const runTogether = memoised((name): string => wordsOf(name.replaceAll(' ', '')));

export const holdsName = (words: string, name: string): boolean =>
  words.includes(wordsOfName(name)) || words.includes(runTogether(name));
