// A SkillNote API on loopback, with the routes, limits and error form that the real one documents.
import { createHash } from 'node:crypto';
import http from 'node:http';
import { unzipSync } from 'fflate';
import { onTestFinished } from 'vitest';

export async function startRegistry() {
  const registry = {
    url: '',
    skills: new Map(),
    bundles: [],
    requests: [],
    writes: () =>
      registry.requests.filter(({ method }) => method !== 'GET').map(({ method, url }) => `${method} ${url}`),
    /** Return true to answer a request yourself. */
    intercept: (_request, _response) => false,
  };
  const countOf = (name) => [...registry.skills.values()].filter((skill) => skill.collections.includes(name)).length;
  const failure = (status, code) => [status, { error: { code, message: `Mock says ${code}` } }];

  function save(slug, fields, status) {
    const old = registry.skills.get(slug);
    if (!fields.collections?.length || !fields.description) return failure(422, 'VALIDATION_ERROR');
    if (fields.collections.some((name) => !old?.collections.includes(name) && countOf(name) >= 15)) {
      return failure(422, 'COLLECTION_LIMIT_REACHED');
    }
    registry.skills.set(slug, { ...old, ...fields, slug });
    return [status, registry.skills.get(slug)];
  }

  async function publish(request, body) {
    const form = await new Response(body, { headers: { 'content-type': request.headers['content-type'] } }).formData();
    const [file, version] = [form.get('bundle'), form.get('version')];
    const zip = Buffer.from(await file.arrayBuffer());
    const files = unzipSync(zip);
    const text = Buffer.from(files[Object.keys(files).find((name) => name.endsWith('SKILL.md'))]).toString();
    const slug = /^---\nname: (.+)\n/.exec(text)?.[1];
    if (!file.name.endsWith('.zip') || !slug) return failure(400, 'BUNDLE_INVALID');
    if (registry.bundles.some((one) => one.slug === slug && one.version === version))
      return failure(409, 'VERSION_EXISTS');
    const checksumSha256 = createHash('sha256').update(zip).digest('hex');
    registry.bundles.push({ slug, version, checksumSha256, files });
    return [200, { skill: slug, version, checksumSha256, storageKey: `${slug}/${version}.zip` }];
  }

  async function answer(request, body) {
    const route = `${request.method} ${request.url}`;
    if (route === 'POST /v1/publish') return publish(request, body);
    if (route === 'GET /v1/collections') {
      const names = new Set([...registry.skills.values()].flatMap((skill) => skill.collections));
      return [200, [...names].map((name) => ({ name, count: countOf(name) }))];
    }
    if (route === 'POST /v1/skills') {
      const fields = JSON.parse(body);
      return registry.skills.has(fields.slug) ? failure(409, 'SKILL_SLUG_EXISTS') : save(fields.slug, fields, 201);
    }
    const [, slug, versions] = /^\/v1\/skills\/([^/]+)(\/versions)?$/.exec(request.url) ?? [];
    if (!registry.skills.has(slug)) return failure(404, slug ? 'SKILL_NOT_FOUND' : 'NOT_FOUND');
    if (versions) return [200, registry.bundles.filter((one) => one.slug === slug).map(({ files, ...rest }) => rest)];
    return request.method === 'PATCH' ? save(slug, JSON.parse(body), 200) : [200, registry.skills.get(slug)];
  }

  const server = http.createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    registry.requests.push({ method: request.method, url: request.url, headers: request.headers });
    if (registry.intercept(request, response)) return;
    const [status, reply] = await answer(request, body);
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(reply));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const stop = () => {
    server.closeAllConnections();
    return new Promise((resolve) => server.close(resolve));
  };
  onTestFinished(stop);
  return Object.assign(registry, { url: `http://127.0.0.1:${server.address().port}`, stop });
}
