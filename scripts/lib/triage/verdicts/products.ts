// The four contexts: a list, an example and the subject stay; a claim about the author's stack does not.
import { isProseFile } from '../../detect/words.ts';
import type { Context } from '../context.ts';
import { type Case, type Judgement, keep, mask, review } from './judgement.ts';

const KEPT_MENTIONS: Partial<Record<Context, string>> = {
  listed: 'one option in an inclusive list',
  example: 'an illustrative example',
  trigger: 'a trigger phrase',
  called: 'the code calls it',
  datum: 'a value in code, which may depend on it',
  reference: 'an entry in a list of references',
};

const isQualified = (flags: ReadonlySet<string> = new Set()): boolean => flags.size > Number(flags.has('maker'));

const isClaim = (context: Context): boolean => context === 'asserted' || context === 'ours';

/** A name that is also a plain word, where neither its capital nor its context shows that the product is meant. */
function isJustAWord({ candidate, artifact }: Case): boolean {
  const { context, flags, value, place, opensSentence } = candidate;
  if (!flags?.has('word') || artifact.isClaimed(value)) return false;
  return opensSentence ? !isClaim(context) || place === 'heading' : context === 'called' || context === 'datum';
}

/** How the clouds open and end their services' full names. */
const SERVICE_NAME =
  /^(?:azure|amazon|elastic|oracle|firebase|cloud)\b|\b(?:services?|balancer|registry|manager|kit|kafka)$/i;

/** Initials that the artifact spells out as something else, in a skill that names nothing else of their cloud. */
function standsForOther({ candidate: { flags, value, owner: cloud }, file, artifact }: Case): boolean {
  if (cloud === undefined || !flags?.has('word') || artifact.namesCloud(file, cloud)) return false;
  const phrases = artifact.expansionsOf(value);
  return phrases.length > 0 && !phrases.some((phrase) => SERVICE_NAME.test(phrase));
}

/** A private runbook names the services that its system runs on, even in its title, and is not about them. */
function isOwnService({ candidate, file, artifact, ownership }: Case): boolean {
  const { context, value, owner: cloud, place, shape, alike } = candidate;
  if (ownership !== 'owned' || shape.kind !== 'vendor' || cloud === undefined) return false;
  if (place === 'code' || place === 'name') return false;
  const isMention = context === 'plain' || context === 'stated' || (context === 'listed' && alike < 2);
  return isMention && !artifact.isSubject(file, cloud) && !file.toLowerCase().includes(value.toLowerCase());
}

function judgeClaim({ candidate: { context, flags, value, place }, file, artifact, ownership }: Case): Judgement {
  const isCalled = artifact.isCalled(file, value);
  if (isCalled && artifact.isInSkill(file)) return keep('the code calls it');
  if (!isCalled && context === 'asserted' && ownership !== 'generic') return mask("stated as the author's stack");
  const isPlainlyOurs = context === 'ours' && ownership === 'owned' && !isQualified(flags) && place !== 'code';
  if (!isCalled && isPlainlyOurs) return mask("part of the author's stack");
  return review("spoken of as part of the author's stack");
}

function judgeMention({ candidate, file, artifact, ownership }: Case): Judgement {
  const { context, flags, value, place, shape } = candidate;
  const isCalled = artifact.isCalled(file, value);
  const isCalledBySkill = isCalled && artifact.isInSkill(file);
  const isOwned = ownership === 'owned';
  if (artifact.isClaimed(value) && place !== 'name' && !isCalled)
    return review("stated elsewhere as the author's stack");
  if (context === 'stated' && ownership !== 'generic' && !isCalledBySkill)
    return review("stated as a part of some real system, perhaps the author's");
  if (isCalledBySkill || (isCalled && !isOwned)) return keep('the code calls it');
  // A page on how to do something in a cloud cannot be told without that cloud's name.
  if (
    artifact.isInTitle(file, value) &&
    (!isOwned || shape.kind === 'cloud' || /(?:skills?|commands|agents)\//.test(file))
  )
    return keep("the page's subject");
  const isInText = place !== 'name' && (place !== 'code' || isProseFile(file));
  const mayBeJustAWord = flags?.has('word') && place === 'comment';
  return isOwned && isInText && !flags?.has('tool') && !mayBeJustAWord
    ? review("named in a file that describes the author's environment")
    : keep("mentioned, with no sign that it is the author's");
}

export function judgeProduct(one: Case): Judgement | undefined {
  const { candidate, file, artifact } = one;
  const { context, flags, value, owner: cloud } = candidate;
  if (isJustAWord(one) || standsForOther(one)) return undefined;
  if (isOwnService(one)) return review("a cloud service, in a file that describes the author's environment");
  const kept = KEPT_MENTIONS[context];
  if (kept) return keep(kept);
  if (artifact.isSubject(file, value)) {
    return context === 'asserted' && !artifact.isChiefSubject(file, value)
      ? review("the description only offers it, and this line states it as the author's stack")
      : keep("the artifact's subject");
  }
  if (flags?.has('common')) return keep('so widely used that it says nothing about the author');
  if (cloud !== undefined && artifact.isSubject(file, cloud)) return keep("a service of the artifact's subject");
  if (artifact.isAboutServiceOf(file, value)) return keep("the cloud of the artifact's subject");
  return isClaim(context) ? judgeClaim(one) : judgeMention(one);
}

/** A name that the owner also publishes a product under. */
export function judgeOwnProduct({ candidate, file, artifact, ownership }: Case): Judgement {
  const name = (candidate.owner ?? candidate.value).replace(/s$/, '');
  const isPublicSubject =
    ownership !== 'owned' && (artifact.isSubjectAnywhere(name) || artifact.isSubjectAnywhere(`${name}s`));
  // A hint in the text may as well name a supplier.
  const what = candidate.rule === 'hinted-name' ? 'a public product' : "the publisher's own product";
  if (artifact.isInSkill(file) ? artifact.isSubject(file, name) : isPublicSubject)
    return keep(`${what}, which is the artifact's subject`);
  return ownership === 'generic' || isPublicSubject
    ? keep(`${what}, with no sign of anything private`)
    : review(candidate.reason);
}
