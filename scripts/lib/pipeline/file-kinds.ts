// Which files a reader should see, and in what order.
import type { Document } from '../source/document.ts';
import { type Finding, isOpen } from '../triage/finding.ts';

/** In the order of reading: what people write about themselves comes first. */
export const KINDS = ['entry', 'prose', 'config', 'code', 'data', 'generated'] as const;
export type FileKind = (typeof KINDS)[number];

const GENERATED_NAME =
  /(?:^|\/)node_modules\/|(?:^|\/)(?:(?:package-lock|npm-shrinkwrap|packages\.lock)\.json|pnpm-lock\.yaml|go\.sum)$|\.(?:lock|lockfile|lock\.hcl|min\.(?:m?js|css)|(?:js|css)\.map|pb\.go)$|_pb2\.py$/;
const GENERATED_NOTICE =
  /^[ \t]{0,8}(?:\/\/|\/?\*+|#|--)[^\n]{0,80}(?:@generated\b|generated[^\n]{0,120}DO NOT EDIT)/im;

export function kindOf({ path, text }: Pick<Document, 'path' | 'text'>): FileKind {
  if (/^(?:SKILL|README|CLAUDE|AGENTS)\.md$/i.test(path)) return 'entry';
  if (/\.(?:md|mdx|mdc|markdown|txt|rst|adoc|org|docx|odt|pptx)$|\.md\.erb$|^stdin$|^\(/i.test(path)) return 'prose';
  if (GENERATED_NAME.test(path) || GENERATED_NOTICE.test(text.slice(0, 400))) return 'generated';
  if (/\.(?:csv|tsv|jsonl|ndjson|svg|xsd|snap|log)$/i.test(path)) return 'data';
  const isConfig = /\.(?:jsonc?|ya?ml|toml|ini|cfg|conf|env|plist|properties|tf|tfvars)$|(?:^|\/)\.?[^./]+$/i.test(
    path,
  );
  return isConfig ? 'config' : 'code';
}

/** The private files and folders that no decision has kept. */
export function privatePathsOf(findings: readonly Finding[]): string[] {
  return findings.filter((finding) => finding.category === 'private-file' && isOpen(finding)).map(({ path }) => path);
}

/** Whether a path is one of these, or lies in a folder or archive that is. */
export function isUnder(paths: ReadonlySet<string>, path: string): boolean {
  return paths.has(path) || [...path.matchAll(/!?\//g)].some(({ index }) => paths.has(path.slice(0, index)));
}
