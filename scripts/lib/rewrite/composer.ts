// Drafts each finding's edits in its place, and composes those of one document into disjoint edits.
import { contains, groupBy, once, overlaps } from '../base/text.ts';
import type { Document } from '../source/document.ts';
import { hideCredentials } from '../triage/credentials.ts';
import type { Finding } from '../triage/finding.ts';
import { CHOSEN_LINES } from '../triage/literals.ts';
import { closedUp, draftChosen } from './chosen.ts';
import {
  applyEdits,
  byPosition,
  type Draft,
  decline,
  type Edit,
  editsTouching,
  escaped,
  type Site,
  setEdits,
} from './edit.ts';
import { inSentence, withArticle } from './grammar.ts';
import { betweenInterpolations } from './live-syntax.ts';
import { draftAddress, draftHomePath, draftMachinePath } from './locations.ts';
import { isBrand, wholeHost, withoutUnfitWording } from './named-hosts.ts';
import { draftName, needsStockName, ownerOf } from './names.ts';
import { relativePathAround } from './own-paths.ts';
import { asItIs, type Place, type Syntax, valuePlace, without } from './place.ts';
import { draftValue } from './placeholders.ts';
import { draftCredit, draftVendor, IN_USE, isFunctional } from './prose.ts';
import type { StandIns } from './stand-ins.ts';
import type { Survey } from './survey.ts';
import { languageOfFile, readSyntax, roughLanguage, sketchedLanguage } from './syntax.ts';

function draftFor(site: Site): Draft | Promise<Draft> {
  const { shape, chosen } = site.finding;
  const own = chosen === undefined ? undefined : draftChosen(site, chosen);
  if (own) return own;
  if (isBrand(site)) return draftName(site, 'project');
  const host = wholeHost(site);
  if (host) return draftAddress(host);
  switch (shape.kind) {
    case 'home-path':
      return draftHomePath(site, shape.head, shape.encoding);
    case 'machine-path':
      return draftMachinePath(site, shape.head);
    case 'name':
      return draftName(site, shape.of);
    case 'host':
    case 'url':
    case 'tenant-url':
    case 'git-remote':
      return draftAddress(site);
  }
  if (chosen !== undefined) return escaped(site, chosen);
  if (shape.kind === 'credit') return draftCredit(site, shape.clause);
  if (shape.kind === 'vendor') return draftVendor(site, shape.role);
  return shape.kind === 'cloud' && isFunctional(site) ? IN_USE : draftValue(site);
}

async function draftInSentence(site: Site): Promise<Draft> {
  const { chosen, shape, rule } = site.finding;
  const draft = await draftFor(inSentence(withoutUnfitWording(site)));
  const isWords = chosen === undefined ? shape.kind === 'name' : rule !== CHOSEN_LINES;
  return isWords ? withArticle(site, draft) : draft;
}

/** A clause swallows whatever is in it, and a service's name the cloud before it. Otherwise the outer one goes first. */
function precedence({ shape }: Finding): number {
  if (shape.kind === 'credit' || shape.kind === 'wording') return 0;
  return shape.kind === 'cloud' ? 2 : 1;
}

/** Of two findings on the same text, the one that says more about it decides. */
function tieBreak({ shape, chosen }: Finding): number {
  if (chosen !== undefined) return 0;
  return shape.kind === 'secret' ? 1 : shape.kind === 'name' ? 3 : 2;
}

const NAME_PLACE = valuePlace('name', without(/[/\\\0\r\n]/));
const LINK_PLACE = valuePlace('link', asItIs);
const SAME_IN_ANY_STRING = /^(?:host|url|tenant-url|git-remote|email|ip|mac|ticket|channel)$/;
/** How many findings back a sentence looks for an earlier mention. */
const LOOK_BACK = 24;

export class Composer {
  private readonly document: Document;
  private readonly all: Finding[];
  private readonly standIns: StandIns;
  private readonly survey: Survey;
  /** Which characters an accepted edit covers. */
  private readonly taken: () => Uint8Array;
  private readonly syntax: () => Promise<Syntax>;
  private readonly roughSyntax: () => Promise<Syntax>;
  private readonly drafts = new Map<Finding, Edit[]>();
  private readonly containers = new Map<Edit, NonNullable<Place['container']>>();

  constructor(document: Document, findings: readonly Finding[], standIns: StandIns, survey: Survey) {
    const { text, path, part } = document;
    this.document = document;
    this.all = findings.toSorted((a, b) => byPosition(a, b) || tieBreak(a) - tieBreak(b));
    this.standIns = standIns;
    this.survey = survey;
    this.taken = once(() => new Uint8Array(text.length));
    const language = languageOfFile(path, text);
    const fixed: Syntax = { placeAt: () => (part === 'name' ? NAME_PLACE : LINK_PLACE) };
    this.syntax = once(async () => (part === 'content' ? readSyntax(language, text, path) : fixed));
    const lexer = part === 'content' ? (survey.isSketch ? sketchedLanguage : roughLanguage)(language, text) : undefined;
    this.roughSyntax = lexer ? once(() => readSyntax(lexer, text)) : this.syntax;
  }

  async compose(rewritable: readonly Finding[]): Promise<void> {
    const wanted = new Set(rewritable);
    const queue = [...this.all.entries()].filter(([, finding]) => wanted.has(finding));
    queue.sort(
      ([, a], [, b]) => Number(a.verdict !== 'mask') - Number(b.verdict !== 'mask') || precedence(a) - precedence(b),
    );
    for (const [index, finding] of queue) {
      const isSwallowed = !this.taken().subarray(finding.start, finding.end).includes(0);
      const draft = isSwallowed ? [] : await this.draft(finding, index);
      if (typeof draft === 'string') decline(finding, draft);
      else this.drafts.set(finding, draft);
    }

    const masks = [...this.drafts].filter(([finding]) => finding.verdict === 'mask');
    const accepted = masks.flatMap(([, edits]) => edits).sort(byPosition);
    const hidden = hideCredentials(this.document.text, this.all);
    for (const [finding, own] of this.drafts) {
      const others = editsTouching(accepted, finding).filter((edit) => !own.some((mine) => overlaps(mine, edit)));
      const edits = [...own.filter((edit) => overlaps(edit, finding)), ...others].sort(byPosition);
      finding.replacement = applyEdits(hidden, edits, finding);
    }
    const requoted = this.requote(accepted);
    for (const [finding, edits] of masks)
      setEdits(
        finding,
        edits.map((edit) => requoted.get(edit) ?? edit),
      );
  }

  /** Parsing a program takes many times as long as scanning it, so it is done only where an edit depends on it. */
  private async syntaxFor({ verdict, chosen, shape, start, end }: Finding): Promise<Syntax> {
    const { isSketch } = this.survey;
    if (verdict === 'mask' && !isSketch && this.document.text.slice(start, end).includes('\n')) return this.syntax();
    if (verdict !== 'mask' || (chosen === undefined && shape.kind === 'name')) return this.roughSyntax();
    if (chosen !== undefined || !(isSketch || SAME_IN_ANY_STRING.test(shape.kind))) return this.syntax();
    const rough = await this.roughSyntax();
    const [first, last] = [await rough.placeAt(start), await rough.placeAt(end - 1)];
    return first.kind !== 'code' && first.name === last.name ? rough : this.syntax();
  }

  private siteOf(finding: Finding, index: number, place: Place): Site {
    const nested: Finding[] = [];
    for (let next = index + 1; (this.all[next]?.start ?? finding.end) < finding.end; next++)
      nested.push(this.all[next] as Finding);
    return {
      document: this.document,
      finding,
      text: this.document.text.slice(finding.start, finding.end),
      place,
      nested,
      earlier: this.all.slice(Math.max(0, index - LOOK_BACK), index),
      standIns: this.standIns.picker(finding.verdict === 'mask'),
      survey: this.survey,
      isSpeltOutElsewhere: async () => (await this.speltOut()).has(ownerOf(finding)),
    };
  }

  /** Of the masked names that no rewording takes away, those that a sentence has in a compound, heading or label. */
  private readonly speltOut = once(async () => {
    const names = new Set<string>();
    const syntax = await this.roughSyntax();
    const reworded = new Uint8Array(this.document.text.length);
    for (const { chosen, start, end } of this.all) if (chosen !== undefined) reworded.fill(1, start, end);
    for (const [index, finding] of this.all.entries()) {
      const { shape, verdict, start } = finding;
      if (shape.kind !== 'name' || verdict !== 'mask' || reworded[start] || names.has(ownerOf(finding))) continue;
      if (needsStockName(this.siteOf(finding, index, await syntax.placeAt(start)))) names.add(ownerOf(finding));
    }
    return names;
  });

  private async draft(finding: Finding, index: number): Promise<Draft> {
    const syntax = await this.syntaxFor(finding);
    const inner = finding.chosen === undefined ? finding : betweenInterpolations(this.document.text, finding);
    const place = await syntax.placeAt(inner.start);
    const isMask = finding.verdict === 'mask';
    const site = this.siteOf(finding, index, place);
    const draft = (await relativePathAround(site, syntax)) ?? (await draftInSentence(site));
    if (typeof draft === 'string') return draft;

    for (const edit of draft) {
      // Sentences and clauses may hold markup of their own, such as a link or a code span.
      if (!contains(finding, edit) || (place.kind === 'prose' && (place.isMarkdown || precedence(finding) === 0)))
        continue;
      if (finding.rule === CHOSEN_LINES) continue;
      if (!/["'`<>{}]|\*\//.test(this.document.text.slice(edit.start, edit.end))) continue;
      const { start, end } = finding.chosen === undefined ? edit : betweenInterpolations(this.document.text, edit);
      if ((await syntax.placeAt(end - 1)).name !== (await syntax.placeAt(start)).name) {
        if (finding.chosen === undefined)
          return 'it runs across a quote or comment: write its replacement with triage --mask ID --with TEXT';
        // The user's wording holds the quotes too. Whether the file still parses is checked afterwards.
        edit.text = finding.chosen;
        edit.isEscaped = false;
      }
    }
    if (!isMask) return draft;
    const free = closedUp(site, draft).filter((edit) => !this.taken().subarray(edit.start, edit.end).includes(1));
    if (!free.some((edit) => overlaps(edit, finding))) return 'it overlaps another edit: run replace again';
    for (const edit of free) {
      this.taken().fill(1, edit.start, edit.end);
      if (place.container && contains(place.container, edit)) this.containers.set(edit, place.container);
    }
    return free;
  }

  /** Where an unquoted value now needs quotes, its edits become one that covers it whole. */
  private requote(accepted: readonly Edit[]): Map<Edit, Edit> {
    const merged = new Map<Edit, Edit>();
    for (const [container] of groupBy(this.containers.values(), ({ start }) => start).values()) {
      if (!container) continue;
      const edits = editsTouching(accepted, container);
      const value = applyEdits(this.document.text, edits, container);
      const text = container.settle(value);
      if (text === value || !edits.every((edit) => contains(container, edit))) continue;
      const { start, end } = container;
      const isEscaped = edits.some((edit) => edit.isEscaped);
      const whole = { start, end, text, isEscaped, fill: edits.find((edit) => edit.fill)?.fill };
      for (const edit of edits) merged.set(edit, whole);
    }
    return merged;
  }
}
