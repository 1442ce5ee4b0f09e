// A path to one of the artifact's own files becomes relative, where it is clear what it is relative to.
import path from 'node:path';
import type { Edit, Site } from './edit.ts';
import { narrowed } from './names.ts';
import { runAfter, type Syntax, textBefore } from './place.ts';

/** A command runs in the user's project, so it needs the folder spelt out. Claude Code fills this in, in SKILL.md alone. */
const SKILL_FOLDER = '${CLAUDE_SKILL_DIR}/';

async function useOf({ document, place }: Site): Promise<'link' | 'mention' | 'command' | undefined> {
  if (place.role === 'link' || document.part === 'link') return 'link';
  const isCommand = path.posix.basename(document.path) === 'SKILL.md' && /^(?:block|span) /.test(place.name);
  if (!place.isMarkdown && !isCommand) return undefined;
  const home = await place.home?.('posix');
  if (place.isMarkdown) return home === '~' ? 'mention' : undefined;
  return home === '~' || home === '$HOME' ? 'command' : undefined;
}

export async function relativePath(site: Site, headLength: number): Promise<Edit[] | undefined> {
  const { document, finding, survey, text } = site;
  const use = document.text[finding.start - 1] === '/' ? undefined : await useOf(site);
  if (!use) return undefined;
  for (const { base, name } of survey.basesOf(document.path)) {
    const at = text.lastIndexOf(`/${name}/`);
    const start = at + name.length + 2;
    const rest = text.slice(start).replace(/#.*|\/$/, '');
    if (at < headLength || !rest) continue;
    // Where skills are installed is the same for everyone, and works outside Claude Code too.
    if (use === 'command' && /^\/\.[\w-]+\/skills$/.test(text.slice(headLength, at))) continue;
    const file = path.posix.join(base, rest);
    // A file that the skill writes for itself is absent, but its ignore file knows of it.
    if (!survey.hasPath(file) && (use === 'link' || !(await survey.isIgnoredByName(file, base)))) continue;
    const up = use === 'link' ? path.posix.relative(path.posix.dirname(document.path), base) : '';
    const opening = use === 'command' ? SKILL_FOLDER : up && `${up}/`;
    return [{ start: finding.start, end: finding.start + start, text: opening }];
  }
  return undefined;
}

/** Up to the name of a marketplace, or of its plugin. */
const PLUGIN_CACHE = /(?<![\w/.])(~|\$HOME|\$\{HOME\})\/\.claude\/plugins\/cache\/(?:[\w.-]+\/)?$/;

/** With only a stand-in for its marketplace or plugin, a path to the installed skill's own file would lead nowhere. */
export async function relativePathAround(site: Site, syntax: Syntax): Promise<Edit[] | undefined> {
  const { document, finding } = site;
  if (finding.shape.kind !== 'name' || finding.chosen !== undefined || document.text[finding.start - 1] !== '/')
    return undefined;
  const [opening, home = ''] = PLUGIN_CACHE.exec(textBefore(document.text, finding.start, 120)) ?? [];
  if (!opening) return undefined;
  const start = finding.start - opening.length;
  const end = finding.end + runAfter(document.text, finding.end, /[\w./-]/).replace(/\.$/, '').length;
  return relativePath({ ...narrowed(site, start, end), place: await syntax.placeAt(start + home.length) }, home.length);
}
