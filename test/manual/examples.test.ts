// What the pages show must be what the product does.
import fs from 'node:fs';
import path from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { SKILL_ROOT } from '../../scripts/lib/base/locations.ts';
import { CATEGORIES } from '../../scripts/lib/detect/rule.ts';
import { parseRequests } from '../../scripts/lib/pipeline/requests.ts';
import { loadSharedConfig } from '../../scripts/lib/triage/shared-config.ts';
import { findingsIn } from '../support/marked.ts';
import { folder, gbd, home, randomText, read, run, scratch, snapshot } from '../support/sandbox.ts';

const EXAMPLE = path.join(SKILL_ROOT, 'assets/examples/release-notes');

/** The pages teach with shapes, so that they scan clean. These fill them in. */
const VALUES = {
  account: '481920375561',
  address: '10.42.7.19',
  company: 'Velmora',
  count: '92',
  digits: '4829173',
  domain: 'velmora.io',
  person: 'Mira Tarnwick',
  phone: '+44 20 8366 7142',
  product: 'Zorblax',
  random: `x9${randomText(12)}Q4`,
  region: 'eu-west-2',
  self: 'self',
  surname: 'Tarnwick',
  time: '2026-03-04T09:12:44Z',
  user: 'tarnwick',
  vendor: 'PayLink',
  "vendor's domain": 'atlassian.net',
};

function filesFor(example: string) {
  const text = example.replace(/\{(.+?)\}/g, (_, key) => VALUES[key] ?? expect.unreachable(`no value for ${key}`));
  if (text.startsWith('.env')) return { [text]: 'MODE=\n' };
  return text.startsWith('description:') ? { 'SKILL.md': `---\nname: refunds\n${text}\n---\n` } : `${text}\n`;
}

const page = (name: string) => read(SKILL_ROOT, name);
const rowsOf = (name: string, row: RegExp) => [...page(name).matchAll(row)].map((match) => match.slice(1));
const blocksOf = (name: string, language: string) =>
  rowsOf(name, new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm')).flat();

describe('with the invented vendors in a wordlist', () => {
  beforeEach(() => {
    folder('home/.config/generic-by-design', {
      'vendor-saas.txt': blocksOf('references/pattern-catalog.md', 'text')[0],
      'cloud-abbreviations.txt': 'CKS | cumulus | managed-kubernetes\n',
    });
  });

  const catalog = rowsOf('references/pattern-catalog.md', /^\| `([a-z-]+)` \| [^|]+ \| `(.+)` \| `(.+)` \|$/gm);

  test('the catalog has every category', () => {
    expect(catalog.map(([category]) => category)).toEqual(CATEGORIES);
  });

  test.each(catalog)('%s opens on "%s" and not on "%s"', async (category, leak, harmless) => {
    const openIn = async (example: string) => {
      fs.rmSync(scratch('artifact'), { recursive: true, force: true });
      const findings = await findingsIn(filesFor(example));
      return findings.filter(({ verdict }) => verdict !== 'keep').map((finding) => finding.category);
    };
    expect(await openIn(leak)).toContain(category);
    expect(await openIn(harmless)).toEqual([]);
  });

  test.each(rowsOf('references/decision-matrix.md', /^\| `(.+)` \| (keep|mask|review) \|/gm))(
    'the matrix: "%s" gets %s',
    async (example, verdict) => {
      const [first] = await findingsIn(filesFor(example));
      expect(first?.verdict).toBe(verdict);
    },
  );
});

test('the file formats in commands.md are the real ones', async () => {
  const [report, decisions] = blocksOf('references/commands.md', 'json');
  expect(parseRequests(decisions, 'the page')).toHaveLength(5);

  const [shared] = blocksOf('references/commands.md', 'yaml');
  const config = await loadSharedConfig(folder('shared', { '.generic-by-design.yaml': shared }));
  expect(config).toMatchObject({ keeps: [{}, {}], ignore: ['/vendor/'], unpackaged: ['/docs/'], packaged: ['build/'] });

  const image = fs.readFileSync(path.join(SKILL_ROOT, 'docs/report.png'));
  const root = folder('leaky', { 'deploy.md': 'In /home/tarnwick/logs.\n', 'shot.png': image });
  const real = JSON.parse((await gbd(['scan', root, '--format', 'json'])).stdout);
  const fieldsOf = (json) => [json, json.findings[0], json.skipped[0], json.summary].map(Object.keys);
  expect(fieldsOf(JSON.parse(report))).toEqual(fieldsOf(real));
});

test.each(['README.md', 'assets/examples/before-after.md'])('the diffs in %s are real output', async (name) => {
  fs.cpSync(EXAMPLE, scratch('copy'), { recursive: true });
  const real = (await gbd(['replace', 'copy'])).stdout.split('\n');
  const shown = blocksOf(name, 'diff').flatMap((block) => block.split('\n').filter(Boolean));
  expect(shown).not.toEqual([]);
  expect(shown.filter((line) => !real.includes(line))).toEqual([]);
});

test('the demo cleans a copy that passes its own test, and leaves nothing behind', async () => {
  const before = snapshot(EXAMPLE);
  const env = { TMPDIR: folder('tmp') };
  const { status, stdout, output } = await run(process.execPath, [path.join(SKILL_ROOT, 'scripts/demo.mjs')], { env });
  expect(status, output).toBe(0);
  expect(stdout).toContain('5 values to mask (17 places)');
  const [, afterCheck] = stdout.split('The check passed.');
  expect(afterCheck).toContain('Drafts stay in ~/notes/releases');
  expect(afterCheck).not.toMatch(/velmora|tarnwick/i);
  expect(snapshot(EXAMPLE)).toEqual(before);
  expect([fs.readdirSync(env.TMPDIR), fs.readdirSync(home())]).toEqual([[], []]);
});

test("the example's own test passes, and fails when a rename misses a file", async () => {
  const copy = scratch('copy');
  fs.cpSync(EXAMPLE, copy, { recursive: true });
  expect((await run(process.execPath, ['--test'], { cwd: copy })).status).toBe(0);
  fs.writeFileSync(path.join(copy, 'settings.json'), read(copy, 'settings.json').replace('Velmora', 'Acme'));
  expect((await run(process.execPath, ['--test'], { cwd: copy })).status).toBe(1);
});
