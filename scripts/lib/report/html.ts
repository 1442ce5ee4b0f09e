// The shell of every page that we write: one offline file that can load nothing and send nothing.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { SKILL_ROOT } from '../base/locations.ts';
import { printableLines } from './terminal.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Safe in an element and in a quoted attribute. Control and bidi characters are spelled out. */
export function escapeHtml(text: string): string {
  return printableLines(text).replace(/[&<>"']/g, (character) => ENTITIES[character] as string);
}

export function pageAsset(name: string): string {
  return fs.readFileSync(path.join(SKILL_ROOT, 'assets', 'report', name), 'utf8');
}

export interface Page {
  /** Plain text. */
  title: string;
  /** Markup. The policy blocks `style` and `on…` attributes; page.css lists the classes to use. */
  body: string;
  /** Our own code, never scanned text: pass data to it in attributes. */
  script?: string;
  /** Rules to add to the shared styles. */
  style?: string;
}

/** A browser turns CRLF into LF before it hashes, and a checkout on Windows may hold CRLF. */
const withLineFeeds = (text: string): string => text.replaceAll('\r\n', '\n');
const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export function page({ title, body, script = '', style = '' }: Page): string {
  const styles = withLineFeeds(pageAsset('page.css') + style);
  const code = withLineFeeds(script);
  const policy = [
    "default-src 'none'",
    `style-src ${hashOf(styles)}`,
    ...(code ? [`script-src ${hashOf(code)}`] : []),
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>${escapeHtml(title)}</title>
<style>${styles}</style>
</head>
<body>
${body}
${code && `<script>${code}</script>`}
</body>
</html>
`;
}
