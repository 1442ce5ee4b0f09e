// Names, ids, addresses and numbers. A real one and a sample look alike, so the signs of ownership decide.

import { isBasicWord, isEverydayWord, isPublicName } from '../../detect/lexicon.ts';
import { isProductName } from '../../detect/wordlists.ts';
import { partsOf } from '../../detect/words.ts';
import { GUESSES } from '../../identity/guesses.ts';
import { meaningOf } from '../meaning.ts';
import { isSampleFile } from '../provenance.ts';
import { type Case, type Judgement, keep, mask, review } from './judgement.ts';

/** Kinds for which a likely match is sure once it is known to belong to a real environment. */
const SURE_WHEN_OWNED = /^(?:id|ticket|channel|bucket|tenant-url|ip|host|url|email|host-alias|machine-path|home-path)$/;
/** Kinds that are worth a look even where nothing says whose the file is. */
const TELLING_ALONE = /^(?:ip|host|host-alias|bucket|home-path|machine-path|git-remote|email)$/;
/** Only a reader can settle these, whatever stands around them. */
const FOR_A_READER = /^(?:source-author|concept-author|phone|personal-id|personal-note|private-file)$/;

const isSample = ({ candidate: { context }, ownership }: Case): boolean =>
  ownership === 'generic' || (context === 'example' && ownership !== 'owned');

function judgeLikely(one: Case): Judgement {
  const { candidate, file, artifact, ownership } = one;
  const { context, reason, shape, category, flags, rule } = candidate;
  if (FOR_A_READER.test(category) || rule === 'learned-name' || rule === 'own-prefix') return review(reason);
  const isOurs = context === 'ours';
  const isSpecific = flags?.has('specific');
  // People put their real colleagues into their examples.
  const mayBeColleague = category === 'person' && isSpecific && ownership === 'unknown';
  const mayBeTenant = category === 'vendor-url' && !artifact.teaches;
  const isAmongSamples = isSample(one) && (context === 'example' || artifact.isLesson(file));
  if (isAmongSamples && !isOurs && !mayBeTenant && !mayBeColleague)
    return keep('stands among samples, with no sign of an owner');
  const isSureKind = SURE_WHEN_OWNED.test(shape.kind);
  // "Our" also stands before the public addresses that a manual gives its readers.
  const isClaimed = ownership === 'unknown' && isOurs && isSureKind && category !== 'internal-host';
  const isReal = ownership === 'owned' ? isSureKind || isSpecific : isClaimed;
  return isReal && !isSampleFile(file) && !flags?.has('public-front') ? mask(reason) : review(reason);
}

/**
 * A host on the domain of a well-known brand that the skill is about. An unknown subject may be the author's own
 * product, and a host of it the only sign.
 */
function isSubjectsHost({ candidate: { rule, owner = '', context }, file, artifact }: Case): boolean {
  if (rule !== 'host' || context === 'ours') return false;
  const name = owner.replace(/\..*/, '');
  const cuts = Array.from(name.slice(3), (_, at) => at + 4);
  return cuts.some((at) => {
    const brand = name.slice(0, at);
    const isBrand = (isPublicName(brand) || isProductName(brand)) && (at === name.length || !isEverydayWord(brand));
    return isBrand && artifact.isSubject(file, `${brand} ${name.slice(at)}`);
  });
}

/** A project that is named for what the skill does, as `note-sorter` is for one that sorts notes. */
function isNamedForItsJob({ candidate: { shape, category, value, rule }, file, artifact }: Case): boolean {
  if (category !== 'org-name' || shape.kind !== 'name' || !rule.endsWith('-path')) return false;
  const [thing = '', doer = '', ...rest] = partsOf(value);
  if (rest.length || !isBasicWord(thing) || !/.{3}[eo]r$/.test(doer)) return false;
  const isStated = (stem: string): boolean =>
    ['', 's', 'e', 'es'].some((ending) => artifact.isSubject(file, stem + ending));
  return isStated(thing) && isStated(doer.slice(0, -2));
}

function judgeAmbiguous(one: Case): Judgement | undefined {
  const { candidate, file, ownership } = one;
  const { context, reason, shape, category, flags, place } = candidate;
  const isOwned = ownership === 'owned';
  const isScale = category === 'scale';
  const mayBeColleague = category === 'person' && flags?.has('full-name') && ownership !== 'generic';
  if (mayBeColleague && !isSampleFile(file)) return review(reason);
  const isJustCode = place === 'code' && (category === 'person' || (isScale && context !== 'ours'));
  if (isJustCode || isSampleFile(file)) return undefined;
  if (flags?.has('faint')) {
    if (!isOwned || context === 'example') return undefined;
    return isSubjectsHost(one) ? keep("a host on the domain of the artifact's subject") : review(reason);
  }
  if (isScale && isOwned && context === 'ours' && !flags?.has('small'))
    return mask('the real size of a fleet or business');
  if (context === 'ours' && (!isSample(one) || category === 'network-address')) return review(reason);
  if (isSample(one))
    return TELLING_ALONE.test(shape.kind) ? keep('a sample value, with no sign of an owner') : undefined;
  if (isOwned) {
    if (context === 'example') return isScale ? undefined : review(reason);
    const isOwnAddress = flags?.has('private') && !flags.has('typical');
    return flags?.has('specific') || isOwnAddress ? mask(reason) : review(reason);
  }
  if (flags?.has('typical')) return keep('a typical sample value, with no sign of an owner');
  const isTelling =
    TELLING_ALONE.test(shape.kind) ||
    flags?.has('telling') ||
    flags?.has('specific') ||
    (context === 'stated' && category !== 'person');
  return isTelling ? review(reason) : undefined;
}

export function judgeValue(one: Case): Judgement | undefined {
  const { candidate, file, artifact, ownership } = one;
  const { certainty, context, reason, shape, category, rule, value, flags } = candidate;
  if (certainty === 'harmless') return keep(reason);
  if (certainty === 'sure') {
    // In generic material, a link to the author's other work is meant for its readers.
    const isForReaders = category === 'git-ref' && shape.kind === 'tenant-url' && ownership === 'generic';
    if (isForReaders) return review(reason);
    // Tests borrow public addresses, and may depend on one being public, which its stand-in is not.
    const mayBeBorrowed = shape.kind === 'ip' && isSampleFile(file);
    if (!mayBeBorrowed) return mask(reason);
    const meaning = meaningOf(candidate);
    const elsewhere = meaning && artifact.masked.get(meaning);
    return elsewhere ? mask(elsewhere) : review(`${reason}, in a test, which may only have borrowed it`);
  }
  if (rule === GUESSES.sibling && artifact.hasFolder(value)) return undefined;
  if (category === 'secret') return review(reason);
  if (isNamedForItsJob(one)) return keep("a plain name for the skill's own job");
  if (context === 'reference') return keep('an entry in a list of references');
  const isIdleHint =
    rule === 'hinted-name' &&
    (ownership === 'generic' || (ownership === 'unknown' && artifact.isSubjectAnywhere(value)));
  if (isIdleHint) return undefined;
  if (context === 'listed' && !flags?.has('private') && (artifact.isInSkill(file) || flags?.has('range')))
    return keep('one of a list of published addresses');
  return certainty === 'likely' ? judgeLikely(one) : judgeAmbiguous(one);
}
