// The names of branches and tags, which are published with the commits that they point at.
import type { Document, Source } from './document.ts';

interface Kind {
  prefix: RegExp;
  /** What a finding is reported under. */
  path: string;
  advice: string;
}

const KINDS: Kind[] = [
  { prefix: /^refs\/heads\//, path: '(branch name)', advice: 'rename the branch with git branch --move' },
  // An annotated tag holds the name that it was made with, whatever it is pushed as.
  { prefix: /^refs\/tags\//, path: '(tag name)', advice: 'delete the tag, and make it again under another name' },
  {
    // What a remote is called stays in this clone.
    prefix: /^refs\/remotes\/[^/]+\//,
    path: '(remote branch name)',
    advice: 'rename or delete the branch on the remote, then run git fetch --prune',
  },
];
const OTHER: Kind = { prefix: /^refs\//, path: '(ref name)', advice: 'give the ref another name' };

/** What to do about a finding under this path, which no edit to a file reaches. */
export const refAdvice = (path: string): string => (KINDS.find((kind) => kind.path === path) ?? OTHER).advice;

/** Takes a full name, such as `refs/heads/main`. */
export function refDocument(ref: string): Document {
  const { prefix, path } = KINDS.find((kind) => kind.prefix.test(ref)) ?? OTHER;
  const name = ref.replace(prefix, '');
  return { type: 'document', path, part: 'ref', field: name, text: name, editable: false };
}

/** The names of `refs`, then the items. Each name comes once, and none that is `published` already. */
export async function* withRefNames(
  refs: readonly string[],
  items: Source['items'],
  published: Iterable<string> = [],
): Source['items'] {
  const keyOf = ({ path, text }: Document): string => `${path} ${text}`;
  const seen = new Set(Array.from(published, (ref) => keyOf(refDocument(ref))));
  for (const group of [refs.map(refDocument), items]) {
    for await (const item of group) {
      if (item.type === 'document' && item.part === 'ref') {
        if (seen.has(keyOf(item))) continue;
        seen.add(keyOf(item));
      }
      yield item;
    }
  }
}
