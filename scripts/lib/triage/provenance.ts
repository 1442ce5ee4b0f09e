// Who wrote a file and what for, going by its path.
import { anyPattern, perPath } from '../base/text.ts';
import type { Provenance } from '../identity/learner.ts';

/** Installed packages, and a Helm chart's packed dependencies. */
const VENDORED = /(?:^|\/)(?:(?:node_modules|vendor|third[-_]party)\/|charts\/[^/]+\.tgz!\/)/;
const GENERATED = /(?:\.lock|-lock\.(?:json|ya?ml)|\.sum|\.min\.(?:js|css)|\.xsd)$/;
const TEST =
  /(?:^|\/)(?:tests?|__tests__|spec|(?:[a-z]+[-_])?fixtures|fixture|testdata|__mocks__|evals)\/|[._](?:test|spec)\.\w+$|(?:^|\/)test_\w+\.py$/;
/** No dictionary here knows their words, so each looks like a name. */
const TRANSLATION =
  /(?:^|\/)(?:_?locales?|i18n|l10n|translations)\/.*\.(?:json|ya?ml|po|arb|properties|xliff?|strings)$/;

const [NOT_HAND_WRITTEN, OF_SAMPLES] = [anyPattern([VENDORED, GENERATED]), anyPattern([TEST, TRANSLATION])];

export const isLockfileOrGenerated: (file: string) => boolean = perPath((file) => NOT_HAND_WRITTEN.test(file));
/** A test, a fixture or a translation: a doubtful value in it is most likely made up. */
export const isSampleFile: (file: string) => boolean = perPath((file) => OF_SAMPLES.test(file));

export function provenanceOf(file: string): Provenance {
  if (VENDORED.test(file)) return 'vendored';
  return isSampleFile(file) || GENERATED.test(file) ? 'made-up' : 'own';
}
