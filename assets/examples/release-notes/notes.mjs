import { velmoraNotes } from './velmora-format.mjs';

console.log(velmoraNotes(process.argv.slice(2)));
