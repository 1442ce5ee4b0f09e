// Names that are fetched from somewhere: packages, images, repositories, hosts.
import { isMarkdown } from '../skill/links.ts';
import { type Draft, escaped, type Site, verbatim } from './edit.ts';
import { identifierWith, ownerNumber } from './names.ts';
import { lineBefore, runAfter, runBefore, textAfter } from './place.ts';
import { numbered } from './stand-ins.ts';
import { packageKey } from './survey.ts';

const INSTALLS =
  /\b(?:(npm|pnpm|yarn|bun|pip3?|pipx|uv|poetry|gem|cargo|brew|conda)(?: +[a-z-]+)? +(?:install|add|i|dlx)|(npx|uvx|bunx))(?: +[^\s;&|`]+){0,12} +["']?$/;
const PACKAGE_FILE = /lock|(?:^|\/)(?:package\.json|Pipfile|Gemfile|setup\.py|\.npmrc)$|requirements|\.toml$/;
/** What stands before `owner/name` when that is surely fetched, and when it may also be a local path. */
const SURE_FETCH =
  /(?:\b(?:pull|push|FROM|clone|tap|--repo) +|\b(?:image|uses)"?: *|\bgit(?:hub|lab)(?:\.com)?[/:]|(?:cr|docker)\.io\/)["']?$/;
const LIKELY_FETCH =
  /(?:\b(?:docker|podman|FROM) (?:.*[ =])?|\b(?:repository|source)"? ?[:=] *|\s(?:install|add|-R) +)["']?$/;

const LOOKS_UP_USER =
  /(?:\b(?:author|assignee|reviewed-by|review-requested|involves|commenter):|--(?:author|assignee|reviewer)[ =]["']?)$/;

/** The finding as a part of `owner/member` or `@owner/member`. */
interface Qualified {
  /** The line up to the owner, its `@` excluded. */
  before: string;
  owner: string;
  member: string | undefined;
  isScoped: boolean;
  /** Whether the finding is in the owner, and not in a scoped package's own name. */
  isInOwner: boolean;
}

function qualified({ document: { text }, finding }: Site): Qualified {
  const line = lineBefore(text, finding.start);
  const scope = /(?<!\w)@[\w-]*(?:\/[\w-]*)?$/.exec(runBefore(text, finding.start, /[\w@/-]/))?.[0];
  const head = scope ?? runBefore(text, finding.start, /[\w-]/);
  const whole = head + text.slice(finding.start, finding.end) + runAfter(text, finding.end, /[\w/-]/);
  const [owner = '', member] = whole.split('/');
  return {
    before: line.slice(0, line.length - head.length),
    owner,
    member,
    isScoped: scope !== undefined,
    isInOwner: !head.includes('/'),
  };
}

const opensRegistrySetting = ({ document, finding }: Site): boolean =>
  /^[\w-]*:registry/.test(textAfter(document.text, finding.end, 60));

/** Whether it names a dependency, or something that a program imports from one. */
async function isForeign(site: Site, { owner, member, isScoped }: Qualified): Promise<boolean> {
  const { survey, document } = site;
  const name = packageKey(isScoped && member !== undefined ? `${owner}/${member}` : owner);
  const { fetched } = await survey.packages();
  if (opensRegistrySetting(site)) return [...fetched].some((other) => other.startsWith(`${name}/`));
  if (fetched.has(name) && (isScoped || PACKAGE_FILE.test(document.path))) return true;
  const imported = await survey.foreignNames(document);
  return imported.has(name) || imported.has(identifierWith(site, site.text));
}

/**
 * `acme` is somebody's account on every registry, so a name that is fetched from one gets a form that cannot be
 * registered. Undefined when the name is not fetched.
 */
export async function draftFetchedName(site: Site, stock: () => string): Promise<Draft | undefined> {
  const { survey, place, standIns, document } = site;
  const name = qualified(site);
  if (await isForeign(site, name)) {
    return 'it names a package from outside the artifact, or something in one: name its successor with triage --mask TEXT --with TEXT, or keep the dependency';
  }
  const { before, owner, member, isScoped } = name;
  const blank = (): string =>
    stock().startsWith('Acme')
      ? numbered('YOUR_ORG', ownerNumber(standIns, site.text), '_')
      : numbered('YOUR_NAME', standIns.pick('account', stock()), '_');
  const { own } = await survey.packages();
  const installs = / -[er] +$/.test(before.slice(-8)) ? null : INSTALLS.exec(before.slice(-160));

  if (isScoped) {
    const isScope = name.isInOwner && (member !== undefined || opensRegistrySetting(site) || document.part === 'name');
    const isWorkspace = !installs && [...own].some((other) => other.startsWith(`${packageKey(owner)}/`));
    return isScope && !isWorkspace ? verbatim(site, blank()) : undefined;
  }
  if (installs && member === undefined) {
    if (own.has(packageKey(owner)) && installs[2] && !isMarkdown(document.path)) return undefined;
    const tagged = `<${blank().toLowerCase().replaceAll('_', '-')}>`;
    if (place.brackets === 'anywhere') return escaped(site, tagged, site.finding, tagged);
    // Only npm refuses upper case; the other registries read it as lower case.
    if (/^(?:npm|pnpm|yarn|bun|npx|bunx)$/.test(installs[1] ?? installs[2] ?? '')) return verbatim(site, blank());
    return 'any other package name could be a stranger’s: choose one with triage --mask ID --with TEXT';
  }
  const lead = before.slice(-120);
  const isAccount =
    member !== undefined && (SURE_FETCH.test(lead) || (LIKELY_FETCH.test(lead) && !survey.hasFileNamed(owner)));
  return isAccount || LOOKS_UP_USER.test(lead) || isInDomain(site) ? verbatim(site, blank()) : undefined;
}

/** Whether the name is part of a host or bucket, and one that is not reserved. */
function isInDomain({ document, finding, place }: Site): boolean {
  const before = lineBefore(document.text, finding.start);
  const rest = runAfter(document.text, finding.end, /[\w.-]/).replace(/\.$/, '');
  if (/\.(?:example(?:\.\w+)?|test|invalid|local|localhost|internal|svc)$/.test(rest)) return false;
  const host = runBefore(before, before.length, /[\w.-]/);
  const opener = before.slice(0, before.length - host.length);
  if (/\b(?:s3a?|gs):\/\/$/.test(opener.slice(-8))) return true;
  if (/(?::\/\/|\w@)$/.test(opener.slice(-3))) return /\.[a-z]{2,}$/.test(rest);
  return place.kind !== 'code' && /\.(?:com|net|org|io)$/.test(rest) && !opener.endsWith('/');
}
