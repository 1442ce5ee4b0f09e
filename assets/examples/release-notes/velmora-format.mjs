import fs from 'node:fs';

const settings = JSON.parse(fs.readFileSync(new URL('settings.json', import.meta.url), 'utf8'));

export function velmoraNotes(changes) {
  const bullets = changes.map((change) => `- ${change}`);
  return [`# ${settings.title} release`, ...bullets, `Questions: ${settings.contact}`].join('\n');
}
