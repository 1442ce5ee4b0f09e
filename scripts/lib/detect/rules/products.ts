import type { Range } from '../../base/text.ts';
import { isEverydayWord } from '../lexicon.ts';
import { Phrases } from '../phrases.ts';
import type { Line, Match, Rule, Shape } from '../rule.ts';
import { acrossWrap } from '../structure.ts';
import type { Listed, Wordlists } from '../wordlists.ts';
import { isProseFile, partsOf, textBefore } from '../words.ts';

/** How code names a library: `import stripe`, `from 'stripe'`, `require('@stripe/…')`, `api.stripe.com`. */
const LIBRARY_BEFORE = /(?:^\s*(?:import|from) |(?:from |require\()["']@?|\/\/api\.)$/;
const LIBRARY_CUES = ['import', 'from', 'require', 'api'];

/** An entry of a list, with what all its mentions share. */
interface Product {
  listed: Listed;
  isCloud: boolean;
  isWord: boolean;
  shape: Shape;
}

const productOf = (listed: Listed, isCloud: boolean): Product => ({
  listed,
  isCloud,
  isWord: listed.flags.has('word'),
  shape: listed.role === 'cloud' ? { kind: 'cloud' } : { kind: 'vendor', role: listed.role },
});

/** Like a name that is also a word, it is just those words unless it is written as the name is. */
const needsItsCase = (written: string): boolean =>
  written.length < 3 || (written.includes(' ') && partsOf(written).every(isEverydayWord));

/** An annotation, a declaration or an import from Python's own library; a generic's brackets. */
const TYPE_BEFORE =
  /(?:\) ?(?:->|:) |[(,] ?[a-z_]\w*\??: |\b(?:class|struct|interface|extends|implements) |\b(?:typing|abc)(?:\.| import [\w, (]*))$/;
const TYPE_AFTER = /^(?:\[[\w\]"']|<[A-Z?])/;
const AS_A_SERVICE = /\b(?:[Ww]e use|via|through|[Oo]ur) $/;

/** Whether a name that is also a word stands for a type of the program's. */
function isTypeName({ text, document }: Line, { start, end }: Range, { flags }: Listed): boolean {
  const [before, after] = [textBefore(text, start, 80), text.slice(end, end + 8)];
  if (TYPE_AFTER.test(after) || (/^(?:$|[,:;)]| [{=|])/.test(after) && TYPE_BEFORE.test(before))) return true;
  if (!flags.has('type') || AS_A_SERVICE.test(before)) return false;
  return (
    !isProseFile(document.path) || /(?:\b(?:[Aa]n?|[Aa]ny) |[`[<]|^ {4})$/.test(before) || after.startsWith(' of ')
  );
}

const TITLE_BEFORE = /(?:["“'][A-Z][\w ]{2,40}["”']\*{0,2}|\b(?:Apple|iOS|macOS|Siri)) $/;

/** Whether a name that is also a word says what kind of thing a title names: the "Add Item" Shortcut. */
function isKindOfThing({ text }: Line, { start, end }: Range, { flags }: Listed): boolean {
  if (!flags.has('type')) return false;
  return TITLE_BEFORE.test(textBefore(text, start, 48)) || /^ (?:named |called |["“'])/.test(text.slice(end, end + 8));
}

/** "Product (Maker)", "Maker (Product)" and "Maker's Product" name one thing, and so are no list of two. */
function withMakersJoined(matches: Match[], text: string): Match[] {
  const joined: Match[] = [];
  for (const match of matches) {
    const first = joined.at(-1);
    const opensWithMaker = first?.flags?.has('maker');
    const gap = first && (opensWithMaker || match.flags?.has('maker')) ? text.slice(first.end, match.start) : '';
    const isGloss = gap === ' (' && text[match.end] === ')';
    const product = opensWithMaker ? match : first;
    // What everybody uses says nothing, but its maker may.
    const isOne = (isGloss || (opensWithMaker && /^(?:['’]s)? $/.test(gap))) && !product?.flags?.has('common');
    if (first && product && isOne)
      joined[joined.length - 1] = { ...product, start: first.start, end: match.end + Number(isGloss) };
    else joined.push(match);
  }
  return joined;
}

export function productRule({ vendors, clouds }: Wordlists): Rule {
  const phrases = new Phrases(
    [...clouds.map((entry) => productOf(entry, true)), ...vendors.map((entry) => productOf(entry, false))],
    ({ listed }) => listed.spellings,
    ({ isWord }) => isWord,
  );
  const { words = [], ...cues } = phrases.cues;
  const libraries = vendors.filter(({ flags }) => flags.has('word')).map(({ name }) => name.toLowerCase());

  function products(line: Line): Match[] {
    const { text } = line;
    const matches: Match[] = [];
    for (const phrase of phrases.find(line)) {
      const { start, end, written } = phrase;
      const { listed, isCloud, isWord, shape } = phrase.entry;
      const isJustWords = !text.startsWith(written, start) && (isWord || needsItsCase(written));
      if (isJustWords && (isCloud || !LIBRARY_BEFORE.test(textBefore(text, start, 24)))) continue;
      if ((isWord && isTypeName(line, phrase, listed)) || isKindOfThing(line, phrase, listed)) continue;
      matches.push({
        start,
        end,
        category: isCloud ? 'cloud-abbreviation' : 'vendor-saas',
        shape,
        certainty: 'ambiguous',
        reason: '',
        value: listed.name,
        owner: listed.cloud,
        flags: listed.flags,
      });
    }
    return matches.length > 1 ? withMakersJoined(matches, text) : matches;
  }

  return {
    id: 'listed-product',
    category: 'vendor-saas',
    description: "A vendor, a cloud or one of its services, which may be named as the author's stack.",
    cues: { ...cues, words: [...words, ...LIBRARY_CUES.flatMap((cue) => libraries.map((name) => `${cue} ${name}`))] },
    find: acrossWrap(products, /^[A-Z]\w*(?![\w:])/),
  };
}
