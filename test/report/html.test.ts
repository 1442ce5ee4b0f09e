import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { escapeHtml, page } from '../../scripts/lib/report/html.ts';
import { folder } from '../support/sandbox.ts';
import { finding, keep, render, result, review, skipped } from './fixtures.ts';

test('the shell escapes its title and allows only its own styles and script', () => {
  expect(escapeHtml(`<a href="x" title='&'>\u202e`)).toBe(
    '&lt;a href=&quot;x&quot; title=&#39;&amp;&#39;&gt;\\u{202e}',
  );
  const html = page({ title: '</title>', body: '<p>Hello</p>' });
  expect(html).toContain('<title>&lt;/title&gt;</title>');
  expect(html).toMatch(/content="default-src 'none'; style-src 'sha256-[^']+'; base-uri 'none'; form-action 'none'"/);
});

const executablePath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((bin) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(bin, name)))
  .find((file) => fs.existsSync(file));
if (!executablePath)
  process.stderr.write('No Chromium on the PATH: the browser tests of the HTML report are skipped.\n');

describe.skipIf(!executablePath)('in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser?.close());

  const usual = result([finding(), review(), keep()], { skipped: [skipped('shot.png')] });

  async function open(scanned, options) {
    const file = path.join(folder('out', { 'report.html': await render('html', scanned) }), 'report.html');
    const tab = await browser.newPage(options);
    const trouble = [];
    tab.on('console', (message) => trouble.push(message.text()));
    tab.on('pageerror', (error) => trouble.push(error.message));
    tab.on('request', (request) => request.isNavigationRequest() || trouble.push(request.url()));
    await tab.goto(pathToFileURL(file).href);
    const shown = () => tab.locator('.value:not([hidden]) h3 code').allTextContents();
    return { tab, trouble, shown };
  }

  async function saved(tab) {
    const [download] = await Promise.all([tab.waitForEvent('download'), tab.locator('#save').press('Enter')]);
    return JSON.parse(fs.readFileSync(await download.path(), 'utf8'));
  }

  test('shows what a stranger learns, a chart, before and after, and what was not read', async () => {
    const { tab, trouble } = await open(usual);
    expect(await tab.locator('.topics .card', { hasText: 'Organisation' }).textContent()).toContain('Osprey');
    expect(await tab.locator('.chart rect').count()).toBe(3);
    expect(await tab.locator('.value').first().locator('pre > span').allTextContents()).toEqual([
      'Logs are in /home/tarnwick/logs today.',
      'Logs are in ~/logs today.',
    ]);
    expect(await tab.locator('.unread').textContent()).toContain('shot.png');
    expect(trouble).toEqual([]);
  });

  test('scanned text stays text', async () => {
    const bad = `"'></script></pre><img src=x onerror=alert(1)>`;
    const findings = [review({ text: bad, path: bad, before: bad, after: bad, reason: bad, replacement: bad })];
    const { tab, trouble, shown } = await open(result(findings, { skipped: [skipped(bad, bad)] }));
    expect(await shown()).toEqual([bad]);
    expect(await tab.locator('img').count()).toBe(0);
    expect(trouble).toEqual([]);
  });

  test('filters by verdict, category and text, and a clue lifts them', async () => {
    const { tab, shown } = await open(usual);
    expect(await shown()).toEqual(['/home/tarnwick/logs', 'Osprey']);
    await tab.getByRole('checkbox', { name: 'Kept' }).check();
    await tab.getByLabel('Category', { exact: true }).selectOption('vendor-saas');
    expect(await shown()).toEqual(['PayLink']);
    await tab.getByRole('link', { name: 'Osprey' }).click();
    expect(await shown()).toHaveLength(3);
    await tab.getByRole('searchbox').fill('HOME FOLDER');
    expect(await shown()).toEqual(['/home/tarnwick/logs']);
  });

  test('decisions are made and saved by keyboard, and a keep needs its reason', async () => {
    const { tab, trouble } = await open(usual);
    const press = async (...keys) => {
      for (const key of keys) await tab.keyboard.press(key);
    };
    await tab.getByRole('checkbox', { name: 'Kept' }).focus();
    await press('Tab', 'ArrowRight', 'Tab', 'Tab', 'ArrowRight', 'ArrowRight', 'Tab');
    await tab.keyboard.type('Cumulus');
    await press('Tab', 'Enter');
    // Saving was refused, and the focus went to the missing reason.
    await tab.keyboard.type('a "demo" account');
    expect(await saved(tab)).toEqual({
      version: 1,
      decisions: [
        { keep: finding().id, reason: 'a "demo" account' },
        { mask: review().id, with: 'Cumulus' },
      ],
    });
    expect(trouble).toEqual([]);
  });

  test('a value with two cards gets one decision, and a reason does not become a replacement', async () => {
    const { tab } = await open(result([review({ verdict: 'mask' }), review({ line: 9 })]));
    await tab.getByRole('radio', { name: 'Keep' }).first().check();
    await tab.getByRole('textbox').first().fill('a bird');
    await tab.getByRole('radio', { name: 'Mask' }).last().check();
    expect((await saved(tab)).decisions).toEqual([{ mask: review().id }]);
  });

  test('follows the dark scheme, and fits a narrow screen', async () => {
    const long = result([finding({ text: 'x'.repeat(300), path: 'y'.repeat(300) })]);
    const looks = async (colorScheme) => {
      const { tab } = await open(long, { colorScheme, viewport: { width: 320, height: 700 } });
      await tab.getByRole('radio', { name: 'Keep' }).check();
      return tab.evaluate(() => [document.documentElement.scrollWidth, getComputedStyle(document.body).color]);
    };
    expect(await looks('light')).toEqual([320, 'rgb(29, 31, 36)']);
    expect(await looks('dark')).toEqual([320, 'rgb(233, 234, 238)']);
  });
});
