import { main } from './lib/cli/main.ts';

await main(['self-scan', ...process.argv.slice(2)]);
