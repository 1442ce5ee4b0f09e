// Audits what is written for people: the README, the versions and the changelog.
import { groupBy, LineIndex, listOf } from '../base/text.ts';
import { firstOf } from '../report/wording.ts';
import { advise, type Facts, type Issue, type Issues, MAX_NAMED, must, wordCount } from './audit-facts.ts';
import { fullVersion, isChangelog, releasedSections } from './versions.ts';

export const isReadme = (name: string): boolean => /^readme(?:\.(?:md|markdown|rst|txt))?$/i.test(name);
export const isLicence = (name: string): boolean => /^(?:(?:un)?licen[cs]e|copying)(?:[.-].*)?$/i.test(name);

const INSTALL =
  /\binstall|\bset(?:ting)?[ -]?up\b|getting started|quick ?start|git clone|skills add|\.claude\/skills|安装|インストール/i;
const USAGE =
  /\busage\b|how to use|\busing\b|\bexamples?\b|quick ?start|\binvoke|\btrigger|^#+ use\b|\bask \w+ to\b|使用|用法|使い方/im;
const REQUIREMENTS =
  /requirement|prerequisite|dependenc|\brequires?\b|\bneeds\b|\b(?:pip3?|npm|brew|apt|uv) (?:install|add|ci)\b|依赖|要求|必要/i;
const LICENCE = /\blicen[cs]e|\bMIT\b|\bApache[ -]2|许可|ライセンス/i;
const SCRIPT = /\.(?:py|[cm]?[jt]s|rb|go|ps1|pl|php)$/;
const DEPENDENCY_LIST = /(?:^|\/)(?:requirements[^/]*\.txt|package\.json|pyproject\.toml)$/;

export function* readme({ readmes, data, body, files: shipped, hasLicenceFile }: Facts): Issues {
  const [file] = readmes;
  const text = file?.text ?? '';
  const isOwn = file && !file.path.startsWith('../');
  if (!file) {
    const fix =
      'Add a README.md, here or at the root of the repository: purpose, install, usage, requirements, licence.';
    yield must('readme-missing', 7, 'there is no README', fix);
  } else {
    const lacks = (rule: string, what: string, fix: string): Issue =>
      must(`readme-${rule}`, 2, `the README does not say ${what}`, fix, file.path);
    const opening = text.split(/^#{1,6} +(?:install|usage|requirements?|licen[cs]e)/im)[0] ?? '';
    if (wordCount(opening.replace(/^(?:#|\[!\[).*/gm, '')) < 3) {
      yield lacks('purpose', "the skill's purpose", 'Open with a sentence on what it does.');
    }
    if (!readmes.some((candidate) => INSTALL.test(candidate.text))) {
      yield lacks('install', 'how to install it', 'Add an Install section with the command.');
    }
    if (!USAGE.test(text)) {
      const issue = lacks('usage', 'how to use it', 'Add a Usage section with a request that starts it.');
      // A README for many skills may leave that to their descriptions.
      yield isOwn ? issue : { ...issue, level: 'advice' };
    }
  }

  const hasScripts = shipped.some((name) => SCRIPT.test(name));
  const isStated = REQUIREMENTS.test(text) || Boolean(data.compatibility);
  const isImplied = REQUIREMENTS.test(body) || shipped.some((name) => DEPENDENCY_LIST.test(name));
  if (!isStated && (isOwn || (hasScripts && !isImplied))) {
    const fix = 'List the tools and versions that it needs under Requirements, or say that it needs none.';
    const isNeeded = hasScripts && !isImplied;
    yield (isNeeded ? must : advise)(
      'readme-requirements',
      isNeeded ? 2 : 1,
      'no requirements are stated',
      fix,
      file?.path,
    );
  }
  if (!hasLicenceFile && !data.license && !LICENCE.test(text)) {
    const fix = 'Add a LICENSE file, and name it in the README.';
    yield must('readme-licence', 3, 'no licence is given, so nobody may reuse it', fix);
  }
}

/** What marks a line as written for its author, and not for the people who update. */
const WORKING_NOTE = new RegExp(
  [
    /\b(?:todo|fixme|xxx|wip|private|internal note)\b ?[:(]|^[\s>*#-]{0,12}(?:todo|fixme|wip)\b/,
    /\bnotes? (?:to|for) (?:my)?self\b|\bremind me\b|\bdon'?t forget\b|\bask [a-z]+ (?:about|if|whether|why)\b/,
    /\b(?:do not|don'?t) (?:ship|share|publish)(?: this| yet|\W*$)|\bnot for (?:release|sharing)\b|\binternal[ -]only\b/,
    /\bsession (?:#?\d|notes?\b|log\b)|\b(?:next|this|last|today's) session\b|\bmy (?:laptop|machine|boss|manager|client)\b/,
    /\bI(?:'m| am| was|'ll| tried| think| spent| need| should| still| forgot| guess)\b|\b(?:not sure|no idea) (?:why|if)\b/,
    /^#{1,6} (?:scratch(?:pad)?|(?:working|private|personal|internal|dev) notes|next steps)\b/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'gim',
);
const BREAKING = /(?<!\b(?:no|non|not a|without)[ -])\bbreaking\b|\b(?:backwards?[ -])incompatible\b/i;
const UPDATE_NOTES =
  /\bmigrat|\bupgrad(?:e|ing) (?:guide|notes|from|steps)|\bto (?:update|upgrade)\b|\bupdate notes\b/i;
const UPDATE_HEADING = /^(?:#{1,6} |\*\*)(?:how to )?(?:upgrad|updating|update notes|migrat)/im;

export function* versions({ versions: declared, texts, readmes: [readmeFile] }: Facts): Issues {
  const stated = declared.filter(({ kind }) => kind !== 'lockfile');
  if (new Set(stated.map(({ version }) => fullVersion(version))).size > 1) {
    const list = listOf(stated.map(({ version, path: file, line }) => `${version} in ${file}:${line}`));
    yield must(
      'version-mismatch',
      4,
      `versions disagree: ${list}`,
      'Give them all the version that you are releasing.',
    );
  }

  const [file, text] = [...texts].find(([name]) => isChangelog(name)) ?? [];
  if (!file || !text) return;
  const lines = new LineIndex(text);
  const notes = groupBy(text.matchAll(WORKING_NOTE), ({ index }) => lines.lineAt(index));
  if (notes.size > 0) {
    const places = [...notes].map(([line, [match]]) => `"${match?.[0].trim()}" on line ${line}`);
    const fix = 'Keep only what changed for users, and move the rest out of the skill.';
    yield must('changelog-notes', 3, `private working notes: ${firstOf(places, MAX_NAMED)}`, fix, file);
  }

  const [latest, former] = releasedSections(text);
  if (!latest) return;
  const section = text.slice(latest.start, latest.end);
  const formerMajor = Number.parseInt(former?.version ?? '0', 10);
  const isBreaking = BREAKING.test(section) || (formerMajor > 0 && Number.parseInt(latest.version, 10) > formerMajor);
  const isExplained =
    UPDATE_NOTES.test(section) ||
    /\binstead\b/i.test(section) ||
    [section, readmeFile?.text ?? ''].some((place) => UPDATE_HEADING.test(place)) ||
    [...texts.keys()].some((name) => /(?:^|\/)(?:upgrad|updat|migrat)[^/]*\.(?:md|txt)$/i.test(name));
  if (isBreaking && !isExplained) {
    const fix = 'Add an "Upgrading" part to that entry, or an UPGRADING.md, with what users must change.';
    const place = `${file}:${lines.lineAt(latest.start)}`;
    yield must('update-notes', 3, `${latest.version} is a breaking change, and has no update notes`, fix, place);
  }
}
