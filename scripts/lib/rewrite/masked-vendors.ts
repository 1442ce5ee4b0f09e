// A role's list of options must not bring back a vendor that the user masked.
import { memoised } from '../base/text.ts';
import type { Decision } from '../triage/decisions.ts';
import { createIdMaker } from '../triage/ids.ts';

export interface Named {
  terms: readonly string[];
  decisions: readonly Decision[];
}

const spaced = (name: string): string => ` ${name.toLowerCase().replace(/[\s._-]+/g, ' ')} `;

/** Tells whether the user masked a vendor, by its id, its name or a word of that. */
export function maskedVendorTest({ terms, decisions }: Named): (vendor: string) => boolean {
  const masks = decisions.filter((one) => one.verdict === 'mask');
  const texts = [...terms, ...masks.flatMap(({ text }) => text ?? [])];
  const idOf = createIdMaker();
  return memoised((vendor) => {
    const ids = [idOf('vendor-saas', vendor), idOf('cloud-abbreviation', vendor)];
    return (
      masks.some(({ id }) => id && ids.includes(id)) || texts.some((text) => spaced(vendor).includes(spaced(text)))
    );
  });
}
