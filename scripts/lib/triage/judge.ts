// From a candidate, its context and what is known of the artifact, to a verdict and its reason.
import { isProseFile } from '../detect/words.ts';
import { FOR_ONE_PLACE, NAMED } from '../identity/occurrences.ts';
import { type Artifact, isLockfileOrGenerated, isTestFile, type Ownership } from './artifact.ts';
import type { Situated } from './context.ts';
import type { Verdict } from './finding.ts';

export interface Judgement {
  verdict: Verdict;
  reason: string;
}

const mask = (reason: string): Judgement => ({ verdict: 'mask', reason });
const review = (reason: string): Judgement => ({ verdict: 'review', reason });
const keep = (reason: string): Judgement => ({ verdict: 'keep', reason });

interface Case {
  candidate: Situated;
  file: string;
  artifact: Artifact;
  ownership: Ownership;
}

const KEPT_MENTIONS: Partial<Record<Situated['context'], string>> = {
  listed: 'one option in an inclusive list',
  example: 'an illustrative example',
  trigger: 'a trigger phrase',
  called: 'the code calls it',
  reference: 'an entry in a list of references',
};

/** The four contexts: a list, an example and the subject stay; a claim about the author's stack does not. */
function judgeProduct({ candidate, file, artifact, ownership }: Case): Judgement | undefined {
  const { context, flags, value, owner: cloud, place, shape } = candidate;
  const isClaim = context === 'asserted' || context === 'ours';
  const isDoubtful = candidate.opensSentence ? !isClaim || place === 'heading' : context === 'called';
  if (flags?.has('word') && isDoubtful && !artifact.isClaimed(value)) return undefined;
  // A private runbook names the services that its system runs on, even in its title, and is not about them.
  const isOwnService =
    ownership === 'owned' &&
    shape.kind === 'vendor' &&
    cloud !== undefined &&
    !artifact.isSubject(file, cloud) &&
    !file.toLowerCase().includes(value.toLowerCase());
  if (
    isOwnService &&
    place !== 'code' &&
    place !== 'name' &&
    (/^(?:plain|stated)$/.test(context) || (context === 'listed' && candidate.alike < 2))
  ) {
    return review("a cloud service, in a file that describes the author's environment");
  }
  const kept = KEPT_MENTIONS[context];
  if (kept) return keep(kept);
  if (artifact.isSubject(file, value)) return keep("the artifact's subject");
  if (flags?.has('common')) return keep('so widely used that it says nothing about the author');
  const isCalled = artifact.isCalled(file, value);
  const isOfSubject = cloud !== undefined && artifact.isSubject(file, cloud);
  if (isClaim && isCalled && artifact.isInSkill(file)) return keep('the code calls it');
  if (context === 'asserted' && !isCalled && !isOfSubject && ownership !== 'generic')
    return mask("stated as the author's stack");
  if (context === 'ours' && ownership === 'owned' && !isCalled && !isOfSubject && !flags?.size && place !== 'code')
    return mask("part of the author's stack");
  if (isClaim && !isOfSubject) return review("spoken of as part of the author's stack");
  if (isOfSubject) return keep("a service of the artifact's subject");
  if (artifact.isClaimed(value) && place !== 'name' && !isCalled)
    return review("stated elsewhere as the author's stack");
  if (context === 'stated' && ownership !== 'generic' && !(isCalled && artifact.isInSkill(file)))
    return review("stated as a part of some real system, perhaps the author's");
  if (isCalled && (ownership !== 'owned' || artifact.isInSkill(file))) return keep('the code calls it');
  if (artifact.isInTitle(file, value) && (ownership !== 'owned' || /(?:skills?|commands|agents)\//.test(file)))
    return keep("the page's subject");
  const isTelling =
    ownership === 'owned' &&
    !flags?.has('tool') &&
    place !== 'name' &&
    (place !== 'code' || isProseFile(file)) &&
    !(flags?.has('word') && place === 'comment');
  return isTelling
    ? review("named in a file that describes the author's environment")
    : keep("mentioned, with no sign that it is the author's");
}

function judgeRegion({ candidate, file, artifact, ownership }: Case): Judgement {
  const { context, flags, value } = candidate;
  const isBestKnown = flags?.has('best-known');
  if (context === 'ours' && ownership !== 'generic') return mask("the author's region");
  if (artifact.isClaimed(value))
    return context === 'listed' || ownership === 'generic'
      ? review("the author's region, going by other lines")
      : mask("the author's region, going by other lines");
  if (context === 'listed' && (ownership !== 'owned' || candidate.alike > 3))
    return keep('one region in a list of them');
  if (context === 'lesson')
    return isBestKnown || ownership === 'generic'
      ? keep('a well-known region in a lesson')
      : review("a lesson needs only the best-known region, and this may be the author's");
  if (ownership === 'owned')
    return context === 'example' || context === 'listed' || !artifact.isPlainlyOwned(file)
      ? review("a region in a file that describes the author's environment")
      : mask("a region in a file that describes the author's environment");
  if (ownership === 'generic' || context === 'example' || (isBestKnown && context !== 'stated'))
    return keep('a sample region, with no sign of an owner');
  return review("may be the author's region");
}

/** A name that the owner also publishes a product under. */
function judgeOwnProduct({ candidate, file, artifact, ownership }: Case): Judgement {
  const name = (candidate.owner ?? candidate.value).replace(/s$/, '');
  const isSubject = artifact.isSubjectAnywhere(name) || artifact.isSubjectAnywhere(`${name}s`);
  if (artifact.isInSkill(file) ? artifact.isSubject(file, name) : isSubject && ownership !== 'owned') {
    return keep("the publisher's own product, which is the artifact's subject");
  }
  const isPublic = ownership === 'generic' || (isSubject && ownership !== 'owned');
  return isPublic ? keep("the publisher's own product, with no sign of anything private") : review(candidate.reason);
}

/** Kinds for which a likely match is sure once the file is known to describe a real environment. */
const SURE_WHEN_OWNED = /^(?:id|ticket|channel|bucket|tenant-url|ip|host|url|email|host-alias|machine-path|home-path)$/;
/** Kinds that are worth a look even where nothing says whose the file is. */
const TELLING_ALONE = /^(?:ip|host|host-alias|bucket|home-path|machine-path|git-remote|email)$/;

function judgeValue({ candidate, file, artifact, ownership }: Case): Judgement | undefined {
  const { certainty, context, reason, shape, category, flags, place } = candidate;
  if (certainty === 'harmless') return keep(reason);
  // In generic material, a link to the author's other work is meant for its readers.
  if (certainty === 'sure')
    return category === 'git-ref' && shape.kind === 'tenant-url' && ownership === 'generic'
      ? review(reason)
      : mask(reason);
  if (category === 'secret') return review(reason);
  if (context === 'reference') return keep(KEPT_MENTIONS.reference as string);
  if (
    candidate.rule === 'hinted-name' &&
    ownership !== 'owned' &&
    (ownership === 'generic' || artifact.isSubjectAnywhere(candidate.value))
  )
    return undefined;
  if (context === 'listed' && !reason.includes('private') && (artifact.isInSkill(file) || reason.endsWith('range')))
    return keep('one of a list of published addresses');
  const isTest = isTestFile(file);
  const isSample = ownership === 'generic' || (context === 'example' && ownership !== 'owned');
  if (certainty === 'likely') {
    const isPersonal =
      /^(?:source-author|concept-author|phone|personal-id|personal-note)$/.test(category) ||
      candidate.rule === 'learned-name';
    if (isPersonal || (context === 'ours' && ownership !== 'owned')) return review(reason);
    const isSurelySample = isSample && (context === 'example' || artifact.isLesson(file));
    if (isSurelySample && (category !== 'vendor-url' || artifact.teaches))
      return keep('stands among samples, with no sign of an owner');
    return ownership === 'owned' &&
      !isTest &&
      (SURE_WHEN_OWNED.test(shape.kind) || flags?.has('specific')) &&
      !flags?.has('public-front')
      ? mask(reason)
      : review(reason);
  }
  if (isTest || (place === 'code' && (category === 'person' || (category === 'scale' && context !== 'ours'))))
    return undefined;
  if (flags?.has('faint')) return ownership === 'owned' && context !== 'example' ? review(reason) : undefined;
  if (category === 'scale' && ownership === 'owned' && (context === 'ours' || context === 'stated'))
    return mask('the real size of a fleet or business');
  if (context === 'ours' && !(isSample && category !== 'network-address')) return review(reason);
  if (isSample) return TELLING_ALONE.test(shape.kind) ? keep('a sample value, with no sign of an owner') : undefined;
  if (
    ownership === 'owned' &&
    context !== 'example' &&
    (flags?.has('specific') || (shape.kind === 'ip' && !flags && reason.includes('private')))
  )
    return mask(reason);
  if (ownership === 'owned')
    return category === 'scale' && (place === 'code' || context === 'example') ? undefined : review(reason);
  if (flags?.has('typical')) return keep('a typical sample value, with no sign of an owner');
  const isTelling = TELLING_ALONE.test(shape.kind) || (context === 'stated' && category !== 'person');
  return isTelling ? review(reason) : undefined;
}

/** Kinds whose text means one thing everywhere. Masked in one file only, it would still leak, and no longer agree. */
const ONE_MEANING = /^(?:name|id|bucket|channel|ticket|host-alias|ip|email|machine-path)$/;
const meaningOf = ({ shape, category, value }: Situated): string | undefined =>
  ONE_MEANING.test(shape.kind) ? `${category} ${value.toLowerCase()}` : undefined;

/** Notes what is masked, so that `judge` masks it in the other files too. Call it for every file first. */
export function noteMasks(candidates: readonly Situated[], file: string, artifact: Artifact): void {
  for (const candidate of candidates) {
    const meaning = meaningOf(candidate);
    const judgement = meaning && !artifact.masked.has(meaning) ? judge(candidate, file, artifact) : undefined;
    if (meaning && judgement?.verdict === 'mask') artifact.masked.set(meaning, judgement.reason);
  }
}

/** Undefined means that it is not worth listing, even as kept. */
export function judge(candidate: Situated, file: string, artifact: Artifact): Judgement | undefined {
  const { context, category, shape, flags, certainty } = candidate;
  const isProduct = shape.kind === 'vendor' || shape.kind === 'cloud';
  if (context === 'licence')
    return isProduct && flags !== NAMED ? undefined : keep('a licence or copyright notice, which stays unless you ask');
  if (context === 'git-written' && !artifact.hasAuthors)
    return keep('written by git, like the name of the commit’s author');
  if (flags === NAMED) return mask(candidate.reason);
  if (flags === FOR_ONE_PLACE) return keep(candidate.reason);
  if (isLockfileOrGenerated(file) && category !== 'secret') {
    if (certainty !== 'sure') return undefined;
    if (category === 'email' && !flags?.has('own')) return keep("an author of somebody else's package");
  }
  const elsewhere = certainty === 'sure' ? undefined : artifact.masked.get(meaningOf(candidate) ?? '');
  if (elsewhere && certainty !== 'harmless') return mask(elsewhere);
  const one: Case = { candidate, file, artifact, ownership: artifact.ownershipOf(file) };
  if (isProduct) return judgeProduct(one);
  if (shape.kind === 'region') return judgeRegion(one);
  if (flags?.has('product')) return judgeOwnProduct(one);
  if (flags?.has('own-repository'))
    return review("this repository's own address; keep it if it will be published there");
  return judgeValue(one);
}
