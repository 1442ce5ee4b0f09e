/** Flags an ambiguous match as worth a review even where nothing says whose the file is. Among samples it stays. */
export const TELLING: ReadonlySet<string> = new Set(['telling']);

/** Flags a well-known company that the text calls the employer. The statement is sure, and a reader decides the rest. */
export const EMPLOYER: ReadonlySet<string> = new Set(['employer']);
