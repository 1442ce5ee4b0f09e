// Whose artifact this is, by the authors, scope and repository that its manifests declare.
import { isAnybody } from '../detect/words.ts';
import type { Document } from '../source/document.ts';
import { type Evidence, personClues, remoteEvidence, weighed } from './evidence.ts';

const MANIFEST =
  /(?:^|\/)(?:(?:package|plugin|marketplace|composer|metadata|_meta)\.json|(?:pyproject|Cargo)\.toml|go\.mod|pom\.xml|\.npmrc|SKILL\.md|\.?gitconfig|dot_gitconfig)$/;
const SOMEBODY_ELSES = /node_modules|vendor\/|third.party|fixtures?\/|!\//;
const AUTHOR =
  /(?:^|[\s{,])"?(?:authors?|owner|maintainers?|contributors)"?\s{0,4}[:=]\s{0,40}\[?\s{0,40}(?:\{[^{}]{0,200}?"?name"?\s{0,4}[:=]\s{0,4})?["']?([A-Za-z\u00c0-\u1fff\u3040-\ud7a3][\w\u00c0-\u1fff\u3040-\ud7a3 .'-]{1,60})|^\[user\][^[]{0,200}?name = (.{2,60})/gm;
const REPOSITORY =
  /(?:"(?:repository|url)":\s?"(?:git\+)?|^repository = "|^module )((?:https:\/\/|git@)?[\w.-]{1,60}[:/][\w.-]{1,40}\/[\w.-]{1,60})/m;
/** A company's plugin often opens with the company's initials. */
const INITIALS = /^\s{0,8}\{?\s{0,4}"name":\s?"([a-z]{3})-/m;
const SKILL_PREFIX = /^name: {1,4}["']?([a-z]{2,4})-[a-z]/m;
/** The part of a package's name that is its publisher's, by the manifest's name. */
const SCOPES: [RegExp, RegExp][] = [
  [/composer\.json$/, /^\s{0,8}\{?\s{0,4}"name":\s?"([\w.-]{2,40})\//m],
  [/\.json$/, /^\s{0,8}\{?\s{0,4}"name":\s?"@([\w.-]{2,40})\//m],
  [/\.npmrc$/, /^@([\w.-]{2,40}):registry/m],
  [/pom\.xml$/, /<groupId>(?:[a-z]{2,3}\.){1,2}(?:github\.)?([\w-]{4,40})/],
];

/** Where a manifest speaks of itself, and not of what it depends on. */
function headOf(path: string, text: string): string {
  if (path.endsWith('SKILL.md')) return /^---\r?\n[\s\S]{0,4000}?\n---/.exec(text)?.[0] ?? '';
  const head = text.slice(0, 20_000);
  return path.endsWith('pom.xml') ? head.replace(/<parent>[\s\S]{0,1000}?<\/parent>|<dependenc[\s\S]*/g, '') : head;
}

export function pluginEvidence(manifest: string): Evidence[] {
  const name = /"name":\s?"([\w .-]{4,60})"/.exec(manifest.replace(/"(?:author|owner)":\s?\{[^}]*/, ''))?.[1];
  return name ? [{ name, of: 'title', from: "the plugin's name", weight: 'hint' }] : [];
}

export function manifestEvidence({ part, path, text }: Document): Evidence[] {
  if (part !== 'content' || !MANIFEST.test(path) || SOMEBODY_ELSES.test(path)) return [];
  const head = headOf(path, text);
  // A manifest deep in the tree may be somebody else's, copied in.
  const weight = path.replace('.claude-plugin/', '').includes('/') ? 'hint' : 'owner';
  const authors = [...head.matchAll(AUTHOR)].flatMap((match) =>
    personClues((match[1] ?? match[2] ?? '').replace(/[ '.]+$/, ''), ''),
  );
  const scope = SCOPES.find(([name]) => name.test(path))?.[1].exec(head)?.[1];
  const publishers = scope && !isAnybody(scope) ? [{ name: scope, of: 'organisation' } as const] : [];
  const prefix = weight === 'owner' && path.endsWith('plugin.json') ? INITIALS.exec(head)?.[1] : undefined;
  const repository = weight === 'owner' && !path.endsWith('SKILL.md') ? REPOSITORY.exec(head)?.[1] : undefined;
  const opening = path.endsWith('SKILL.md') ? SKILL_PREFIX.exec(head)?.[1] : undefined;
  return [
    ...(opening ? [{ name: opening, of: 'prefix', from: "a skill's name", weight: 'hint' } as const] : []),
    ...authors.map((clue): Evidence => ({ ...clue, from: `the author in ${path}`, weight, source: 'manifest' })),
    ...(prefix ? [{ name: prefix, of: 'repository', from: `the name in ${path}`, weight: 'hint' } as const] : []),
    ...(weight === 'owner' && /(?:plugin|marketplace)\.json$/.test(path) ? pluginEvidence(head) : []),
    // A registry may be set for a supplier's scope too.
    ...weighed(publishers, `the package scope in ${path}`, path.endsWith('.npmrc') ? 'hint' : weight),
    ...(repository ? remoteEvidence(repository, `the repository in ${path}`) : []),
  ];
}
