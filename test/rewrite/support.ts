import { cleanEntries } from '../../scripts/lib/pipeline/clean.ts';
import { previewText } from '../../scripts/lib/rewrite/edit.ts';
import { createProposer } from '../../scripts/lib/rewrite/proposer.ts';

/** The files after a whole scan and rewrite in memory, with Vexmoor as a name to mask. */
export async function rewritten(files, { terms = ['Vexmoor'], maps = {}, root = null } = {}) {
  const entries = Object.entries(files).map(([path, text]) => ({
    type: 'file',
    path,
    bytes: Buffer.from(text),
    mode: 0o644,
  }));
  const cleaned = await cleanEntries(entries, root, { terms, maps: new Map(Object.entries(maps)) });
  const texts = Object.fromEntries(cleaned.entries.map((entry) => [entry.path, entry.bytes.toString()]));
  return { texts, left: cleaned.after.findings.filter((finding) => finding.verdict === 'mask') };
}

export const rewrittenText = async (file, text, options?) => (await rewritten({ [file]: text }, options)).texts[file];

/** Proposes for the spans marked ⟦like this⟧, as masks, whatever the rules would make of them. */
export async function proposed(path, marked, describe) {
  const findings = [];
  let text = '';
  for (const [index, piece] of marked.split(/[⟦⟧]/).entries()) {
    const range = { start: text.length, end: text.length + piece.length };
    text += piece;
    if (index % 2 === 0) continue;
    const common = {
      id: piece,
      path,
      part: 'content',
      category: 'org-name',
      rule: 'test',
      reason: 'found',
      value: piece,
    };
    findings.push({ ...common, ...range, text: piece, verdict: 'mask', replacement: null, ...describe(piece, range) });
  }
  const document = { type: 'document', path, part: 'content', text, editable: true };
  const proposer = await createProposer(null);
  proposer.observe(document);
  await proposer.propose(document, findings);
  return { ...previewText(document, findings), findings };
}

export const shaped =
  (kind, extra = {}) =>
  () => ({ shape: { kind }, ...extra });
