import { main } from './lib/cli/main.ts';

await main(['replace', ...process.argv.slice(2)]);
