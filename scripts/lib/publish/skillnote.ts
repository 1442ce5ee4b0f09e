// A client for a SkillNote registry. It follows no redirect, and no message of its own shows the URL's credentials.
import * as v from 'valibot';
import { causeOf, errorCode, UserError } from '../base/errors.ts';
import { printable } from '../report/terminal.ts';

export const COLLECTION_LIMIT = 15;
/** An upload gets this rate's worth of time on top of the timeout. */
const SLOW_BYTES_PER_MS = 50;
const MAX_MESSAGE_LENGTH = 300;

const Detail = v.object({
  description: v.nullish(v.string(), ''),
  content_md: v.nullish(v.string(), ''),
  extra_frontmatter: v.nullish(v.string(), ''),
  collections: v.nullish(v.array(v.string()), []),
});
const Versions = v.array(v.object({ version: v.string(), checksumSha256: v.nullish(v.string(), '') }));
const Collections = v.array(v.object({ name: v.string(), count: v.nullish(v.number(), 0) }));
const Receipt = v.object({ checksumSha256: v.nullish(v.string()) });
const Failure = v.object({ error: v.object({ code: v.string(), message: v.nullish(v.string(), '') }) });

export type SkillText = v.InferOutput<typeof Detail>;
export type PublishedVersion = v.InferOutput<typeof Versions>[number];

const EXPLANATIONS: Record<string, string> = {
  SKILL_SLUG_EXISTS:
    'Conflict: a skill of this name already exists there. Run push again to update it, or rename yours.',
  VERSION_EXISTS: 'Conflict: this version already exists there. Raise the version, or pass --bundle-version.',
  COLLECTION_LIMIT_REACHED: `The collection is full (${COLLECTION_LIMIT} skills). Choose another with --collection.`,
  COLLECTION_NAME_INVALID: "The collection's name is not valid there. Choose another with --collection.",
  VALIDATION_ERROR: "The skill failed the registry's validation. Mend what it names and try again.",
  BUNDLE_INVALID: "The bundle failed the registry's validation. Mend what it names and try again.",
  BUNDLE_TOO_LARGE: 'The bundle is too large for the registry. Leave out the biggest files.',
  VERSION_INVALID: 'The version is not valid there. Use one such as 1.2.3.',
  HTTPS_REQUIRED: 'The registry takes only HTTPS. Start --url with https://.',
};

interface Reply {
  status: number;
  body: unknown;
}

export class Registry {
  /** Scheme, host and port: the only parts of the URL that are ever shown. */
  readonly origin: string;
  private readonly base: string;
  private readonly headers: Record<string, string> = { accept: 'application/json' };
  private readonly credentials: string[] = [];
  private readonly timeoutSeconds: number;

  constructor(address: string, timeoutSeconds: number) {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash) {
      throw new UserError("--url takes the registry's API address, as in https://skills.example.com, with no query.");
    }
    this.origin = url.origin;
    this.base = url.origin + url.pathname.replace(/(?:\/v1)?\/?$/, '');
    this.timeoutSeconds = timeoutSeconds;
    if (url.username || url.password) this.signIn(url);
  }

  async skill(slug: string): Promise<SkillText | undefined> {
    const reply = await this.send('GET', `/v1/skills/${slug}`);
    return isMissing(reply) ? undefined : this.expect(reply, Detail);
  }

  async versions(slug: string): Promise<PublishedVersion[]> {
    const reply = await this.send('GET', `/v1/skills/${slug}/versions`);
    return isMissing(reply) ? [] : this.expect(reply, Versions);
  }

  async fullCollections(): Promise<string[]> {
    const reply = await this.send('GET', '/v1/collections');
    const collections = isMissing(reply) ? [] : this.expect(reply, Collections);
    return collections.filter(({ count }) => count >= COLLECTION_LIMIT).map(({ name }) => name);
  }

  async create(name: string, slug: string, text: SkillText): Promise<void> {
    this.expect(await this.send('POST', '/v1/skills', JSON.stringify({ name, slug, ...text })), v.object({}));
  }

  async update(slug: string, text: SkillText): Promise<void> {
    this.expect(await this.send('PATCH', `/v1/skills/${slug}`, JSON.stringify(text)), v.object({}));
  }

  async publish(slug: string, version: string, zip: Buffer): Promise<void> {
    const form = new FormData();
    form.set('version', version);
    form.set('bundle', new Blob([zip], { type: 'application/zip' }), `${slug}.zip`);
    this.expect(await this.send('POST', '/v1/publish', form, zip.length / SLOW_BYTES_PER_MS), Receipt);
  }

  /** The registry has no login of its own, but a proxy in front of it may. */
  private signIn(url: URL): void {
    if (url.protocol === 'http:' && !/^(?:localhost|127\.[\d.]+|\[::1\])$/.test(url.hostname)) {
      throw new UserError('--url holds a login, which plain HTTP would send unprotected. Use https://.');
    }
    const [user, password] = [url.username, url.password].map(percentDecoded);
    const basic = Buffer.from(`${user}:${password}`).toString('base64');
    this.headers.authorization = `Basic ${basic}`;
    this.credentials.push(
      ...[basic, password, url.password, user, url.username].filter((part): part is string => !!part),
    );
  }

  private async send(method: string, route: string, body?: string | FormData, extraMs = 0): Promise<Reply> {
    const headers = typeof body === 'string' ? { ...this.headers, 'content-type': 'application/json' } : this.headers;
    const signal = AbortSignal.timeout(Math.ceil(this.timeoutSeconds * 1000 + extraMs));
    try {
      const response = await fetch(this.base + route, { method, headers, body, signal, redirect: 'manual' });
      return { status: response.status, body: parseJson(await response.text()) };
    } catch (error) {
      const doubt = method === 'GET' ? '' : ' The change may have arrived; pushing again sends only what is missing.';
      if (signal.aborted) {
        const waited = `${this.origin} timed out: no answer within ${this.timeoutSeconds} s.`;
        throw new UserError(`${waited} Try again, or raise --timeout.${doubt}`);
      }
      const cause = this.shown(networkCause((error as Error).cause ?? error));
      throw new UserError(`Cannot reach ${this.origin}: ${cause}. Check --url, and that the server runs.${doubt}`);
    }
  }

  private expect<Schema extends v.GenericSchema>({ status, body }: Reply, schema: Schema): v.InferOutput<Schema> {
    if (status >= 300) throw new UserError(this.explain({ status, body }));
    const parsed = v.safeParse(schema, body);
    if (!parsed.success) throw new UserError(this.notARegistry(status));
    return parsed.output;
  }

  private explain({ status, body }: Reply): string {
    if (status < 400) {
      return `${this.origin} answered with a redirect (HTTP ${status}), which push does not follow. Give the final address as --url.`;
    }
    const failure = v.safeParse(Failure, body);
    if (failure.success) {
      const { code, message } = failure.output.error;
      const known = Object.hasOwn(EXPLANATIONS, code) ? EXPLANATIONS[code] : undefined;
      return `${known ?? `The registry refused the request (HTTP ${status}).`}\n${this.origin} said: ${this.shown(message || code)}`;
    }
    if (status === 401 || status === 403) return `${this.origin} refused access (HTTP ${status}). Check the login.`;
    if (status === 413) return `${EXPLANATIONS.BUNDLE_TOO_LARGE}`;
    return status >= 500 ? `${this.origin} failed with HTTP ${status}. Try again later.` : this.notARegistry(status);
  }

  private notARegistry(status: number): string {
    return `${this.origin} did not answer as a SkillNote API does (HTTP ${status}). The API is usually on port 8082, not on the web page's port.`;
  }

  private shown(text: string): string {
    const hidden = this.credentials.reduce((rest, credential) => rest.replaceAll(credential, '***'), text);
    return printable(hidden.slice(0, MAX_MESSAGE_LENGTH));
  }
}

/** Another kind of server answers 404 too, but not in this form. */
const isMissing = ({ status, body }: Reply): boolean => status === 404 && v.is(Failure, body);

function networkCause(error: unknown): string {
  const causes: Record<string, string> = {
    ECONNREFUSED: 'the connection was refused',
    ECONNRESET: 'the connection was cut',
    UND_ERR_SOCKET: 'the connection was cut',
    ENOTFOUND: 'there is no such host',
  };
  return causes[errorCode(error) ?? ''] ?? causeOf(error);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
