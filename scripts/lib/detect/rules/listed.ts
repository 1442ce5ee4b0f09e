// Rules that the wordlists drive: vendors, clouds, regions and the authors of concepts.
import type { Range } from '../../base/text.ts';
import { isEverydayWord, isGivenName } from '../lexicon.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { type Listed, loadRegions, type Wordlists } from '../wordlists.ts';
import { matchesOf, partsOf, textBefore } from '../words.ts';

interface Spelling<T> {
  written: string;
  lower: string;
  entry: T;
}

const WORD = /[A-Za-z\d]+/g;
const isAlphanumeric = (character: string | undefined): boolean =>
  character !== undefined && /[A-Za-z\d]/.test(character);

/** Finds listed phrases by their first word, so a longer list costs no more time. */
class Phrases<T> {
  private readonly byFirstWord = new Map<string, Spelling<T>[]>();
  /** Those that do not open with an ASCII word, by first character. */
  private readonly byFirstCharacter = new Map<string, Spelling<T>[]>();

  constructor(entries: readonly T[], spellingsOf: (entry: T) => readonly string[]) {
    for (const entry of entries) {
      for (const written of spellingsOf(entry)) {
        const lower = written.toLowerCase();
        const first = /^[a-z\d]+/.exec(lower)?.[0];
        const index = first ? this.byFirstWord : this.byFirstCharacter;
        const key = first ?? lower.charAt(0);
        const known = index.get(key);
        if (known) known.push({ written, lower, entry });
        else index.set(key, [{ written, lower, entry }]);
      }
    }
  }

  /** A phrase is cued by its first two words, since many open with a common one. */
  cues(isCaseBound: (entry: T) => boolean): Rule['cues'] {
    const [words, capitalised]: [string[], string[]] = [[], []];
    for (const [first, spellings] of this.byFirstWord) {
      for (const { written, lower, entry } of spellings) {
        const second = lower.length > first.length ? /[a-z\d]+/.exec(lower.slice(first.length))?.[0] : undefined;
        if (second) words.push(`${first} ${second}`);
        else (isCaseBound(entry) && written[0] !== lower[0] ? capitalised : words).push(first);
      }
    }
    return { words, capitalised, marks: this.byFirstCharacter.size ? ['non-ascii'] : [] };
  }

  find(text: string): (Range & Spelling<T>)[] {
    const found: (Range & Spelling<T>)[] = [];
    let taken = 0;
    const take = (start: number, spellings: Spelling<T>[] | undefined): void => {
      let best: (Range & Spelling<T>) | undefined;
      for (const spelling of spellings ?? []) {
        const end = start + spelling.lower.length;
        if (end <= (best?.end ?? 0) || text.slice(start, end).toLowerCase().replace('’', "'") !== spelling.lower)
          continue;
        if (!isAlphanumeric(text[end]) || !isAlphanumeric(text[end - 1])) best = { start, end, ...spelling };
      }
      if (!best) return;
      found.push(best);
      taken = best.end;
    };
    WORD.lastIndex = 0;
    for (let word = WORD.exec(text); word; word = WORD.exec(text)) {
      if (word.index >= taken) take(word.index, this.byFirstWord.get(word[0].toLowerCase()));
    }
    if (!this.byFirstCharacter.size || !/[\u00c0-\uffff]/.test(text)) return found;
    for (let at = 0; at < text.length; at++) {
      if (text.charCodeAt(at) > 0xbf) take(at, this.byFirstCharacter.get(text.charAt(at).toLowerCase()));
    }
    return found;
  }
}

function productRule({ vendors, clouds }: Wordlists): Rule {
  const cloudEntries = new Set(clouds);
  const phrases = new Phrases([...clouds, ...vendors], (entry) => entry.spellings);
  return {
    id: 'listed-product',
    category: 'vendor-saas',
    description: "A vendor, a cloud or one of its services, which may be named as the author's stack.",
    cues: phrases.cues((entry) => entry.flags.has('word')),
    *find({ text }: Line): Iterable<Match> {
      for (const { start, end, written, entry } of phrases.find(text)) {
        const isPlainWord = entry.flags.has('word') || written.length < 3;
        // Written in lower case, a name of several words is just those words.
        if (
          (isPlainWord || (written.includes(' ') && partsOf(written).every(isEverydayWord))) &&
          !text.startsWith(written, start)
        )
          continue;
        const isCloud = cloudEntries.has(entry);
        yield {
          start,
          end,
          category: isCloud ? 'cloud-abbreviation' : 'vendor-saas',
          shape: entry.role === 'cloud' ? { kind: 'cloud' } : { kind: 'vendor', role: entry.role },
          certainty: 'ambiguous',
          reason: '',
          value: entry.name,
          owner: entry.cloud,
          flags: entry.flags,
        };
      }
    },
  };
}

const BEST_KNOWN: ReadonlySet<string> = new Set(['best-known']);
/** The pattern that the big clouds follow, for a region newer than the list. */
const REGION_SHAPE = /^(?:us|eu|ap|sa|ca|me|af|il|mx|cn)-(?:gov-)?(?:north|south|east|west|central){1,2}-\d$/;
const LONGEST_CODE = 4;

/** Tries the words at each place, longest first, with and without a zone's letter. */
function* regionsIn(text: string, known: ReadonlyMap<string, unknown>): Iterable<Range & { value: string }> {
  const isRegion = (code: string): boolean => known.has(code) || REGION_SHAPE.test(code);
  for (const run of matchesOf(/[a-z\d]+(?:[-_][a-z\d]+)*/gi, text)) {
    const parts = run[0].toLowerCase().split(/[-_]/);
    for (let first = 0, start = run.index; first < parts.length; start += (parts[first++] as string).length + 1) {
      // An escape such as `\n` may be stuck to the front.
      const skipped = text[start - 1] === '\\' && /^[nrt]/.test(parts[first] as string) ? 1 : 0;
      for (let count = Math.min(LONGEST_CODE, parts.length - first); count > 0; count--) {
        const written = parts
          .slice(first, first + count)
          .join('-')
          .slice(skipped);
        const value = [written, written.replace(/(?<=\d)-?[a-f]$/, '')].find(isRegion);
        if (!value) continue;
        yield { start: start + skipped, end: start + skipped + written.length, value };
        break;
      }
    }
  }
}

function regionRule(): Rule {
  const regions = loadRegions();
  const byCode = new Map(regions.map((region) => [region.code, region]));
  const cues = new Set(regions.map(({ code }) => code.split('-', 2).join(' ')));
  return {
    id: 'cloud-region',
    category: 'cloud-region',
    description: "A cloud's region or zone.",
    cues: { words: [...cues] },
    *find({ text }: Line): Iterable<Match> {
      for (const { start, end, value } of regionsIn(text, byCode)) {
        // The shortest codes are also locales and abbreviations.
        if (
          value.length < 7 &&
          !/region|zone|location|datacent|\bdc\b/i.test(text.slice(Math.max(0, start - 60), start + 40))
        )
          continue;
        const flags = byCode.get(value)?.bestKnown ? BEST_KNOWN : undefined;
        yield {
          start,
          end,
          shape: { kind: 'region' },
          certainty: 'ambiguous',
          reason: 'a cloud region',
          value,
          flags,
        };
      }
    },
  };
}

const POSSESSIVE = /^['’]s?[*_]{0,2} (?=[\p{L}"“*_[])/u;
const ATTRIBUTION =
  /(?:,? (?:as )?(?:described|coined|popularized|popularised|proposed|introduced|defined|taught|recommended|suggested) by | by | per | according to | from | à la )\[?$/i;

/** The credit for a name: its possessive, or the words that attribute something to it. */
export function creditClause(text: string, { start, end }: Range): Range | undefined {
  const possessive = POSSESSIVE.exec(text.slice(end, end + 8));
  if (possessive) return { start, end: end + possessive[0].length };
  const attribution = ATTRIBUTION.exec(textBefore(text, start, 32));
  return attribution && !attribution[0].endsWith('[') ? { start: start - attribution[0].length, end } : undefined;
}

export const inDocument = (line: Line, { start, end }: Range): Range => ({
  start: line.start + start,
  end: line.start + end,
});

function conceptAuthorRule({ conceptAuthors, eponyms }: Wordlists): Rule {
  const phrases = new Phrases<Listed | string>([...eponyms, ...conceptAuthors], (entry) =>
    typeof entry === 'string' ? [entry] : entry.spellings,
  );
  return {
    id: 'concept-author',
    category: 'concept-author',
    description: 'A person who is named for a concept, outside an established term.',
    cues: phrases.cues((entry) => typeof entry !== 'string'),
    *find(line: Line): Iterable<Match> {
      for (const { start, end, written, entry } of phrases.find(line.text)) {
        if (typeof entry === 'string') {
          yield {
            start,
            end,
            shape: { kind: 'wording' },
            certainty: 'harmless',
            reason: 'an established term, which keeps its name',
          };
          continue;
        }
        if (!line.text.startsWith(written, start)) continue;
        const clause = creditClause(line.text, { start, end });
        const isSurnameOnly = !written.includes(' ');
        const isOthersName =
          isSurnameOnly &&
          isGivenName(/\b([A-Z][a-z]+) $/.exec(textBefore(line.text, start, 16))?.[1]?.toLowerCase() ?? '');
        if (isOthersName || (isSurnameOnly && entry.flags.has('word') && (!clause || clause.start < start))) continue;
        yield {
          start,
          end,
          shape: clause ? { kind: 'credit', clause: inDocument(line, clause) } : { kind: 'wording' },
          certainty: clause || !isSurnameOnly ? 'likely' : 'ambiguous',
          reason: "names a concept's author, which shows what the writer reads",
          value: entry.name,
        };
      }
    },
  };
}

export const listedRules = (lists: Wordlists): Rule[] => [productRule(lists), regionRule(), conceptAuthorRule(lists)];
