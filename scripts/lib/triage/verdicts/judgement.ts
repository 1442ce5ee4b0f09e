import type { Artifact, Ownership } from '../artifact.ts';
import type { Situated } from '../context.ts';
import type { Verdict } from '../finding.ts';

export interface Judgement {
  verdict: Verdict;
  reason: string;
}

/** One candidate, with what is known of its file. */
export interface Case {
  candidate: Situated;
  file: string;
  artifact: Artifact;
  ownership: Ownership;
}

export const mask = (reason: string): Judgement => ({ verdict: 'mask', reason });
export const review = (reason: string): Judgement => ({ verdict: 'review', reason });
export const keep = (reason: string): Judgement => ({ verdict: 'keep', reason });
