// A full postcode, which narrows a place down to a street or a neighbourhood.
import { once } from '../../base/text.ts';
import { TELLING } from '../flags.ts';
import type { Line, Match, Rule } from '../rule.ts';
import { groupRange, matchesOf, textBefore } from '../words.ts';
import { SAMPLE_ADDRESS } from './places.ts';

const BRITISH_AREA =
  'A[BL]|B[ABDHLNRST]?|C[ABFHMORTVW]|D[ADEGHLNTY]|E[CHNX]?|F[KY]|G[LUY]?|H[ADGPRSUX]|I[GMPV]|JE|K[ATWY]|L[ADELNSU]?|M[EKL]?|N[EGNPRW]?|O[LX]|P[AEHLOR]|R[GHM]|S[AEGKLMNOPRSTWY]?|T[ADFNQRSW]|UB|W[ACDFNRSV]?|YO|ZE';
const STATE =
  'A[KLRZ]|C[AOT]|D[CE]|FL|GA|HI|I[ADLN]|K[SY]|LA|M[ADEINOST]|N[CDEHJMVY]|O[HKR]|PA|RI|S[CD]|T[NX]|UT|V[AT]|W[AIVY]';
const forms = once(() => [
  new RegExp(String.raw`(?<![\w./-])((?:${BRITISH_AREA})\d[A-Z\d]? \d[ABD-HJLNP-UW-Z]{2})(?![\w-])`, 'g'),
  /(?<![\w./-])([ABCEGHJ-NPRSTVXY]\d[ABCEGHJ-NPRSTV-Z] \d[ABCEGHJ-NPRSTV-Z]\d)(?![\w-])/g,
  // Without its town, a state is just two capitals before a number.
  new RegExp(
    String.raw`\b[A-Z][a-z]{2,20},? ((?<=, |[a-z] (?!ID|OR|IN|OK))(?:${STATE}) \d{5}(?:-\d{4})?)(?![\w-])`,
    'g',
  ),
]);
/** A model and its size or standard, as in "M2 8GB". */
const SPECIFICATION = / (?:\d[GTP]B|2FA|3DS|1ST|2ND|3RD|\dTH|\dHZ)$/;
const SAMPLE =
  /^(?:SW1A [12]AA|EC1A 1BB|W1A \wA[AX]|M1 1A[AE]|B33 8TH|CR2 6XH|DN55 1PT|AB1\d? \dCD|K1A 0B1|A1A 1A1|A1B 2C3|H0H 0H0)$| (?:12345|90210|1000[01]|9410[2357]|94043|95014|98052|98101|6270[14]|78701|60601|20500|0211[01]|02139|00000|99999)/;

function* postcodes({ text }: Line): Iterable<Match> {
  for (const form of forms()) {
    for (const match of matchesOf(form, text)) {
      const code = match[1] ?? '';
      const street = /\b\d{1,5} [A-Z][^\d]*$/.exec(textBefore(text, match.index, 60))?.[0] ?? '';
      if (SPECIFICATION.test(code) || SAMPLE.test(code) || SAMPLE_ADDRESS.test(street + match[0])) continue;
      const shape = { kind: 'street-address' } as const;
      yield { ...groupRange(match), shape, certainty: 'ambiguous', reason: 'is a full postcode', flags: TELLING };
    }
  }
}

export const postcodeRule: Rule = {
  id: 'postcode',
  category: 'personal-id',
  description: 'A British or Canadian postcode, or a US state with its ZIP code.',
  cues: { marks: ['postcode'] },
  find: postcodes,
};
