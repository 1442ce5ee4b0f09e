// A skill that calls the skills beside it will not find them where it is shared, and their names may be personal.
import fs from 'node:fs';
import path from 'node:path';
import { isEverydayWord } from '../detect/lexicon.ts';

const SKILL_NAME = /^[a-z][a-z\d_-]{1,63}$/;
const isSkill = (folder: string): boolean => fs.existsSync(path.join(folder, 'SKILL.md'));

function skillsBeside(root: string): string[] {
  const parent = path.dirname(root);
  try {
    const names = isSkill(root) ? fs.readdirSync(parent) : [];
    return names.filter(
      (name) => SKILL_NAME.test(name) && name !== path.basename(root) && isSkill(path.join(parent, name)),
    );
  } catch {
    // The folder above is no part of the target, and may be closed to this user.
    return [];
  }
}

/** One word counts only where it is set apart as a skill, a command or a proper name. */
function mentionOf(name: string): RegExp {
  if (/[-_]/.test(name)) return new RegExp(`(?<![\\w-])${name}(?![\\w-]|\\.\\w)`);
  const asProperName = isEverydayWord(name) ? '' : `|[a-z,] ${name.charAt(0).toUpperCase()}${name.slice(1)}\\b`;
  return new RegExp(`\`${name}\`|[\\s\`(]/${name}(?![\\w/.-])|\\bthe ${name} skill\\b|\\.\\./${name}/${asProperName}`);
}

/** The skills in the folder above `root` that one of these lines names. */
export function siblingsNamed(root: string | null, lines: readonly string[]): string[] {
  const beside = root === null ? [] : skillsBeside(root);
  const text = beside.length ? lines.join('\n') : '';
  return beside.filter((name) => mentionOf(name).test(text)).sort();
}
