import { main } from './lib/cli/main.ts';

await main(['validate-skill', ...process.argv.slice(2)]);
