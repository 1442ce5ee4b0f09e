// The loops that visit every character. They keep to the TypeScript that AssemblyScript compiles: integers, enums and
// functions, over one flat memory. After a change here, run `npm run kernel`.
export { addCues, openTable } from './cue-table.ts';
export { addGates } from './gates.ts';
export { nextOpening } from './openings.ts';
export { surveyLines } from './survey.ts';
export { indexWords } from './word-index.ts';
