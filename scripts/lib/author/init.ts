// Starts a new skill from the template for its type.
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { UserError } from '../base/errors.ts';
import { SKILL_ROOT } from '../base/locations.ts';
import { LIMITS, lengthOf } from '../skill/fields.ts';
import { withFrontmatter } from '../skill/frontmatter.ts';
import { finish, nameFromFolder, type Outcome, skillNameOf, textFile, titleOf } from './result.ts';

export const SKILL_TYPES = ['builder', 'guide', 'automation', 'analyzer', 'validator'] as const;
export type SkillType = (typeof SKILL_TYPES)[number];

interface Template {
  body: string;
  evals: { prompt: string; expected_output: string; expectations: string[] }[];
}

export async function initSkill(folder: string, type: SkillType, givenDescription: string): Promise<Outcome> {
  const name = nameFromFolder(folder);
  if (!name) {
    const suggestion = skillNameOf(path.basename(path.resolve(folder))) || 'my-skill';
    const rule = `up to ${LIMITS.name} lowercase letters, digits and single hyphens`;
    throw new UserError(`the folder's name is the skill's name, and takes ${rule}. Try ${suggestion}.`);
  }
  const description = givenDescription.replace(/\s+/g, ' ').trim();
  if (!description || lengthOf(description) > LIMITS.description) {
    throw new UserError(`--description takes 1 to ${LIMITS.description} characters: what it does, and when to use it.`);
  }
  if (/[<>]/.test(description)) {
    throw new UserError('--description holds an angle bracket, which uploads refuse. Say it in words.');
  }

  const templates = fs.readFileSync(path.join(SKILL_ROOT, 'assets', 'templates', 'skill-types.yaml'), 'utf8');
  const template: Template = parse(templates).types[type];
  const evals = { skill_name: name, evals: template.evals.map((item, at) => ({ id: at + 1, ...item, files: [] })) };
  const entries = [
    textFile('SKILL.md', withFrontmatter({ name, description }, `\n# ${titleOf(name)}\n\n${template.body}`)),
    textFile('evals/evals.json', `${JSON.stringify(evals, null, 2)}\n`),
  ];
  const notes = ['Replace the text in square brackets in SKILL.md and evals/evals.json.'];
  if (!/\b(?:when|whenever|use (?:for|to|after|before))\b/i.test(description)) {
    notes.push('The description does not say when to use the skill, and that is how an agent picks it.');
  }
  return finish(
    { name, entries, report: [`Started ${name} from the ${type} template.`], notes, mustBeClean: true },
    folder,
  );
}
