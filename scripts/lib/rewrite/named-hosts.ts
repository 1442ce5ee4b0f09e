// A host that the user named may be a domain, or a label of one. All of that host becomes a reserved one.
import { isPrivateHost, isReservedHost } from '../detect/domains.ts';
import type { Site } from './edit.ts';
import { narrowed } from './names.ts';
import { textAfter, textBefore } from './place.ts';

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
