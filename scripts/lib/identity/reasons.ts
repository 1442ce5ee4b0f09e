// A rule's reason is a clause that reads after the text, and a learned term's a noun. This joins the two kinds.

/** "may be a host" is "a host" once that is no longer in doubt. */
const asserted = (clause: string): string => clause.replace(/^may be /, '');

/** "may name a project" as something that a text can hold. */
export const asNoun = (clause: string): string => (clause.startsWith('may name ') ? `what ${clause}` : clause);

export const holding = (clause: string, noun: string): string => `${asserted(clause)}: it holds ${noun}`;
