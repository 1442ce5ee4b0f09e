// This skill against its own rules, and a stricter one: its Markdown teaches with invented names only.
import path from 'node:path';
import { EXIT, type ExitCode } from '../base/errors.ts';
import { LineIndex } from '../base/text.ts';
import { isEverydayWord } from '../detect/lexicon.ts';
import { Matcher } from '../detect/matcher.ts';
import type { Candidate } from '../detect/rule.ts';
import { listedRules } from '../detect/rules/listed.ts';
import { EMPTY_LISTS, type Listed, loadWordlists, parseRows } from '../detect/wordlists.ts';
import type { Document } from '../source/document.ts';
import { readTextFile } from '../source/encoding.ts';
import { pathSource } from '../source/sources.ts';
import type { ScanResult } from '../triage/finding.ts';
import { exitCodeOf } from './gate.ts';
import { scan } from './scan.ts';

export interface Breach {
  path: string;
  line: number;
  /** What is wrong, and what to do. */
  message: string;
}

export interface SelfScan {
  result: ScanResult;
  breaches: Breach[];
  exitCode: ExitCode;
}

/** What the skill works with is its subject. */
const PLATFORM = /^(?:Anthropic|Claude(?: Code)?|Codex|Cursor|Gemini(?: CLI)?|GitHub(?: .+)?|Visual Studio Code)$/;
/** Codex reads a skill's settings from a file of this name. */
const PLATFORM_FILE = 'openai.yaml';

const ADVICE: Partial<Record<Candidate['category'], string>> = {
  'cloud-region': 'is a real region. Write `<region>`.',
  'concept-author': 'is a real author. Name the concept alone.',
};
const PRODUCT_ADVICE = 'is a real product. Use an invented one, such as PayLink; if you meant the plain word, reword.';

export async function selfScan(root: string, { strict = false }: { strict?: boolean } = {}): Promise<SelfScan> {
  const breaches = await privateEntries(root);
  const lists = await loadWordlists({ own: false });
  const matcher = new Matcher(listedRules({ ...lists, conceptAuthors: lists.conceptAuthors.map(bySurnameToo) }));
  // Outside a git work tree nothing marks the bundle as ignored.
  const exclude = (file: string): string | undefined =>
    file === 'dist' || file === 'joined' ? 'built from the sources' : undefined;
  const result = await scan(pathSource([root], { exclude }), {
    impersonal: true,
    onDocument: (document) => void breaches.push(...realNames(document, matcher)),
  });
  const scanned = exitCodeOf(result, { strict });
  return { result, breaches, exitCode: scanned === EXIT.clean && breaches.length > 0 ? EXIT.leaks : scanned };
}

/** Our pages name nobody, so a surname counts by itself unless it could open a sentence. */
function bySurnameToo(author: Listed): Listed {
  return isEverydayWord(author.name.toLowerCase()) ? author : { ...author, flags: new Set() };
}

/** Open software that everyone runs is no vendor. */
const isUniversalTool = ({ flags }: Candidate): boolean => !!flags?.has('tool') && flags.has('common');

/** The matches as they are, before triage can excuse one as an example or part of a list. */
function realNames(document: Document, matcher: Matcher): Breach[] {
  if (document.part !== 'content' || !/\.(?:md|mdx|markdown)$/i.test(document.path)) return [];
  const { text } = document;
  const lines = new LineIndex(text);
  return matcher
    .match(document)
    .filter(({ certainty, value }) => certainty !== 'harmless' && !PLATFORM.test(value))
    .filter((candidate) => !text.startsWith(PLATFORM_FILE, candidate.start) && !isUniversalTool(candidate))
    .map(({ start, end, category }) => ({
      path: document.path,
      line: lines.lineAt(start),
      message: `"${text.slice(start, end)}" ${ADVICE[category] ?? PRODUCT_ADVICE}`,
    }));
}

/** The names are not quoted, since this runs in CI. */
async function privateEntries(root: string): Promise<Breach[]> {
  const breaches: Breach[] = [];
  for (const list of EMPTY_LISTS) {
    const file = `scripts/data/${list}`;
    const message = `this list must ship empty. Move the entry to ~/.config/generic-by-design/${list}.`;
    for (const { line } of parseRows(await readTextFile(path.join(root, file)))) {
      breaches.push({ path: file, line, message });
    }
  }
  return breaches;
}
