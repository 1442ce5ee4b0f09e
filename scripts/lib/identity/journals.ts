// A journal or a change log names commits by the hundred, and a review of each would bury the others.
import type { Candidate } from '../detect/rule.ts';

const MOST_COMMITS_APART = 20;

const isCommit = ({ rule, value }: Candidate): boolean => rule === 'git-reference' && /^[\da-f]{7,40}$/.test(value);

/** Makes one decision of a file's commits, where they are many. Each still gets a stand-in of its own. */
export function withCommitsJoined(candidates: Candidate[], path: string): Candidate[] {
  if (candidates.length <= MOST_COMMITS_APART) return candidates;
  if (new Set(candidates.filter(isCommit).map(({ value }) => value)).size <= MOST_COMMITS_APART) return candidates;
  return candidates.map((one) => (isCommit(one) ? { ...one, value: `commits in ${path}` } : one));
}
