import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { UserError } from '../../scripts/lib/base/errors.ts';
import { isEverydayWord } from '../../scripts/lib/detect/lexicon.ts';
import { loadRegions, loadRoles, loadVendorHosts, loadWordlists } from '../../scripts/lib/detect/wordlists.ts';
import { folder } from '../support/sandbox.ts';

const ownLists = (files: Record<string, string | Uint8Array>) => folder('home/.config/generic-by-design', files);

describe('the shipped lists', () => {
  test('every product has a known role, and no spelling is listed twice', async () => {
    const { vendors, clouds } = await loadWordlists();
    const products = [...vendors, ...clouds];
    const spellings = products.flatMap((entry) => entry.spellings.map((spelling) => spelling.toLowerCase())).sort();
    expect(vendors.length).toBeGreaterThan(900);
    expect(products.filter(({ role }) => !loadRoles().has(role ?? ''))).toEqual([]);
    expect(clouds.filter(({ cloud }) => !cloud)).toEqual([]);
    expect(spellings.filter((spelling, at) => spelling === spellings[at - 1])).toEqual([]);
  });

  test('a name that is a plain word is marked as one', async () => {
    const { vendors, clouds, conceptAuthors } = await loadWordlists();
    const unmarked = [...vendors, ...clouds, ...conceptAuthors].filter(({ flags }) => !flags.has('word'));
    expect(unmarked.flatMap(({ spellings }) => spellings).filter((name) => isEverydayWord(name.toLowerCase()))).toEqual(
      [],
    );
  });

  test('each role has an article and three options in alphabetical order', () => {
    for (const [role, { phrase, options }] of loadRoles()) {
      const lower = options.map((option) => option.toLowerCase());
      expect(phrase, role).toMatch(/^an? /);
      expect(lower, role).toHaveLength(3);
      expect(lower, role).toEqual(lower.toSorted());
    }
  });

  test('each host pattern names one owner, and has a known kind and role', () => {
    for (const { pattern, kind, role } of loadVendorHosts()) {
      expect(pattern.match(/\{(?:tenant|id)\}/g) ?? [], pattern).toHaveLength(kind === 'public' ? 0 : 1);
      expect(['public', 'tenant', 'document', 'registry', 'code', 'profile']).toContain(kind);
      expect(kind === 'profile' || loadRoles().has(role ?? ''), pattern).toBe(true);
    }
  });

  test('regions, authors and eponyms are read, and the private lists are empty', async () => {
    const lists = await loadWordlists();
    expect(loadRegions()).toContainEqual({ code: 'us-east-1', bestKnown: true });
    expect(loadRegions()).toContainEqual({ code: 'swedencentral', bestKnown: false });
    expect(lists.conceptAuthors.find(({ name }) => name === 'Fowler')?.spellings).toEqual(['Fowler', 'Martin Fowler']);
    expect(lists.eponyms).toContain("Conway's law");
    expect([...lists.orgNames, ...lists.sourceAuthors]).toEqual([]);
  });
});

describe("the user's own lists", () => {
  const text = '# ours\n\nTärnwick, Inc.  # the employer\nC# Guild | CSG, Guildhall\n';

  test.each([
    ['UTF-8', text],
    ['a byte-order mark and Windows line ends', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['old Mac line ends', text.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['Latin-1', Buffer.from(text, 'latin1')],
  ])('are read with %s', async (_, content) => {
    ownLists({ 'org-names.txt': content });
    expect((await loadWordlists()).orgNames).toEqual(['Tärnwick, Inc.', 'C# Guild', 'CSG', 'Guildhall']);
    expect((await loadWordlists({ own: false })).orgNames).toEqual([]);
  });

  test('add vendors, mark plain words, and override a shipped entry', async () => {
    ownLists({ 'vendor-saas.txt': 'PayLink | payments | Pay Link\nHeron\nDocker\n' });
    const { vendors } = await loadWordlists();
    const named = (name: string) => vendors.filter((entry) => entry.name === name);
    expect(named('PayLink')).toMatchObject([{ role: 'payments', spellings: ['PayLink', 'Pay Link'] }]);
    expect(named('Heron')).toMatchObject([{ flags: new Set(['word']) }]);
    expect(named('Docker')).toMatchObject([{ role: 'containers', flags: new Set(['word']) }]);
  });

  test.each([
    ['org-names.txt', '--', /only punctuation/],
    ['org-names.txt', 'x', /too short/],
    ['org-names.txt', 'Tarnwick | 42', /too short/],
    ['org-names.txt', 'The', /common word/],
    ['org-names.txt', 'data', /common word/],
    ['org-names.txt', 'tarn.*', /pattern/],
    ['org-names.txt', 'one | two | three', /too many fields/],
    ['source-authors.txt', '| Odalys', /no name/],
    ['vendor-saas.txt', 'PayLink | paying', /role is unknown/],
    ['vendor-saas.txt', 'PayLink | payments | | rare', /unknown flag/],
  ])('%s refuses "%s", with its line', async (file, entry, cause) => {
    const root = ownLists({ [file]: `# comment\nTarnwick\n${entry}\n` });
    const error = await loadWordlists().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UserError);
    expect(error.message).toContain(`${path.join(root, file)} line 3: `);
    expect(error.message).toMatch(cause);
  });

  test('a broken link is an error, not an empty list', async () => {
    fs.symlinkSync('moved.txt', path.join(ownLists({}), 'org-names.txt'));
    await expect(loadWordlists()).rejects.toThrow(/org-names\.txt/);
  });
});
