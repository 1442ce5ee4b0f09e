// JavaScript, TypeScript, JSX, Python, HTML and XML, through their parse trees.

import type { SyntaxNode, Tree } from '@lezer/common';
import { commentPlace, Hazards, homeInText } from './hazards.ts';
import {
  asItIs,
  backslashed,
  CODE,
  type Escape,
  type Place,
  type Syntax,
  textAfter,
  valuePlace,
  withEntities,
  without,
} from './place.ts';
import { Embedded, Embeddings } from './syntax.ts';

const DIALECTS: Record<string, string> = { javascript: 'jsx', typescript: 'ts', tsx: 'ts jsx' };

async function parse(text: string, language: string): Promise<Tree> {
  if (language === 'python') return (await import('@lezer/python')).parser.parse(text);
  const dialect = DIALECTS[language];
  if (dialect) return (await import('@lezer/javascript')).parser.configure({ dialect }).parse(text);
  return (await import('@lezer/html')).parser.configure({ dialect: 'selfClosing' }).parse(text);
}

export async function readTree(text: string, language: string): Promise<Syntax> {
  const tree = await parse(text, language);
  const reader = new TreeReader(text, language);
  return {
    placeAt: (offset) => reader.placeOf(tree.resolveInner(offset, 1), offset),
    faults() {
      let faults = 0;
      tree.iterate({ enter: (node) => void (node.type.isError && faults++) });
      return faults;
    },
  };
}

/** A string of several words may be a command or a piece of a page. */
export function literalPlace(name: string, content: string, escapeText: Escape): Place {
  return valuePlace(name, escapeText, /[\s<>]/.test(content) ? 'never' : 'apart');
}

class TreeReader {
  private readonly text: string;
  private readonly language: string;
  private readonly hazards: Hazards;
  private readonly embeddings = new Embeddings();

  constructor(text: string, language: string) {
    this.text = text;
    this.language = language;
    this.hazards = new Hazards(text);
  }

  placeOf(node: SyntaxNode, offset: number): Place | Promise<Place> {
    if (this.language === 'python') return this.inPython(node, offset);
    return this.language in DIALECTS ? this.inScript(node, offset) : this.inMarkup(node, offset);
  }

  private opening(node: SyntaxNode): string {
    return textAfter(this.text, node.from, Math.min(200, node.to - node.from));
  }

  /** A string that is followed by a colon is taken for a key. */
  private literal(node: SyntaxNode, quote: string, escapeText: Escape): Place {
    const place = literalPlace(quote, this.opening(node), escapeText);
    return this.text[node.to] === ':' ? { ...place, role: 'key' } : place;
  }

  private inScript(inner: SyntaxNode, offset: number): Place {
    const node = inner.name === 'Escape' ? (inner.parent ?? inner) : inner;
    const quote = this.text.charAt(node.from);
    switch (node.name) {
      case 'LineComment':
      case 'Hashbang':
        return commentPlace(this.text, offset, this.hazards);
      case 'BlockComment':
        return commentPlace(this.text, offset, this.hazards, /\*\//);
      case 'String':
        return this.literal(node, quote, backslashed(quote));
      case 'TemplateString':
        return this.literal(node, quote, backslashed('`$'));
      case 'RegExp':
        return valuePlace('pattern', backslashed('^$.*+?()[]{}|/'));
      case 'JSXText':
        return { kind: 'prose', name: 'text', brackets: 'apart', escape: withEntities(/[&<>{}]/g) };
      case 'JSXAttributeValue':
        return valuePlace('attribute', withEntities(/[&<>"']/g));
      default:
        return CODE;
    }
  }

  private inPython(inner: SyntaxNode, offset: number): Place {
    const node = inner.name === 'Escape' ? (inner.parent ?? inner) : inner;
    if (node.name === 'Comment') return commentPlace(this.text, offset, this.hazards);
    if (node.name !== 'String' && node.name !== 'FormatString') return CODE;
    const [, prefix = '', quote = '"'] = /^([a-z]*)("""|'''|"|')/i.exec(this.opening(node)) ?? [];
    const escapeText: Escape = (value) => {
      const braced = /f/i.test(prefix) ? value.replace(/[{}]/g, '$&$&') : value;
      if (/b/i.test(prefix) && /[^ -~]/.test(value)) return null;
      if (!/r/i.test(prefix)) return backslashed(quote.charAt(0))(braced);
      return braced.includes(quote.charAt(0)) ? null : without(/\\$|[\r\n]/)(braced);
    };
    if (node.parent?.name !== 'ExpressionStatement') return this.literal(node, quote, escapeText);
    const home = homeInText(this.text, offset, this.hazards);
    // A percent sign would break a docstring that is also a program's help text.
    const posixHome: Place['home'] = (system) => (system === 'posix' ? home(system) : undefined);
    return { kind: 'prose', name: quote, brackets: 'apart', escape: escapeText, home: posixHome };
  }

  private inMarkup(inner: SyntaxNode, offset: number): Place | Promise<Place> {
    const node = inner.name.endsWith('Reference') ? (inner.parent ?? inner) : inner;
    switch (node.name) {
      case 'ScriptText':
      case 'StyleText': {
        const code = this.text.slice(node.from, node.to);
        const open = (): [Embedded, string] => [
          new Embedded().add(node.from, code),
          node.name === 'StyleText' ? 'css' : 'tsx',
        ];
        return this.embeddings.placeAt(offset, valuePlace('element', without(/<\//)), node.from, open);
      }
      case 'Comment':
        return { ...commentPlace(this.text, offset, this.hazards, /--/), brackets: 'never' };
      case 'AttributeValue':
        return valuePlace('attribute', withEntities(/[&<>"']/g));
      case 'UnquotedAttributeValue':
        return valuePlace('attribute', withEntities(/[&<>"'`=\s]/g));
      case 'TagName':
      case 'AttributeName':
        return CODE;
      default:
        return this.inMarkupText(offset);
    }
  }

  private inMarkupText(offset: number): Place {
    const before = this.text.slice(Math.max(0, offset - 2000), offset);
    if (before.lastIndexOf('<![CDATA[') > before.lastIndexOf(']]>')) {
      return valuePlace('data', (value) => (value.includes(']]>') ? null : asItIs(value)));
    }
    const escapeText = withEntities(/[&<>]/g);
    // An XML value of several words, as in a launch agent, may be a command.
    if (this.language === 'xml')
      return valuePlace('text', escapeText, /\s--?[a-z][^>]*$/.test(before.slice(-80)) ? 'never' : 'apart');
    return {
      kind: 'prose',
      name: 'text',
      brackets: 'apart',
      escape: escapeText,
      home: homeInText(this.text, offset, this.hazards),
    };
  }
}
