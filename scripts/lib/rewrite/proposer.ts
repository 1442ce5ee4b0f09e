// Decides what each open finding becomes.

import type { Document } from '../source/document.ts';
import { refAdvice } from '../source/ref-names.ts';
import { type Finding, isOpen } from '../triage/finding.ts';
import { decline } from './edit.ts';
import { maskedVendorTest, type Named } from './masked-vendors.ts';
import { StandIns } from './stand-ins.ts';
import { Survey } from './survey.ts';

export interface Proposer {
  /** Notes the names in use, so that no replacement collides with one. */
  observe(document: Document): void;
  /** Notes what the user masked, so that no replacement lists it. */
  avoid?(named: Named): void;
  /** Whether so much was observed that the replacements are estimates. */
  isSketch(): boolean;
  /** Fills in the `replacement` of each open finding, or of `only` these, or extends its `reason` with what to do. */
  propose(document: Document, findings: Finding[], only?: ReadonlySet<Finding>): Promise<void>;
}

/**
 * A scan only shows replacements. In a large artifact it does not look for the stand-ins in use, and parses
 * no program for the sake of a value inside a string.
 */
const OBSERVED_BY_A_SCAN = 2_000_000;

/** Null would say that no rewrite is safe. */
const UNDRAFTED = '…';

/** The passes of a rewrite hand in the stand-ins that they share, so that equal values get equal replacements. */
export async function createProposer(root: string | null, shared?: StandIns): Promise<Proposer> {
  const standIns = shared ?? new StandIns(root);
  const survey = new Survey(root);
  let observed = 0;
  // Most scans have nothing to replace, so the search waits.
  const unsearched: string[] = [];
  const search = (): void => {
    for (const text of unsearched.splice(0)) standIns.observe(text);
  };
  return {
    observe(document) {
      survey.observe(document);
      survey.isSketch = !shared && observed > OBSERVED_BY_A_SCAN;
      if (survey.isSketch) unsearched.length = 0;
      if (!document.editable || survey.isSketch) return;
      observed += document.text.length;
      if (shared) standIns.observe(document.text);
      else unsearched.push(document.text);
    },
    avoid(named) {
      survey.isMaskedVendor = maskedVendorTest(named);
    },
    isSketch: () => survey.isSketch,
    async propose(document, findings, only) {
      const rewritable: Finding[] = [];
      for (const finding of findings.filter(isOpen)) {
        const advice = adviceWithoutEdit(document, finding);
        if (advice) decline(finding, advice);
        else if (document.part === 'metadata') finding.replacement = '';
        else if (!only || only.has(finding)) rewritable.push(finding);
        else finding.replacement = UNDRAFTED;
      }
      if (rewritable.length === 0) return;
      search();
      const { Composer } = await import('./composer.ts');
      await new Composer(document, findings, standIns, survey).compose(rewritable);
    },
  };
}

function adviceWithoutEdit(document: Document, finding: Finding): string | undefined {
  if (finding.shape.kind === 'private-file') return 'leave it out of what you share, as replace --out does';
  if (finding.frozen) return `not edited: ${finding.frozen}`;
  if (document.editable) {
    const needsWords = finding.shape.kind === 'wording' && finding.chosen === undefined && document.part !== 'metadata';
    return needsWords ? 'write the new wording with triage --mask ID --with TEXT' : undefined;
  }
  if (document.part === 'ref') return refAdvice(document.path);
  if (document.commit || document.part === 'message' || document.part === 'author')
    return 'history is not rewritten: publish a fresh copy';
  if (document.path.includes('!/')) return 'unpack the archive, clean its files and pack it again, or leave it out';
  if (document.part === 'strings') return 'a binary is never edited: delete it, or build it again from clean sources';
  return document.part === 'content' || document.part === 'name' || document.part === 'link'
    ? 'change it in the working tree, with replace'
    : 'remove it in the program that made the file, or leave the file out';
}
