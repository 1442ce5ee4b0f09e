import { expect, it } from 'vitest';
import { pdf, pdfPage, pdfStream, XMP } from './samples.ts';
import { bytes, LEAK, readBytes } from './support.ts';

const read = (content) => readBytes('a.pdf', content);
const COMPOSITE = '/Subtype /Type0 /DescendantFonts [<< /DW 500 >>]';

it.each([
  ['a literal', '(Zo\\353 \\(Orr\\))'],
  ['UTF-16', `<feff${Buffer.from('Zoë (Orr)', 'utf16le').swap16().toString('hex')}>`],
  ['a reference', '2 0 R'],
])('reads an author stored as %s', async (_, value) => {
  const found = await read(
    pdf([`<< /Author ${value} /Creator (Writer) /ModDate (D:20240102) >>`, '(Zo\\353 \\(Orr\\))'], '/Info 1 0 R'),
  );
  expect(found.of('metadata').map(({ text, holds }) => [text, holds])).toEqual([
    ['Zoë (Orr)', 'person'],
    ['Writer', undefined],
  ]);
  expect(found.skipped).toMatchObject([{ failed: false, reason: expect.stringMatching(/look at this PDF/) }]);
});

it.each([
  ['a compressed object stream', pdf([pdfStream('/Type /ObjStm /N 1', `7 0 << /Origin (${LEAK}) >>`)], '/Info 7 0 R')],
  ['compressed XMP', pdf([pdfStream('/Type /Metadata', XMP)])],
  ['a link', pdf([`<< /A << /URI (file://${LEAK}) >> >>`])],
  ['an attachment', pdf(['<< /F (a.txt) /EF << /F 2 0 R >> >>', pdfStream('', LEAK)])],
  [
    'a version that was replaced',
    bytes(pdf([`<< /Title (${LEAK}) >>`]), '1 0 obj\n<< /Title (New) >>\nendobj\n%%EOF\n'),
  ],
  ['a file without an end mark', pdf([`(${LEAK})`]).subarray(0, -7)],
  ['a comment after the end', bytes(pdf(['<< >>']), `% ${LEAK}\n`)],
  ['a stream with a wrong length', pdf([`<< /Length 3 >>\nstream\nBT (${LEAK}) Tj ET\nendstream`])],
])('finds a path in %s', async (_, content) => {
  const found = await read(content);
  expect(found.holding(LEAK)).toHaveLength(1);
  expect(found.failed).toEqual([]);
});

it('tells kerning from spaces and line ends', async () => {
  const found = await read(pdfPage('BT /F 10 Tf [(cd) -300 (/home/tam) 20 (sin/work)] TJ 0 -12 Td (next) Tj ET'));
  expect(found.of('extracted')).toMatchObject([{ field: 'page 1', text: `cd ${LEAK}\nnext` }]);
});

it('joins glyphs that are placed one by one, through a character map', async () => {
  const map = pdfStream('', '1 beginbfchar <0001> <004f> endbfchar 1 beginbfrange <0002> <0009> <0071> endbfrange');
  const content = 'BT /F 10 Tf <0001> Tj 5 0 Td <0003> Tj 5 0 Td <0003> Tj 9 0 Td <0001> Tj ET';
  expect((await read(pdfPage(content, `<< ${COMPOSITE} /ToUnicode 4 0 R >>`, map))).of('extracted')[0].text).toBe(
    'Orr O',
  );
});

it('names text in a font without a character map', async () => {
  expect((await read(pdfPage('BT /F 10 Tf <0001> Tj ET', `<< ${COMPOSITE} >>`))).skipped[0].reason).toMatch(
    /character map/,
  );
});

it.each([
  ['encrypted', pdf(['<< /Filter /Standard >>'], '/Encrypt 1 0 R'), /^encrypted/],
  ['compressed in an unknown way', pdf(['<< /Filter /LZWDecode >>\nstream\nabc\nendstream']), /cannot be opened/],
  ['nested without end', pdf(['['.repeat(10_000)]), /^broken/],
  ['too large to hold', pdf([`[${'<<>>'.repeat(200_000)}]`]), /too large/],
])('fails on one that is %s', async (_, content, reason) => {
  expect((await read(content)).failed).toMatchObject([{ reason: expect.stringMatching(reason) }]);
});
