// The owner may work at a company that the wordlists know as a vendor. Its name is then no option, example or role.
import { groupBy } from '../base/text.ts';
import type { Evidence } from './evidence.ts';
import { type Known, stemOf } from './organisations.ts';
import { lettersOf } from './spellings.ts';
import { type Term, term } from './term.ts';

/** Its public addresses are still a product's. */
const EMPLOYERS_NAME: ReadonlySet<string> = new Set(['product', 'own-vendor']);

/** An outside contributor's employer says nothing about the owner. */
const isSignOfWork = ({ of, weight, source }: Evidence): boolean =>
  of.startsWith('staff-') && (weight === 'owner' || (weight === 'hint' && source === 'text'));

export function employerTerms(evidence: readonly Evidence[], known: Known): Term[] {
  const signs = evidence.filter(isSignOfWork).flatMap((sign) => {
    const vendor = known.vendorCalled(lettersOf(sign.name)) ?? known.vendorCalled(lettersOf(stemOf(sign.name)));
    return vendor ? [{ sign, ...vendor }] : [];
  });
  return [...groupBy(signs, ({ spelling }) => spelling).values()].flatMap((same): Term[] => {
    const { sign, spelling, flags } = same[0] as (typeof same)[number];
    // A vendor's staff publish skills about it, and name a product that everybody uses as everybody does.
    const mayBeMeantAsProduct = flags.has('common') || known.isSubject(spelling);
    if (mayBeMeantAsProduct && same.every((other) => other.sign.of === sign.of)) return [];
    return [
      term(sign, spelling, 'likely', {
        shape: { kind: 'name', of: 'organisation' },
        reach: 'words',
        guard: flags.has('word') ? 'slug' : undefined,
        flags: EMPLOYERS_NAME,
        standing: undefined,
        reason: `the name of a vendor that seems to be the author's employer, learned from ${sign.from}`,
      }),
    ];
  });
}
