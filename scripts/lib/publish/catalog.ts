// A repository's skills as the README's table and as one static page.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../base/errors.ts';
import { isInside, toPosix } from '../base/locations.ts';
import { plural } from '../base/text.ts';
import { exists } from '../base/write.ts';
import { requireShippable } from '../pipeline/gate.ts';
import { escapeHtml, page } from '../report/html.ts';
import { withFrontmatter } from '../skill/frontmatter.ts';
import type { Entry } from '../source/document.ts';
import { rootOf } from '../source/walk.ts';
import { hrefOf, type InventoryPlan, type ListedSkill, listSkills, planInventory, summaryOf } from './inventory.ts';

export interface Catalog {
  skills: ListedSkill[];
  inventory: InventoryPlan;
  title: string;
}

const MARK = '<!-- gbd:catalog: written by gbd catalog, which replaces any edits -->';

const STYLE = `
[hidden] { display: none !important; }
#search { width: 100%; margin: 1rem 0 0.25rem; padding: 0.6rem 0.9rem; }
.grid { margin-top: 0.75rem; }
.card { display: flex; flex-direction: column; }
.card h2 { margin: 0; font-size: 1.05rem; }
.card a { text-decoration: none; }
.card a:hover { text-decoration: underline; }
.card code { margin-top: auto; padding-top: 0.4rem; font-size: 0.75rem; }
`;

const SCRIPT = `
const search = document.getElementById('search');
const count = document.getElementById('count');
const folded = (text) => text.normalize('NFD').replace(/\\p{M}/gu, '').toLowerCase();
const textOf = (card) => [...card.querySelectorAll('h2, p, code')].map((part) => part.textContent).join(' ');
const cards = [...document.querySelectorAll('article')].map((card) => ({ card, text: folded(textOf(card)) }));
const total = count.textContent;
search.hidden = false;
search.addEventListener('input', () => {
  const words = folded(search.value).split(/\\s+/).filter(Boolean);
  for (const { card, text } of cards) card.hidden = !words.every((word) => text.includes(word));
  const shown = cards.filter(({ card }) => !card.hidden).length;
  count.textContent = shown === 0 ? 'No skill matches.' : words.length ? shown + ' of ' + total : total;
});
`;

/** Lists the skills, and refuses to copy a sure leak out of a name or description. */
export async function planCatalog(repo: string): Promise<Catalog> {
  const root = rootOf(repo);
  if (!fs.statSync(repo, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`${repo} is not a folder. Give the root of the repository.`);
  }
  const skills = await listSkills(repo);
  const inventory = await planInventory(repo, skills);
  const title = /^# +([^\r\n<[]{1,80})$/m.exec(inventory.before.slice(0, 2000))?.[1]?.trim() || 'Skills';
  const entryOf = (file: string, text: string): Entry => ({
    type: 'file',
    path: file,
    bytes: Buffer.from(text),
    mode: 0o644,
  });
  const shown = skills.map(({ file, name, description }) => entryOf(file, withFrontmatter({ name, description }, '')));
  await requireShippable([entryOf('README.md', `# ${title}\n`), ...shown], root, { allowReview: true, target: repo });
  return { skills, inventory, title };
}

/** What an earlier run wrote there, or an empty text. Throws when the file is someone else's. */
export function earlierPage(file: string): string {
  if (!exists(file)) return '';
  const text = fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file, 'utf8') : '';
  if (text.includes(MARK)) return text;
  throw new UserError(`${file} exists, and catalog did not write it. Choose another with --page, or add --no-page.`);
}

/** The end of a long one is folded away, and still searched. */
function descriptionOf({ description }: ListedSkill): string {
  const summary = summaryOf(description);
  const lead = `<p>${escapeHtml(summary)}</p>`;
  if (summary === description) return lead;
  const rest = description.startsWith(summary) ? description.slice(summary.length) : description;
  return `${lead}\n<details><summary>More</summary> <p>${escapeHtml(rest.trim())}</p></details>`;
}

/** The page links to the skills only from inside the repository: from elsewhere a link would spell out local folders. */
export function catalogPage({ skills, title }: Catalog, repo: string, file: string): string {
  const isLinked = isInside(path.resolve(repo), path.resolve(file));
  const cards = skills.map((skill) => {
    const href = hrefOf(toPosix(path.relative(path.dirname(file), path.join(repo, skill.file))));
    const name = escapeHtml(skill.name);
    return `<article class="card">
<h2>${isLinked ? `<a href="${escapeHtml(href)}">${name}</a>` : name}</h2>
${descriptionOf(skill)}
<code class="muted">${escapeHtml(skill.folder === '.' ? skill.file : skill.folder)}</code>
</article>`;
  });
  const body = `${MARK}
<header>
<p class="eyebrow">Skill catalog</p>
<h1>${escapeHtml(title)}</h1>
</header>
<main>
<input id="search" type="search" placeholder="Search by name or task" aria-label="Search the skills" hidden>
<p id="count" class="muted" role="status">${plural(skills.length, 'skill')}</p>
<div class="grid">
${cards.join('\n')}
</div>
</main>`;
  return page({ title, body, script: SCRIPT, style: STYLE });
}
