import type { Document } from '../source/document.ts';
import { type Finding, isOpen } from '../triage/finding.ts';

export interface Proposer {
  /** Notes the names in use, so that no replacement collides with one. */
  observe(document: Document): void;
  /** Fills in each open finding's `replacement`, or extends its `reason` with what to do. */
  propose(document: Document, findings: Finding[]): Promise<void>;
}

export async function createProposer(_root: string | null): Promise<Proposer> {
  return {
    observe: () => {},
    async propose(document, findings) {
      for (const finding of findings.filter(isOpen)) {
        if (finding.shape.kind !== 'home-path' || finding.frozen || !document.editable) continue;
        finding.replacement = `~${document.text.slice(finding.start + finding.shape.head, finding.end)}`;
      }
    },
  };
}
