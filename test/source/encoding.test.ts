import path from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { decodeText, readTextFile, spliceText } from '../../scripts/lib/source/encoding.ts';
import { folder } from '../support/sandbox.ts';
import { bytes, LEAK } from './support.ts';

const UNICODE = ['utf8', 'utf16le', 'utf16be', 'utf32le', 'utf32be'];
const replacing = (text: string, old: string, next: string) => [
  { start: text.indexOf(old), end: text.indexOf(old) + old.length, text: next },
];

describe.each([
  ...UNICODE.flatMap((encoding) =>
    [true, false].flatMap((addBOM) => [
      [encoding, 'Zoe\u0308 🙂', addBOM],
      [encoding, '日本語の文章です。'.repeat(20), addBOM],
    ]),
  ),
  ['latin1', 'café, Müller, informação', false],
  ['windows-1252', '“Don’t” – it’s 5 €', false],
  ['windows-1251', 'Привет, это настройка', false],
  ['shift_jis', '表示するソフトの設定', false],
  ['shift_jis', 'ア', false],
  ['gbk', '请在这里配置服务器', false],
  ['gbk', '路径', false],
  ['euc-jp', 'これは日本語の設定です', false],
  ['euc-kr', '여기에서 서버 설정을 변경할 수 있습니다', false],
  ['big5', '請在這裡設定伺服器的路徑', false],
])('%s, case %#', (encoding, words, addBOM) => {
  const text = `${words}${LEAK}\r\n${words}\nend`;
  const stored = iconv.encode(text, encoding, { addBOM });

  it('decodes', async () => expect(await decodeText(stored)).toBe(text));

  it('changes only the edited bytes', async () => {
    const expected = iconv.encode(text.replace(LEAK, `~/${words}`), encoding, { addBOM });
    expect(await spliceText(stored, replacing(text, LEAK, `~/${words}`))).toEqual(expected);
  });
});

it.each([
  ['a stray byte among UTF-8', bytes('Zoë ', [0xff], ' é ')],
  ['a cut sequence', bytes('日本', [0xe8, 0xaa], ' ')],
  ['a few NULs', bytes('a log line\n', [0, 0, 0, 0])],
  ['box drawing that a tool mangled', bytes('A line of a note.\n'.repeat(30), [0x1c, 0, 0])],
  ['terminal colours', bytes('\x1b[31m\x07\x08')],
])('keeps %s', async (_, head) => {
  const stored = bytes(head, LEAK, '\n');
  expect(await spliceText(stored, replacing(await decodeText(stored), LEAK, '~'))).toEqual(bytes(head, '~\n'));
});

it('reads UTF-16 that ends in half a character', async () => {
  expect(await decodeText(bytes(Buffer.from(LEAK, 'utf16le'), [0x41]))).toBe(`${LEAK}\ufffd`);
});

it.each([
  ['NUL-separated fields', bytes('data', [0], LEAK, [0])],
  ['a pickle', bytes([0x80, 4, 0x95, 0xff, 1, 0, 0, 0, 0, 0, 0], `${LEAK}\n`.repeat(99))],
  ['length-prefixed fields', bytes([0x0a, 17], LEAK, [0x12, 3], 'abc')],
])('takes %s for a binary, and refuses to edit it', async (_, stored) => {
  expect(await decodeText(stored)).toBeNull();
  await expect(spliceText(stored, [])).rejects.toThrow(/binary/);
});

it('refuses a replacement that the encoding cannot hold', async () => {
  await expect(spliceText(bytes('caf', [0xe9]), [{ start: 0, end: 1, text: '日' }])).rejects.toThrow(
    /Windows-1252.*cannot hold/,
  );
});

it('round-trips any Unicode text', async () => {
  const words = fc.string({ unit: 'grapheme' });
  const property = fc.asyncProperty(words, words, fc.constantFrom(...UNICODE), async (before, next, encoding) => {
    const encode = (middle) => iconv.encode(`Some words ${before} ${middle}\n`, encoding, { addBOM: true });
    expect(await spliceText(encode(LEAK), replacing(await decodeText(encode(LEAK)), LEAK, next))).toEqual(encode(next));
  });
  await fc.assert(property, { seed: 5, numRuns: 300 });
});

it('finds and replaces a path amid any bytes that are not controls', async () => {
  const junk = fc.array(fc.integer({ min: 32, max: 253 }), { maxLength: 40 });
  const property = fc.asyncProperty(junk, junk, async (head, tail) => {
    const stored = bytes(head, LEAK, tail);
    expect(await spliceText(stored, replacing(await decodeText(stored), LEAK, '~'))).toEqual(bytes(head, '~', tail));
  });
  await fc.assert(property, { seed: 5, numRuns: 1000 });
});

it('reads a user file, or says why not', async () => {
  const root = folder('files', { 'list.txt': Buffer.from('\ufeffZoë', 'utf16le'), 'a.bin': bytes([0, 1, 2]) });
  expect(await readTextFile(path.join(root, 'list.txt'))).toBe('Zoë');
  await expect(readTextFile(path.join(root, 'a.bin'))).rejects.toThrow(/not a text file/);
  await expect(readTextFile(path.join(root, 'none'))).rejects.toThrow(/none: no such file/);
});
