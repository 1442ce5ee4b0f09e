// Scan results made by hand, so that the formats are tested apart from the rules.
import { createHash } from 'node:crypto';
import { renderScan } from '../../scripts/lib/report/format.ts';

export function finding(fields = {}) {
  const { category = 'internal-path', text = '/home/tarnwick/logs', line = 3, before = 'Logs are in ' } = fields;
  const value = fields.value ?? text;
  const column = before.length + 1;
  return {
    id: createHash('sha256').update(`${category} ${value}`).digest('hex').slice(0, 8),
    path: 'notes.md',
    part: 'content',
    start: 0,
    end: text.length,
    line,
    column: line && column,
    endLine: line,
    endColumn: line && column + text.length,
    category,
    rule: 'home-path',
    shape: { kind: 'id' },
    verdict: 'mask',
    reason: "names a user's home folder",
    text,
    before,
    after: ' today.',
    value,
    replacement: '~/logs',
    ...fields,
  };
}

export const review = (fields = {}) =>
  finding({
    category: 'org-name',
    rule: 'learned-name',
    verdict: 'review',
    text: 'Osprey',
    before: 'Ship ',
    after: ' first.',
    reason: 'may be a project of yours',
    replacement: 'Acme',
    ...fields,
  });

export const keep = (fields = {}) =>
  finding({
    category: 'vendor-saas',
    rule: 'vendor',
    verdict: 'keep',
    text: 'PayLink',
    before: 'Works with ',
    after: ' or Cumulus.',
    reason: 'one of several options',
    replacement: null,
    ...fields,
  });

export const secret = (value, fields = {}) =>
  finding({
    category: 'secret',
    rule: 'provider-key',
    value,
    text: '*'.repeat(value.length),
    before: 'token: ',
    after: '',
    reason: 'an access token',
    replacement: '<your-token>',
    ...fields,
  });

export const skipped = (path, reason = 'pixels are not read: look at this image', failed = false) => ({
  type: 'skipped',
  path,
  reason,
  failed,
});

export const result = (findings = [], fields = {}) => ({
  root: null,
  findings,
  skipped: [],
  files: ['notes.md'],
  characters: 1234,
  ...fields,
});

export const render = (format, scanResult, options = {}) =>
  renderScan(scanResult, format, { target: 'my-skill', colour: false, ...options });
