// A host that the user named may be a domain, or a label of one. All of that host becomes a reserved one.
import { isPrivateHost, isReservedHost } from '../detect/domains.ts';
import type { Site } from './edit.ts';
import { narrowed } from './names.ts';
import { textAfter, textBefore } from './place.ts';
import { isGlued } from './placeholders.ts';
import { isAmongWords } from './prose.ts';

const DOMAIN = /^[a-z\d-]+(?:\.[a-z\d-]+)+$/i;
/** A variable or an escape is no label. */
const LABELS_BEFORE = /(?<![\w$%\\-])(?:[a-z\d][a-z\d-]*\.)+$/i;
/** Endings that a stranger can register under, and that no file or property has. */
const REST_OF_DOMAIN = /^(?:\.[a-z\d-]+)*?\.(?:com|net|org|io|ai|co|dev|cloud|de|eu|fr|nl|uk)(?![\w-]|\.\w)/i;
const LONGEST_HOST = 253;

function isHost({ finding: { shape, category, rule }, text }: Site): boolean {
  if (shape.kind !== 'name') return shape.kind === 'host-alias';
  return DOMAIN.test(text) && (category === 'internal-host' || (rule === 'named-term' && isPrivateHost(text)));
}

/** Whether a domain is written as its owner's name: with capitals that nobody types in an address, or as the user said. */
export function isBrand(site: Site): boolean {
  const { finding, place, text } = site;
  const { shape, givenKind, chosen } = finding;
  if (chosen !== undefined || !/^(?:name|host|host-alias)$/.test(shape.kind) || givenKind === 'host') return false;
  if (!/^[A-Z][A-Za-z\d-]*\.[A-Za-z]+$/.test(text) || !/[a-z]/.test(text) || isGlued(site)) return false;
  const isSaid = givenKind === 'organisation' || givenKind === 'project';
  return (isSaid || /[a-z]\.?[A-Z]/.test(text)) && (place.kind === 'sample' || isAmongWords(site));
}

/** A wording for a name, such as "the day job", cannot be the domain of an address. */
export function withoutUnfitWording(site: Site): Site {
  const { document, finding, text } = site;
  const isInAddress = DOMAIN.test(text) && /(?:@|\/\/)$/.test(textBefore(document.text, finding.start, 2));
  const isUnfit = isInAddress && /^[\p{L}'’ -]+ [\p{L}]+$/u.test(finding.chosen ?? '');
  return isUnfit ? { ...site, finding: { ...finding, chosen: undefined, shape: { kind: 'host' } } } : site;
}

/** The site of the whole host that the finding is a part of, if it is one with dots. */
export function wholeHost(site: Site): Site | undefined {
  const { document, finding, place, text } = site;
  if (finding.chosen !== undefined || !isHost(site)) return undefined;
  const isDomain = DOMAIN.test(text);
  const rest = isDomain ? '' : REST_OF_DOMAIN.exec(textAfter(document.text, finding.end, LONGEST_HOST))?.[0];
  if (rest === undefined || (!isDomain && (place.kind === 'code' || isReservedHost(text + rest)))) return undefined;
  const labels = LABELS_BEFORE.exec(textBefore(document.text, finding.start, LONGEST_HOST))?.[0] ?? '';
  const whole = narrowed(site, finding.start - labels.length, finding.end + rest.length);
  return { ...whole, finding: { ...whole.finding, shape: { kind: 'host' } } };
}
