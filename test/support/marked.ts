// Detection cases written as marked-up text, checked through `scan` alone.
import { assert, test } from 'vitest';
import { type ScanOptions, scan } from '../../scripts/lib/pipeline/scan.ts';
import { pathSource } from '../../scripts/lib/source/sources.ts';
import { folder, repository } from './sandbox.ts';

type Files = Record<string, string>;
type Setting = ScanOptions & { git?: Parameters<typeof repository>[1] };
/** Text for `notes.md` or several files, perhaps with a git identity or options for the scan. */
export type Case = string | Files | [string | Files, Setting];

const MARK = /⟦(mask|flag|review|spare|keep):([^⟧]*)⟧/;
const ALLOWED: Record<string, string[]> = {
  mask: ['mask'],
  flag: ['mask', 'review'],
  review: ['review'],
  spare: ['review', 'keep'],
  keep: ['keep'],
};

const filesOf = (source: string | Files) => (typeof source === 'string' ? { 'notes.md': source } : source);

export const findingsAt = async (root: string, options?: ScanOptions) =>
  (await scan(pathSource([root]), options)).findings;

export const openAt = async (root: string, options?: ScanOptions) =>
  (await findingsAt(root, options)).filter(({ verdict }) => verdict !== 'keep');

/** Every finding of a new artifact, keeps included. */
export function findingsIn(source: string | Files, { git, ...options }: Setting = {}) {
  const root = folder('artifact', filesOf(source));
  if (git) repository(root, git);
  return findingsAt(root, options);
}

function unmark(path: string, marked: string) {
  const marks = [];
  let text = marked;
  for (let found = MARK.exec(text); found; found = MARK.exec(text)) {
    const [whole, wanted, inner] = found;
    marks.push({ path, wanted, inner, start: found.index, end: found.index + inner.length });
    text = text.slice(0, found.index) + inner + text.slice(found.index + whole.length);
  }
  return { path, text, marks };
}

/**
 * ⟦mask:…⟧ must be masked unaided, ⟦review:…⟧ sent to review, ⟦flag:…⟧ either, ⟦spare:…⟧ never masked unasked, and
 * ⟦keep:…⟧ left alone. A case with no marks must have no open finding at all.
 */
export async function expectVerdicts(source: string | Files, setting?: Setting) {
  const files = Object.entries(filesOf(source)).map(([path, text]) => unmark(path, text));
  const findings = await findingsIn(Object.fromEntries(files.map(({ path, text }) => [path, text])), setting);
  const describe = (some: typeof findings) => some.map((one) => `${one.rule} "${one.text}": ${one.reason}`).join('; ');
  const marks = files.flatMap((file) => file.marks);
  const open = findings.filter(({ verdict }) => verdict !== 'keep');
  if (!marks.length) assert(!open.length, `wanted nothing, got ${describe(open)}`);
  const wrong = marks.flatMap(({ path, wanted, inner, start, end }) => {
    const hits = findings.filter((one) => one.path === path && one.line && one.start < end && one.end > start);
    const got = ['mask', 'review'].find((verdict) => hits.some((one) => one.verdict === verdict)) ?? 'keep';
    return ALLOWED[wanted].includes(got) ? [] : [`"${inner}" wanted ${wanted}, got ${got} (${describe(hits)})`];
  });
  assert(!wrong.length, wrong.join('\n'));
}

/** One test for each case, named by its text. */
export function cases(topic: string, rows: Case[]) {
  for (const row of rows) {
    const [source, setting] = Array.isArray(row) ? row : [row];
    const text = Object.values(filesOf(source)).join(' ¶ ').replace(/\s+/g, ' ');
    const from = Math.max(0, text.indexOf('⟦') - 50);
    test(`${topic}: ${text.slice(from, from + 110)}`, () => expectVerdicts(source, setting));
  }
}

/** The same value in every syntax that an artifact is likely to hold. */
export const inEverySetting = (value: string): Files => ({
  'prose.md': `Look at ${value}, then stop.\n`,
  'sentence-end.md': `Look at ${value}.\n`,
  'brackets.md': `Look there (${value}) first.\n`,
  'bold.md': `Look at **${value}** and _${value}_.\n`,
  'span.md': `Look at \`${value}\`.\n`,
  'bullet.md': `- first\n- ${value}\n`,
  'quote.md': `> ${value}\n`,
  'table.md': `| What | Where |\n|---|---|\n|it|${value}|\n`,
  'heading.md': `## About ${value}\n`,
  'fence.md': `\`\`\`sh\necho ${value}\n\`\`\`\n`,
  'hidden.md': `<!-- ${value} -->\n`,
  'frontmatter.md': `---\nplace: ${value}\n---\n`,
  'crlf.md': `One.\r\nLook at ${value}\r\nThree.\r\n`,
  'emoji.md': `🚀🚀 ${value} 🎉\n`,
  'chinese.md': `请查看${value}，然后继续。\n`,
  'comment.ts': `// see ${value}\n/* or ${value} */\nconst place = '${value}';\n`,
  'docstring.py': `def run():\n    """See ${value}."""\n`,
  'data.yaml': `place: ${value}\nplaces:\n  - "${value}"\n`,
  'data.json': `{"place":"${value}","lines":"one\\n${value}\\ntwo"}\n`,
  'data.toml': `place = "${value}"\n`,
  'data.csv': `one,${value},three\n`,
  'page.html': `<p title="${value}">${value}</p>\n`,
  'run.sh': `PLACE=${value}\nrun --place=${value} "${value}";\n`,
});
