// Text that is not the author's to reword: licences, copyright notices, and what git writes into a message.
import type { Candidate, Category } from '../../detect/rule.ts';
import { holdsAt } from '../../detect/sticky.ts';
import type { Document } from '../../source/document.ts';
import type { Context } from '../context.ts';
import type { Setting } from '../settings.ts';

const NOTICE_NAME =
  '(?:(?:UN)?LICEN[CS]E|COPYING|NOTICE|COPYRIGHT|THIRD[-_]PARTY[-_]?(?:NOTICES|LICEN[CS]ES)?|(?:[\\w-]+-)?OFL)';
const LICENCE_NAME = String.raw`[-.](?:mit|apache|bsd|[al]?gpl|mpl|isc|cc|lesser|third.party|code|docs)[\w.-]*`;
/** In lower case, a longer name such as `license-check.md` is a page about licences. */
const LICENCE_FILE = new RegExp(
  String.raw`(?:^|/)(?:${NOTICE_NAME}(?:${LICENCE_NAME}|\.(?:md|txt|rst|html))?$|LICENSES/)`,
  'i',
);
const CAPITALISED_LICENCE_FILE = new RegExp(String.raw`(?:^|/)${NOTICE_NAME}[-._](?!(?:[jt]sx?|py|go|rs|sh)$)[\w.-]+$`);
const COPYRIGHT =
  /\b(?:[Cc]opyright|COPYRIGHT)\b["']?(?::| =)? ?["']?(?:\([cC]\)|\d{4}|by\b|[A-Z])|©|&copy;|\([cC]\) ?\d{4}|SPDX-FileCopyrightText|@copyright|^\W{0,8}(?:copyright |Licensed (?:to|under|by) )/;
/** A notice whose holder stands on the next line, or before its sign. */
const OPEN_NOTICE = /(?<=(?:copyright|©|\(c\))[ \d,()c©–-]{0,40}\r?\n[\s#*/]{0,12})/iy;
const SIGN_AFTER = /[\w .,]{0,20}(?:©|&copy;) ?\d{4}/y;
const GIT_WRITTEN =
  /^(?:(?:Signed-off|Co-authored)-by: |Merge (?:branch|branches|pull request|remote-tracking branch|tag|commit) |This reverts commit )/i;

const HOLDERS = new Set<Category>([
  'person',
  'org-name',
  'email',
  'vendor-saas',
  'cloud-abbreviation',
  'concept-author',
  'source-author',
  'git-ref',
]);

/** Tells the context of each of the document's candidates that stands in such text. */
export function noticesOf(document: Document): (candidate: Candidate, setting: Setting) => Context | undefined {
  const { part, path, text, holds } = document;
  const isLicenceFile = part === 'content' && (LICENCE_FILE.test(path) || CAPITALISED_LICENCE_FILE.test(path));
  const hasSign = text.includes('©') || text.includes('&copy;');
  return ({ category, shape, start, end }, { lineStart }) => {
    if (category === 'secret' || category === 'private-file') return undefined;
    if (part === 'message' && GIT_WRITTEN.test(text.slice(lineStart, lineStart + 40))) return 'git-written';
    if (isLicenceFile) return 'licence';
    if (!HOLDERS.has(category) && shape.kind !== 'url') return undefined;
    const isNotice =
      holds === 'copyright' ||
      COPYRIGHT.test(text.slice(Math.max(lineStart, start - 160), start + 1)) ||
      (start - lineStart < 12 && holdsAt(OPEN_NOTICE, text, start)) ||
      (hasSign && holdsAt(SIGN_AFTER, text, end));
    return isNotice ? 'licence' : undefined;
  };
}
