// What the candidates of many documents add up to. It is plain data, so that the threads of a scan can exchange it.

export interface Tally {
  files: number;
  ownedFiles: number;
  sampleFiles: number;
}

/** A skill, or all that lies in none. */
export interface Scope extends Tally {
  folder: string;
  called: Set<string> | undefined;
  /** The clouds whose services it is about. */
  clouds: Set<string> | undefined;
  /** The clouds that it names, by any word that has no other meaning. */
  namedClouds: Set<string> | undefined;
}

export interface Census {
  /** By their folders. */
  scopes: Map<string, Scope>;
  whole: Tally;
  /** The vendors and regions that the author says are theirs. */
  claimed: Set<string>;
  /** The words of people's full names, in lower case. */
  nameParts: Set<string>;
}

const SETS = ['called', 'clouds', 'namedClouds'] as const;

export const emptyCensus = (): Census => ({
  scopes: new Map(),
  whole: { files: 0, ownedFiles: 0, sampleFiles: 0 },
  claimed: new Set(),
  nameParts: new Set(),
});

export function scopeIn({ scopes }: Census, folder: string): Scope {
  let scope = scopes.get(folder);
  if (!scope) {
    scope = {
      files: 0,
      ownedFiles: 0,
      sampleFiles: 0,
      folder,
      called: undefined,
      clouds: undefined,
      namedClouds: undefined,
    };
    scopes.set(folder, scope);
  }
  return scope;
}

/** Most scopes never need a set. */
export function addTo(scope: Scope, set: (typeof SETS)[number], value: string): void {
  scope[set] ??= new Set();
  scope[set].add(value);
}

function addTally(sum: Tally, { files, ownedFiles, sampleFiles }: Tally): void {
  sum.files += files;
  sum.ownedFiles += ownedFiles;
  sum.sampleFiles += sampleFiles;
}

export function addCensus(sum: Census, other: Census): void {
  addTally(sum.whole, other.whole);
  for (const value of other.claimed) sum.claimed.add(value);
  for (const part of other.nameParts) sum.nameParts.add(part);
  for (const theirs of other.scopes.values()) {
    const scope = scopeIn(sum, theirs.folder);
    addTally(scope, theirs);
    for (const set of SETS) for (const value of theirs[set] ?? []) addTo(scope, set, value);
  }
}
