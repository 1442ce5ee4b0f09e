import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { applyPush, planPush } from '../../scripts/lib/publish/push.ts';
import { Registry } from '../../scripts/lib/publish/skillnote.ts';
import { folder, gbd, randomText, randomToken, skillText } from '../support/sandbox.ts';
import { startRegistry } from './skillnote-mock.ts';

const lint = (files = {}) =>
  folder('lint', { 'SKILL.md': skillText('lint', 'Run `scripts/go.sh`.'), 'scripts/go.sh': 'echo one\n', ...files });
const versioned = (version) => skillText('lint', 'Go.').replace('\n---', `\nmetadata:\n  version: ${version}\n---`);

async function push(skill, url, { timeout = 5, ...options } = {}) {
  const registry = new Registry(url, timeout);
  const plan = await planPush(skill, registry, { collections: ['tools'], ...options });
  await applyPush(plan, registry);
  return plan;
}

const answering = (route, status, body, headers) => (request, response) =>
  `${request.method} ${request.url}` === route && Boolean(response.writeHead(status, headers).end(body));
const failure = (code, message = 'Why') => JSON.stringify({ error: { code, message } });

/** The same bytes on every run: random ones can spell something that the scan reports. */
function incompressibleFont(size) {
  const body = createHash('shake256', { outputLength: size }).update('font').digest();
  return Buffer.concat([Buffer.from('wOF2\0\x01\0\0'), body]);
}

describe('push', () => {
  it('previews with reads alone, then sends the text and the bundle', async () => {
    const mock = await startRegistry();
    const args = ['push', lint({ '.env': `KEY=${randomToken()}\n` }), '--url', `${mock.url}/`, '--collection', 'tools'];
    expect(await gbd(args)).toMatchObject({ status: 0, stdout: expect.stringContaining('bundle 1.0.0, 2 files') });
    expect(mock.writes()).toEqual([]);

    expect((await gbd([...args, '--apply'])).status).toBe(0);
    expect(mock.writes()).toEqual(['POST /v1/skills', 'POST /v1/publish']);
    expect(mock.skills.get('lint')).toMatchObject({
      collections: ['tools'],
      content_md: '\n# Steps\n\nRun `scripts/go.sh`.\n',
    });
    expect(Object.keys(mock.bundles[0].files)).toEqual(['SKILL.md', 'scripts/go.sh']);

    expect((await gbd([...args, '--apply'])).stdout).toContain('unchanged');
    expect(mock.writes()).toHaveLength(2);
  });

  it('sends only the part that changed, and keeps the collections that the skill is in', async () => {
    const mock = await startRegistry();
    await push(lint(), mock.url);
    await push(lint({ 'scripts/go.sh': 'echo two\n' }), mock.url);
    await push(folder('lint'), mock.url, { collections: ['more'] });
    expect(mock.writes().slice(2)).toEqual(['POST /v1/publish', 'PATCH /v1/skills/lint']);
    expect(mock.bundles.map(({ version }) => version)).toEqual(['1.0.0', '1.0.1']);
    expect(mock.skills.get('lint').collections).toEqual(['tools', 'more']);
  });

  it('uses the declared version, and refuses other files under it before any write', async () => {
    const mock = await startRegistry();
    expect((await push(lint({ 'SKILL.md': versioned('1.10') }), mock.url)).version).toBe('1.10.0');
    expect(await push(folder('lint'), mock.url)).toMatchObject({ textAction: 'unchanged', bundleAction: 'unchanged' });
    const changed = lint({ 'SKILL.md': `${versioned('1.10')}More.\n` });
    await expect(push(changed, mock.url)).rejects.toThrow(/Conflict: version 1\.10\.0.*--bundle-version 1\.10\.1/);
    expect(mock.writes()).toHaveLength(2);
    expect((await push(changed, mock.url, { bundleVersion: '2.0.0' })).textAction).toBe('update');
  });

  it('bundles SKILL.md first and with plain line ends, and links as copies', async () => {
    const mock = await startRegistry();
    const skill = lint({
      'SKILL.md': `\uFEFF${skillText('lint', 'Go.').replaceAll('\n', '\r\n')}`,
      'A-SKILL.md': 'Notes.\n',
    });
    fs.symlinkSync('scripts/go.sh', `${skill}/go.sh`);
    await push(skill, mock.url);
    expect(Buffer.from(mock.bundles[0].files['SKILL.md']).toString()).toBe(skillText('lint', 'Go.'));
    expect(Buffer.from(mock.bundles[0].files['go.sh']).toString()).toBe('echo one\n');
  });

  it.each([
    ['a leak in a bundled file', () => ({ 'scripts/go.sh': `TOKEN=${randomToken()}\n` }), /1 leak/],
    ['a reserved word', () => ({ 'SKILL.md': skillText('claude-lint', 'Go.') }), /neither "anthropic" nor "claude"/],
    ['a tag in the description', () => ({ 'SKILL.md': skillText('lint', 'Go.', 'Lints <b>all</b>.') }), /tag|angle/],
    [
      'too many files',
      () => Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`n/${n}.md`, 'x'])),
      /500 files/,
    ],
    ['a large bundle', () => ({ 'font.woff2': incompressibleFont(6 << 20) }), /5 MiB zipped/],
  ])('refuses %s without a request', async (_name, files, message) => {
    const mock = await startRegistry();
    await expect(push(lint(files()), mock.url)).rejects.toMatchObject({
      exitCode: 1,
      message: expect.stringMatching(message),
    });
    expect(mock.requests).toEqual([]);
  });

  it('refuses a full collection, but still updates a skill that is in it', async () => {
    const mock = await startRegistry();
    await push(lint(), mock.url);
    for (let n = 0; n < 14; n++) mock.skills.set(`other-${n}`, { collections: ['tools'] });
    expect((await push(lint({ 'SKILL.md': skillText('lint', 'New.') }), mock.url)).textAction).toBe('update');
    await expect(push(folder('fmt', { 'SKILL.md': skillText('fmt', 'Go.') }), mock.url)).rejects.toThrow(
      'tools is full',
    );
  });

  it.each([
    ['POST /v1/skills', 409, failure('SKILL_SLUG_EXISTS'), /^Conflict/],
    ['POST /v1/skills', 422, failure('VALIDATION_ERROR', 'bad\x1b[2Jfield'), /validation.*\n.*bad\\x1b\[2Jfield/],
    ['POST /v1/skills', 422, failure('COLLECTION_LIMIT_REACHED'), /collection is full/],
    ['POST /v1/publish', 409, failure('VERSION_EXISTS'), /version already exists.*text was saved/s],
    ['POST /v1/publish', 413, '<html>', /too large/],
    ['GET /v1/skills/lint', 502, '<html>', /failed with HTTP 502/],
    ['GET /v1/skills/lint', 200, '<html>', /did not answer as a SkillNote API/],
    ['GET /v1/skills/lint', 404, '<html>', /did not answer as a SkillNote API/],
  ])('explains %s answered with %i', async (route, status, body, message) => {
    const mock = await startRegistry();
    mock.intercept = answering(route, status, body);
    await expect(push(lint(), mock.url)).rejects.toThrow(message);
  });

  it('follows no redirect', async () => {
    const [mock, other] = [await startRegistry(), await startRegistry()];
    mock.intercept = answering('POST /v1/skills', 307, '', { location: `${other.url}/v1/skills` });
    await expect(push(lint(), mock.url)).rejects.toThrow('redirect');
    expect(other.requests).toEqual([]);
  });

  it('tells a silent server from one that has stopped', async () => {
    const mock = await startRegistry();
    mock.intercept = () => true;
    await expect(push(lint(), mock.url, { timeout: 0.05 })).rejects.toThrow('timed out');
    await mock.stop();
    await expect(push(lint(), mock.url)).rejects.toThrow(`Cannot reach ${mock.url}`);
  });

  it("sends the URL's login as a header and never prints it", async () => {
    const mock = await startRegistry();
    const password = randomText(20);
    mock.intercept = answering('POST /v1/skills', 403, failure('FORBIDDEN', `No entry for ${password}`));
    const url = mock.url.replace('//', `//ci:${password}@`);
    for (const address of [url, `${url}/?key=${password}`, url.replace('http:', '')]) {
      const run = await gbd(['push', lint(), '--url', address, '--collection', 'tools', '--apply']);
      expect(run.status).toBe(2);
      expect(run.output).not.toContain(password);
    }
    expect(mock.requests[0].headers.authorization).toBe(`Basic ${btoa(`ci:${password}`)}`);
  });

  it('needs a URL and a valid collection', async () => {
    const mock = await startRegistry();
    expect((await gbd(['push', lint(), '--collection', 'tools'])).stderr).toContain('--url');
    expect((await gbd(['push', lint(), '--url', mock.url])).stderr).toContain('--collection');
    await expect(push(lint(), mock.url, { collections: ['My Team'] })).rejects.toThrow('cannot name a collection');
  });
});
