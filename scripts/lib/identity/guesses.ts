// The rules that go by no pattern of a leak: they ask about a word only because its file is known to be the owner's.
export const GUESSES = {
  unexplained: 'unexplained-name',
  namedThing: 'named-thing',
  hostLabel: 'host-label',
  namePart: 'name-part',
  neighbour: 'listed-neighbour',
  recordId: 'record-number',
  datedNote: 'dated-note',
} as const;

export const GUESSING_RULES: ReadonlySet<string> = new Set(Object.values(GUESSES));
