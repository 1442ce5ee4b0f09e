// Statements about the stack that name something which no wordlist holds.
import { once, type Range } from '../../base/text.ts';
import { PROPER } from '../letters.ts';
import { isEverydayWord, isStandardPrefix, isTechnicalWord } from '../lexicon.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { acrossWrap, itemsUnder } from '../structure.ts';
import { isProductName } from '../wordlists.ts';
import { coinedParts, isPlaceholder, isProseFile, matchesOf, partsOf, rangeOf } from '../words.ts';

const stackStatement = once(() => {
  const adverb = String.raw`(?:\w{2,12}ly |also |still |now |only )?`;
  const verb = String.raw`(?:use|uses|run|rely on|pay for|host (?:\w{2,12} )?on|deploy (?:to|with|via)|standardi[sz]ed on|(?:switched|migrated|moved) to)`;
  const weUse = `(?:[Ww]e|[Oo]ur team) ${adverb}${verb}|[Ww]e(?:['’]re| are) (?:using|running)`;
  const part =
    'stack|setup|infra|infrastructure|backend|frontend|platform|toolchain|provider|vendor|database|warehouse|CDN|CRM|CI';
  const ourStack = String.raw`[Oo]ur (?:\w{2,12} )?(?:${part})(?: is| uses| runs on|:)(?: built on)?`;
  const product = String.raw`${PROPER}(?:\.js)?`;
  return new RegExp(
    String.raw`\b(?:${weUse}|${ourStack}) [*\x60]{0,2}(${product}(?:(?:,| and| \+| with) ${product}){0,6})`,
    'g',
  );
});

/** Whether the names say something of a stack, as formats, standards and plain words do not. */
function isConcrete(names: string): boolean {
  if (isPlaceholder(names)) return false;
  return names.split(/,? (?:and |\+ |with )?/).some((name) => {
    const word = name.toLowerCase();
    const isStandard =
      /^(?:[A-Z\d-]+|Markdown|Git|Unicode|\w+Case)$/.test(name) || isStandardPrefix(partsOf(name)[0] ?? '');
    return !isStandard && (isTechnicalWord(word) || !isEverydayWord(word));
  });
}

const stated = (range: Range): Match => ({
  ...range,
  shape: { kind: 'wording' },
  certainty: 'likely',
  reason: "states the author's stack",
});

const OUR_STACK = /^[#* ]{0,8}(?:our|my) (?:\w+ )?(?:stack|setup|infra\w*|tools|tooling|vendors)[*: ]{0,4}$/i;
const CHOICE = /^[*_]{0,2}[A-Za-z][\w /&-]{1,24}[*_]{0,2}:[*_ ]{1,4}([A-Z][\w.]{1,24}\w)/;

function* stackStatements(line: Line): Iterable<Match> {
  for (const match of matchesOf(stackStatement(), line.text)) {
    const names = match[1] ?? '';
    // A comment in source code speaks of its classes in the same words.
    const isClass = !isProseFile(line.document.path) && /[A-Za-z][A-Z][a-z]/.test(names) && !coinedParts(names).length;
    if (!isClass && isConcrete(names)) yield stated(rangeOf(match));
  }
}

function* choicesUnderHeading(line: Line): Iterable<Match> {
  for (const { text, start } of line.text.length < 40 && OUR_STACK.test(line.text) ? itemsUnder(line) : []) {
    const [whole = '', name = ''] = CHOICE.exec(text) ?? [];
    const end = start + whole.length;
    if (name && !isProductName(name.toLowerCase()) && isConcrete(name)) yield stated({ start: end - name.length, end });
  }
}

const wrappedStatements = acrossWrap(stackStatements, /^(?![A-Z][\w ]{1,20}:)/);

export const stackRule: Rule = {
  id: 'stack-statement',
  category: 'stack-assertion',
  description: '"We use" or "our stack", followed by something concrete.',
  cues: { words: ['we', 'our', 'my stack', 'my setup', 'my tools'] },
  find: (line) => [...wrappedStatements(line), ...choicesUnderHeading(line)],
};
