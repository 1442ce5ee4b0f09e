// The placeholders that a new owner must fill in, as the rewritten files spell them.
import { anyPattern, escapeRegExp, groupBy } from '../base/text.ts';
import type { Category } from '../detect/rule.ts';
import { editsOf } from '../rewrite/edit.ts';
import { type Cleaned, newPathsOf, textsOf } from '../rewrite/plan.ts';
import type { Finding } from '../triage/finding.ts';

/** What is evidently a blank in the user's own wording, with its category where its form tells that. */
const BLANKS: [RegExp, Category?][] = [
  [/(?<![\w.:~/\\-])(?:[a-z]:)?[\w.~/\\-]*?(?:\bpath[/\\]+to|[/\\]your)[/\\][\w./\\-]*\w/, 'internal-path'],
  [/\b[\w.+-]+@(?:[\w.-]*example\.(?:com|org|net)\b|your[\w.-]*\w)/, 'email'],
  [/\b[\w.-]*example\.(?:com|org|net)\b/, 'internal-host'],
  [/\byour[-_][\w-]+(?:\.co\.[a-z]{2}\b|\.(?:com|org|net|io)\b)?/],
  [/<[A-Za-z][\w -]*>(?!.*<\/)/],
];
const BLANK = anyPattern(
  BLANKS.map(([pattern]) => pattern),
  'gi',
);
const OPENS_A_SAMPLE = /\b(?:e\.g\.|for example|for instance|such as)(?:[^.;)\n]|\.\w)*$/i;

/** Not those that the masked text had already, or that only illustrate. */
function blanksInWording(wording: string, original: string): string[] {
  return [...wording.matchAll(BLANK)]
    .filter(({ 0: blank, index }) => !original.includes(blank) && !OPENS_A_SAMPLE.test(wording.slice(0, index)))
    .map(([blank]) => blank);
}

/** A reworded passage has no category of its own. */
function categoryOf(blank: string, { namedAs, category }: Finding): string {
  if (namedAs !== 'lines' && namedAs !== 'text') return namedAs ?? category;
  return BLANKS.find(([pattern]) => new RegExp(pattern, 'i').test(blank))?.[1] ?? 'other';
}

/** A variable that was renamed works under its new name. */
const VARIABLE = /^[A-Z][A-Z\d]*(?:_[A-Z\d]+)+$/;
const LOGIN_KEY = /(?:user(?:_?name)?|login|account)["']? *[:=] *["']?$/i;

const TELLS_OF_THE_PAST = /\b(?:was|were|had|failed|broke|happened|observed|seen|incident)\b|\b20\d\d-\d\d/i;

/** What a new owner must put their own value in place of. A ticket, commit or id that a sentence recalls needs none. */
function blanksOf(finding: Finding): string[] {
  const { chosen, shape, category, before, after } = finding;
  const edits = editsOf(finding);
  if (!edits.length) return [];
  if (chosen !== undefined) {
    const isVariable = VARIABLE.test(finding.text) && shape.kind === 'name' && !chosen.startsWith('YOUR_');
    const isShortened = finding.text.split(/\W+/).includes(chosen);
    const isValue =
      shape.kind !== 'wording' && !isVariable && !isShortened && /^(?:Example |Sample |[A-Z\d_]{4,}$)/.test(chosen);
    if (isValue) return [chosen];
    const isAccount = shape.kind === 'name' && (/^acme\d*$/i.test(chosen) || LOGIN_KEY.test(before));
    if (isAccount && chosen) return [chosen.toLowerCase()];
    return blanksInWording(chosen, finding.text);
  }
  const isRecord =
    shape.kind === 'ticket' ||
    (shape.kind === 'id' && (category === 'git-ref' || TELLS_OF_THE_PAST.test(`${before} ${after}`)));
  const isAssigned = /(?:=|^\W*[\w-]+["']?:) *["']?$/.test(before) && /^["',;\s]*$/.test(after);
  if (isRecord && !isAssigned) return [];
  return edits.flatMap(({ fill }) => fill || []);
}

/** Where only a host's domain was replaced, the file has the labels before it too. */
function withSubdomain(blank: string, { before, replacement }: Finding): string {
  if (blank !== 'example.com') return blank;
  const host = /(?:[a-z\d-]+\.)*example\.com/i.exec(before.slice(-60).split(/\s/).at(-1) + (replacement ?? ''));
  return host?.[0] ?? blank;
}

export interface Placeholder {
  category: string;
  text: string;
  files: string[];
}

export function placeholdersIn({ before, after }: Cleaned, replaced: readonly Finding[]): Placeholder[] {
  const newPaths = newPathsOf(before, after);
  const texts = textsOf(after);
  const uses = replaced.flatMap((finding) =>
    blanksOf(finding).map((blank) => ({ finding, blank: withSubdomain(blank, finding) })),
  );
  return [...groupBy(uses, ({ blank }) => blank)].flatMap(([blank, group]) => {
    // An edit may have been fitted to its case style, or overwritten by a later pass.
    const pattern = new RegExp(`${blank.split(/[ _-]/).map(escapeRegExp).join('[ _-]?')}(?![ _-]?\\d)`, 'i');
    const paths = new Set(group.map(({ finding }) => newPaths.get(finding.path) ?? finding.path));
    const found = [...paths].flatMap((file) => {
      const text = `${texts.get(file)?.document.text ?? ''}\n${file}`;
      const spelling = text.includes(blank) ? blank : pattern.exec(text)?.[0];
      return spelling ? [{ file, spelling }] : [];
    });
    const text = found.some(({ spelling }) => spelling === blank) ? blank : found[0]?.spelling;
    return text && group[0]
      ? [{ category: categoryOf(blank, group[0].finding), text, files: found.map(({ file }) => file) }]
      : [];
  });
}
