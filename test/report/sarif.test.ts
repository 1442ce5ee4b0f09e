import { createRequire } from 'node:module';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { folder, randomToken } from '../support/sandbox.ts';
import { finding, keep, render, result, review, secret, skipped } from './fixtures.ts';

const require = createRequire(import.meta.url);
const ajv = new Ajv({ schemaId: 'auto', allErrors: true, format: 'full' });
ajv.addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json'));
const validate = ajv.compile(require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'));

async function runOf(findings, fields, options) {
  const log = JSON.parse(await render('sarif', result(findings, fields), options));
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}
const locationOf = (item) => item.locations[0].physicalLocation;

test('the schema check can fail', () => {
  expect(validate({ version: '2.1.0', runs: [{ tool: {} }] })).toBe(false);
});

test('each result has a level, a described rule and a region', async () => {
  const findings = [finding(), review({ line: null, part: 'name' }), secret(randomToken()), keep()];
  const { results, tool } = await runOf(findings, {}, { all: true });
  expect(results.map(({ level }) => level)).toEqual(['error', 'warning', 'error', 'note']);
  expect(locationOf(results[0]).region).toEqual({ startLine: 3, startColumn: 13, endLine: 3, endColumn: 32 });
  expect(locationOf(results[1]).region.startLine).toBe(1);
  expect(results[3].suppressions[0].justification).toBe('one of several options');
  expect(tool.driver.rules.filter(({ help }) => help.text).map(({ id }) => id)).toEqual(results.map((r) => r.ruleId));
  expect((await runOf(findings)).results).toHaveLength(3);
});

test('paths become URIs from the top of the repository', async () => {
  const root = `${folder('repo', { '.git/HEAD': '', 'skills/a/x': '' })}/skills/a`;
  const paths = ['my notes #1.md', 'c:é%.md', 'b.zip!/inner.md'];
  const { results } = await runOf(
    paths.map((path) => finding({ path })),
    { root },
  );
  expect(results.map((item) => locationOf(item).artifactLocation.uri)).toEqual([
    'skills/a/my%20notes%20%231.md',
    'skills/a/c%3A%C3%A9%25.md',
    'skills/a/b.zip',
  ]);
  expect(results[2].message.text).toContain('b.zip!/inner.md:3');
});

test('fingerprints differ between places and survive moved lines', async () => {
  const prints = async (...findings) =>
    (await runOf(findings)).results.map((item) => item.partialFingerprints.primaryLocationLineHash);
  const first = await prints(finding(), finding({ line: 5 }), finding({ path: 'b.md' }));
  expect(new Set(first).size).toBe(3);
  const later = await prints(review(), finding({ line: 30 }), finding({ line: 50 }), finding({ path: 'b.md' }));
  expect(later.slice(1)).toEqual(first);
});

test('scanned text makes no link or placeholder in a message', async () => {
  const { results } = await runOf([finding({ text: '[a](1) {0}' })]);
  expect(results[0].message.text).toContain('\\[a\\](1) {{0}}');
});

test('a file that could not be read makes the run unsuccessful', async () => {
  const { invocations } = await runOf([], { skipped: [skipped('a.png'), skipped('cut.zip', 'cut short', true)] });
  expect(invocations[0].executionSuccessful).toBe(false);
  expect(invocations[0].toolExecutionNotifications.map(({ level }) => level)).toEqual(['note', 'error']);
});

test('over the upload limit, every value stays and the cut is reported', async () => {
  const [run] = JSON.parse(await render('sarif', result([...Array(25_000).fill(finding()), review()]))).runs;
  expect(run.results).toHaveLength(25_000);
  expect(run.results.at(-1).level).toBe('warning');
  expect(run.invocations[0].toolExecutionNotifications[0].message.text).toContain('Left out 1 result');
});
