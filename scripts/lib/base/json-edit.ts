// Reads and edits settings files, leaving their layout and comments alone.
import { applyEdits, type JSONPath, modify, type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { UserError } from './errors.ts';
import { LineIndex } from './text.ts';

const BYTE_ORDER_MARK = '\uFEFF';

/** An empty text counts as an empty object. Comments and trailing commas are allowed. */
export function parseJsonObject(text: string, file: string): Record<string, unknown> {
  const body = withoutMark(text);
  const errors: ParseError[] = [];
  const value: unknown = parse(body, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error) {
    const { line, column } = new LineIndex(body).positionAt(error.offset);
    const cause = printParseErrorCode(error.error).replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
    throw new UserError(`${file}:${line}:${column} is not valid JSON (${cause.toLowerCase()}). Mend it and try again.`);
  }
  if (value === undefined) return {};
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new UserError(`${file} must hold a JSON object, as in {}. Mend it and try again.`);
  }
  return value as Record<string, unknown>;
}

/** Sets the value at a path, making its parents. `undefined` removes it, and the index -1 appends to an array. */
export function setJsonValue(text: string, jsonPath: JSONPath, value: unknown): string {
  const mark = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
  const body = withoutMark(text).trim() ? withoutMark(text) : '{}\n';
  const indent = /^[ \t]+(?=")/m.exec(body)?.[0] ?? '  ';
  const formattingOptions = {
    insertSpaces: !indent.startsWith('\t'),
    tabSize: indent.length,
    eol: body.includes('\r\n') ? '\r\n' : '\n',
  };
  return mark + applyEdits(body, modify(body, jsonPath, value, { formattingOptions }));
}

const withoutMark = (text: string): string => (text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text);
