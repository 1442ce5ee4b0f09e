// `op://vault/item/field` holds no credential, but its vault and item are named by their owner.
import { TELLING } from '../flags.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { coinedParts, isOpaque, isPlaceholder, isSampleId, matchesOf, partsOf } from '../words.ts';
import { idMatch } from './ids.ts';

/** A name may hold spaces only where a slash shows its end. */
const REFERENCE = /\bop:\/\/([^/\s"'`][^/"'`]{0,59})\/([\w.@-][\w .@-]{0,59}(?=\/)|[\w-]{1,60}(?![\w${<]))?/g;
/** The vaults that every account has, and what manuals call a vault or an item. */
const STOCK_WORD =
  /^(?:private|personal|employee|shared|vault|item|app|dev|development|staging|prod|production|ci|cd|api|key|keys|token|secrets?|credentials?|login|password|db|database|server|service|ssh|id|title)$/;

function nameAt(start: number, name: string, what: 'vault' | 'item'): Match[] {
  const range = { start, end: start + name.length };
  const reason = what === 'vault' ? "may name the author's password vault" : "may name an item in the author's vault";
  if (/^[a-z\d]{26}$/.test(name) && isOpaque(name)) return isSampleId(name) ? [] : [idMatch(range, 'likely', reason)];
  if (
    name.length < 3 ||
    isPlaceholder(name) ||
    /^[A-Z]+(?:_[A-Z]+)+$/.test(name) ||
    partsOf(name).every((part) => STOCK_WORD.test(part))
  )
    return [];
  const coined = coinedParts(name);
  return [
    {
      ...range,
      shape: { kind: 'name', of: 'project' },
      certainty: coined.length ? 'likely' : 'ambiguous',
      reason,
      flags: coined.length ? undefined : TELLING,
      teaches: coined.map((part) => ({ name: part, of: 'project' })),
    },
  ];
}

export const vaultReferenceRule: Rule = {
  id: 'vault-reference',
  category: 'resource-id',
  description: "The vault and the item in a password manager's reference.",
  cues: { words: ['op'], wordsNeed: ['url'] },
  *find({ text }: Line): Iterable<Match> {
    for (const { 1: vault = '', 2: item, index } of matchesOf(REFERENCE, text)) {
      const start = index + 'op://'.length;
      yield* nameAt(start, vault, 'vault');
      if (item) yield* nameAt(start + vault.length + 1, item, 'item');
    }
  },
};
