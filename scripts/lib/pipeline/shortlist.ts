// A text report shows only the first values and a few places of each. In a large scan, drafting the rest would keep
// one thread busy while the other waits, and holding them would take memory for every place.
import { overlaps } from '../base/text.ts';
import { type Abridgement, type Finding, isOpen, urgencyOf } from '../triage/finding.ts';

/** More than the report has room for, unless its lines are very short. Urgent values are counted apart. */
const MOST_SHOWN = { mask: 30, review: 70 };
const MOST_PLACES = 30;

interface Tally extends Abridgement {
  held: number;
  /** The report opens with the place whose path comes first, which the walker need not have come to first. */
  first: Finding | undefined;
  hasStuckPlace: boolean;
  /** What lies only in private files is summed up apart, so one place outside them must be held. */
  hasPublicPlace: boolean;
}

export class Shortlist {
  readonly values = { mask: new Map<string, Tally>(), review: new Map<string, Tally>() };
  private readonly showsAll: boolean;
  private readonly shown = new Map<string, number>();
  /** A file's name is judged just before its text. */
  private lastPrivateFile: string | undefined;

  constructor(showsAll: boolean) {
    this.showsAll = showsAll;
  }

  /** Those of a document's findings whose replacement may be shown, or is part of one that may. */
  toDraft(findings: readonly Finding[]): Set<Finding> {
    const open = findings.filter(isOpen);
    const wanted = open.filter((finding) => this.isWanted(finding));
    const drafted = new Set(wanted);
    let next = 0;
    for (const finding of open) {
      while ((wanted[next]?.end ?? Number.POSITIVE_INFINITY) <= finding.start) next++;
      const outer = wanted[next];
      if (outer && finding.verdict === 'mask' && overlaps(outer, finding)) drafted.add(finding);
    }
    return drafted;
  }

  /** Whether the report needs an open finding, once it is drafted. If not, it is counted. */
  holds(finding: Finding): boolean {
    const tally = this.tallyOf(finding);
    const isStuck = finding.verdict === 'mask' && finding.replacement === null;
    const isTelling = tally.isShown && (tally.first === finding || (isStuck && !tally.hasStuckPlace));
    tally.hasStuckPlace ||= isStuck;
    if (finding.category === 'private-file' && finding.verdict === 'mask') this.lastPrivateFile = finding.path;
    const isFirstPublic = !tally.hasPublicPlace && finding.path !== this.lastPrivateFile;
    tally.hasPublicPlace ||= isFirstPublic;
    // Every credential is hidden by its value.
    if (this.showsAll || urgencyOf(finding) > 0) return true;
    const isHeld = isTelling || isFirstPublic || tally.held < (tally.isShown ? MOST_PLACES : 1);
    if (isHeld) tally.held++;
    else tally.unheld++;
    return isHeld;
  }

  private isWanted(finding: Finding): boolean {
    const tally = this.tallyOf(finding);
    tally.isShown ||= this.takesRoom(finding);
    if (!tally.isShown) return false;
    const isFirst = !tally.first || finding.path < tally.first.path;
    if (isFirst) tally.first = finding;
    return isFirst || (this.showsAll && finding.verdict === 'mask');
  }

  private takesRoom(finding: Finding): boolean {
    if (this.showsAll) return true;
    const urgency = urgencyOf(finding);
    if (finding.frozen && !urgency) return false;
    const verdict = finding.verdict as keyof typeof MOST_SHOWN;
    const count = this.shown.get(verdict + urgency) ?? 0;
    this.shown.set(verdict + urgency, count + 1);
    return count < MOST_SHOWN[verdict];
  }

  private tallyOf({ id, verdict }: Finding): Tally {
    const byId = this.values[verdict as keyof typeof MOST_SHOWN];
    const tally = byId.get(id) ?? {
      isShown: false,
      unheld: 0,
      held: 0,
      first: undefined,
      hasStuckPlace: false,
      hasPublicPlace: false,
    };
    byId.set(id, tally);
    return tally;
  }
}
