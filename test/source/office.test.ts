import { expect, it } from 'vitest';
import { chunk, png, word, zip } from './samples.ts';
import { LEAK, readBytes } from './support.ts';

const run = (text: string) => `<w:r><w:rPr><w:b/></w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
const texts = (read) => read.of('extracted').map(({ text }) => text);

it('joins the runs of a paragraph, and keeps deleted text apart', async () => {
  const deleted = '<w:del w:author="Tamsin Orr"><w:r><w:delText>old</w:delText></w:r></w:del>';
  const read = await readBytes(
    'a.docx',
    word(`<w:p>${run('/home/tam')}${deleted}${run('sin/work')}</w:p><w:p>${run('R&amp;D &#233;')}</w:p>`),
  );
  expect(texts(read)).toEqual([`${LEAK}\nR&D é\nold`]);
  expect(read.of('metadata')).toMatchObject([{ path: 'a.docx', text: 'Tamsin Orr', holds: 'person', editable: false }]);
});

it('says what the properties hold, and passes over dates and stock names', async () => {
  const read = await readBytes(
    'a.docx',
    word('', {
      'docProps/core.xml':
        '<cp:c><dc:creator>田中</dc:creator><cp:lastModifiedBy>Microsoft Office User</cp:lastModifiedBy><dcterms:created>2024-01-02T03:04:05Z</dcterms:created></cp:c>',
      'docProps/app.xml': '<P><Company>Holloway</Company><AppVersion>16.0000</AppVersion></P>',
      'docProps/custom.xml': '<P><property name="Client"><vt:lpwstr>Brindle</vt:lpwstr></property></P>',
    }),
  );
  expect(read.of('metadata').map(({ text, holds }) => [text, holds])).toEqual([
    ['田中', 'person'],
    ['Microsoft Office User', undefined],
    ['Holloway', 'organisation'],
    ['Client', undefined],
    ['Brindle', undefined],
  ]);
});

it('reads link targets and embedded images', async () => {
  const read = await readBytes(
    'a.docx',
    word('', {
      'word/_rels/document.xml.rels': `<R Type="http://schemas.openxmlformats.org/x" Target="file://${LEAK}"/>`,
      'word/media/image1.png': png(chunk('tEXt', 'Author\0Tamsin')),
    }),
  );
  expect(texts(read)).toEqual([`file://${LEAK}`]);
  expect(read.holding('Tamsin')).toMatchObject([{ path: 'a.docx!/word/media/image1.png', editable: false }]);
  expect(read.skipped).toMatchObject([{ path: 'a.docx!/word/media/image1.png', failed: false }]);
});

it("reads a workbook's strings, formulas and saved folder", async () => {
  const read = await readBytes(
    'a.xlsx',
    zip({
      'xl/sharedStrings.xml': '<sst><si><t>one</t></si><si><r><t>t</t></r><r><t>wo</t></r></si></sst>',
      'xl/worksheets/sheet1.xml':
        '<w><c t="s"><v>1234567</v></c><c><f>SUM(A1)</f><v>0.25</v></c><c><v>2025550143</v></c></w>',
      'xl/workbook.xml': `<w><x15ac:absPath url="${LEAK}"/></w>`,
    }),
  );
  expect(texts(read)).toEqual(['one\ntwo', 'SUM(A1)\n2025550143', LEAK]);
});

it('reads OpenDocument text', async () => {
  const content =
    '<o xmlns="urn:oasis:names:tc:opendocument"><text:p>cd<text:s/>/home/<text:span>tamsin</text:span>/work</text:p></o>';
  expect(texts(await readBytes('a.odt', zip({ 'content.xml': content })))).toEqual([`cd ${LEAK}`]);
});

it.each([
  ['elements that never close', '<w:p>'.repeat(20_000)],
  ['attributes without end', `<w:p${' a=""'.repeat(20_000)}>`],
])('fails on %s rather than hold them in memory', async (_, body) => {
  expect((await readBytes('a.docx', word(body))).failed).toMatchObject([{ path: 'a.docx' }]);
});
