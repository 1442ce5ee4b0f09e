/** Flags an ambiguous match as worth a review even where nothing says whose the file is. Among samples it stays. */
export const TELLING: ReadonlySet<string> = new Set(['telling']);
