import type { Range } from '../../base/text.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { loadRegions } from '../wordlists.ts';
import { matchesOf, rangeOf, textAround } from '../words.ts';

const BEST_KNOWN: ReadonlySet<string> = new Set(['best-known']);
/** The pattern that the big clouds follow, for a region newer than the list. */
const REGION_SHAPE = /^(?:us|eu|ap|sa|ca|me|af|il|mx|cn)-(?:gov-)?(?:north|south|east|west|central){1,2}-\d$/;
const LONGEST_CODE = 4;
const ZONE = /(?<=\d)-?[a-f]$|(?<=[a-z])-\d$/;

/** Tries the words at each place, longest first, with and without a zone's letter or number. */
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
        const value = [written, written.replace(ZONE, '')].find(isRegion);
        if (!value) continue;
        yield { start: start + skipped, end: start + skipped + written.length, value };
        break;
      }
    }
  }
}

const DIRECTIONS = ['north', 'south', 'east', 'west', 'central', 'southeast'];
const CAPITALISED_RUN = /\b[A-Z][A-Za-z]{1,11}(?: [A-Z][A-Za-z]{1,11}){1,3}(?: \d\b)?/g;

/** A code spelled out as a console shows it: "West Europe", "East US 2". */
function* spelledOutIn(text: string, known: ReadonlyMap<string, unknown>): Iterable<Range & { value: string }> {
  for (const run of matchesOf(CAPITALISED_RUN, text)) {
    const { start, end } = rangeOf(run);
    // The run may open with another word, as in "Azure West Europe".
    const name = [run[0], run[0].replace(/^\w+ /, '')].find(
      (words) => words.includes(' ') && known.has(words.toLowerCase().replaceAll(' ', '')),
    );
    if (name) yield { start: Math.max(start, end - name.length), end, value: name.toLowerCase().replaceAll(' ', '') };
  }
}

const PLACEMENT =
  /region|zone|location|datacent|\bdc\b|azure|\b(?:servers?|clusters?|droplets?|vms?|hosted|deploy\w*|runs?|running)\b.{0,20} (?:in|to) /i;

export function regionRule(): Rule {
  const regions = loadRegions();
  const byCode = new Map(regions.map((region) => [region.code, region]));
  const cues = new Set(regions.map(({ code }) => code.split('-', 2).join(' ')));
  return {
    id: 'cloud-region',
    category: 'cloud-region',
    description: "A cloud's region or zone.",
    cues: { words: [...cues], capitalised: DIRECTIONS },
    *find({ text }: Line): Iterable<Match> {
      for (const { start, end, value } of [...regionsIn(text, byCode), ...spelledOutIn(text, byCode)]) {
        // The shortest codes are also locales and abbreviations, and the spelled-out ones are also places.
        const isDoubtful = value.length < 7 || text.slice(start, end).includes(' ');
        if (isDoubtful && !PLACEMENT.test(textAround(text, start, 60, 40))) continue;
        const flags = byCode.get(value)?.bestKnown ? BEST_KNOWN : undefined;
        yield { start, end, shape: { kind: 'region' }, certainty: 'ambiguous', reason: 'a cloud region', value, flags };
      }
    },
  };
}
