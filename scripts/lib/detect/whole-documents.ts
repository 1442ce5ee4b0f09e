// Findings that concern a document as a whole, which no pattern in its text shows.
import type { Document } from '../source/document.ts';
import { isPlaceholderName } from './lexicon.ts';
import type { Candidate } from './rule.ts';
import { isAnybody, partsOf } from './words.ts';

const BY_DEFINITION = {
  person: { category: 'person', shape: { kind: 'name', of: 'person' }, reason: 'names who made the file' },
  organisation: {
    category: 'org-name',
    shape: { kind: 'name', of: 'organisation' },
    reason: "names the file's organisation",
  },
  place: { category: 'personal-id', shape: { kind: 'wording' }, reason: 'tells where the file was made' },
  'device-id': { category: 'resource-id', shape: { kind: 'id' }, reason: 'identifies the device that made the file' },
} as const;

const NOBODY =
  /^(?:unknown|anonymous|author|owner|n\/a|none|unspecified|\(\w+\))$|\buser$|python|openpyxl|office|reportlab|exceljs|sheetjs|pptxgenjs|\[bot\]|^github\b/i;

/** A metadata field that holds a person or place by definition, or a commit's author. */
export function definedCandidates({ part, holds, text }: Document): Candidate[] {
  const kind = part === 'author' ? 'person' : holds;
  const value = (part === 'author' ? text.replace(/<.*/s, '') : text).trim();
  if (!kind || kind === 'copyright' || !value || NOBODY.test(value)) return [];
  const isName = kind === 'person' || kind === 'organisation';
  // An address in such a field is the email rule's.
  if (isName && (isAnybody(value) || partsOf(value).every(isPlaceholderName) || value.includes('@'))) return [];
  const start = text.indexOf(value);
  const teaches = isName && part !== 'author' ? [{ name: value, of: kind }] : undefined;
  return [
    {
      ...BY_DEFINITION[kind],
      start,
      end: start + value.length,
      value,
      rule: 'file-metadata',
      certainty: 'sure',
      teaches,
    },
  ];
}

export function privateFileCandidate({ path, text }: Document, reason: string): Candidate {
  return {
    start: 0,
    end: text.length,
    rule: 'private-file',
    category: 'private-file',
    shape: { kind: 'private-file' },
    certainty: 'sure',
    reason,
    value: path,
  };
}
