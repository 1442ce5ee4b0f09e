import { main } from './lib/cli/main.ts';

await main(['scan', ...process.argv.slice(2)]);
