import { expect, test } from 'vitest';
import { isPrivate, markRemote, pushTargets } from '../../scripts/lib/guard/remote.ts';
import { folder, randomText, read, repository } from '../support/sandbox.ts';

const at = (url: string) => ({ name: 'origin', url, mayAsk: false });

test('a private mark holds for each spelling of the address, and stores no login', () => {
  const repo = repository(folder('repo'));
  const password = randomText(20);
  markRemote(repo, at(`https://alice:${password}@git.example.com/acme/notes.git`), 'private');
  expect(read(repo, '.git/config')).not.toContain(password);
  const same = [
    'git@git.example.com:acme/notes.git',
    'ssh://git@git.example.com/acme/notes',
    'https://git.example.com/acme/notes/',
  ];
  const others = ['https://git.example.com/acme/notes-public.git', 'https://git.example.org/acme/notes.git'];
  expect([...same, ...others].filter((url) => isPrivate(repo, at(url)))).toEqual(same);
});

test('of addresses that are no configured remote, only a local folder may be asked', () => {
  const repo = repository(folder('repo'));
  const urls = ['../repo', `file://${repo}`, 'https://git.example.com/acme/notes', 'git.example.com:notes/..'];
  expect(urls.map((url) => pushTargets(repo, url)[0].mayAsk)).toEqual([true, true, false, false]);
});
