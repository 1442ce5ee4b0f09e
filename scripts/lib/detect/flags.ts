/** Flags an ambiguous match as worth a review even where nothing says whose the file is. Among samples it stays. */
export const TELLING: ReadonlySet<string> = new Set(['telling']);

/** Flags a well-known company that the text calls the employer. The statement is sure, and a reader decides the rest. */
export const EMPLOYER: ReadonlySet<string> = new Set(['employer']);

/** Flags an address that may be the owner's, but that anybody can know or visit. It takes a reader to say whose it is. */
export const PUBLIC_FRONT: ReadonlySet<string> = new Set(['public-front']);
