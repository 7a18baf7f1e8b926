import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { tarGzOf, zipOf } from '../support/archives.js';
import { makeRepo } from '../support/repo.js';
import { serve } from '../support/web-server.js';
import { newRun } from './fetching.js';

const zip = zipOf({ 'mod/main.tf': 'zipped' });
const sha256 = createHash('sha256').update(zip).digest('hex');

test('an archive with a checksum is verified and downloaded once', async () => {
  const server = await serve({ '/m.zip': zip, '/download': zip, '/SUMS': `${'0'.repeat(64)}  other.zip\n${sha256} *m.zip\n` });
  const repo = makeRepo({ 'local.zip': zip });
  for (const run of [newRun(repo), newRun(repo)]) expect(await run.read(`${server.url}/m.zip//mod?checksum=sha256:${sha256}`)).toBe('zipped');
  expect(server.count('m.zip')).toBe(1);
  const { read } = newRun(repo);
  expect(await read(`${server.url}/m.zip//mod?checksum=file:${server.url}/SUMS`)).toBe('zipped');
  expect(await read(`${server.url}/download//mod?sig=a%2Fb&archive=zip&checksum=${sha256}`)).toBe('zipped');
  expect(server.requests.at(-1)!.url).toBe('/download?sig=a%2Fb');
  expect(await read('./local.zip//mod')).toBe('zipped');
  await expect(read(`${server.url}/m.zip//mod?checksum=md5:${'0'.repeat(32)}`)).rejects.toThrow(/its md5 checksum is \w+, but the source asks for 0+/);
  await expect(read(`${server.url}/m.zip//mod?checksum=sha256:abc`)).rejects.toThrow(/checksum must be/);
  await expect(read(`${server.url}/m.zip//absent`)).rejects.toThrow(/has no folder "absent"/);
});

test('an archive without one is checked on every run, and kept for when the server is down', async () => {
  let [text, sent] = ['one', 0];
  const server = await serve({
    '/m.tgz': ({ headers }) => (headers['if-none-match'] === text ? { status: 304 } : (sent++, { headers: { etag: text }, body: tarGzOf({ 'main.tf': text }) })),
  });
  const repo = makeRepo({ netrc: 'machine other.test login a password b\nmachine 127.0.0.1\n  login me\n  password pw\n' });
  const read = (run = newRun(repo, { NETRC: repo.path('netrc') })) => run.read(`${server.url}/m.tgz`);
  expect([await read(), await read(), sent]).toEqual(['one', 'one', 1]);
  expect(server.requests[0].headers.authorization).toBe(`Basic ${btoa('me:pw')}`);
  text = 'two';
  expect(await read()).toBe('two');
  server.routes['/m.tgz'] = { status: 503, headers: { 'retry-after': '0' } };
  const offline = newRun(repo);
  expect([await read(offline), offline.warnings]).toEqual(['two', [expect.stringContaining('status 503')]]);
  server.routes['/m.tgz'] = { status: 404 };
  await expect(read()).rejects.toThrow(/status 404/);
});

test('a page may point at an archive, but not at itself or at this machine', async () => {
  const point = (target: string) => ({ headers: { 'x-terraform-get': target } });
  const page = '<html><head><meta content="./m.zip//mod" name="terraform-get" /></head></html>';
  const server = await serve({ '/m.zip': zip, '/header': point('/m.zip//mod'), '/page': page, '/loop': point('/loop'), '/local': point('file:///srv'), '/plain': 'hello' });
  const { read } = newRun(makeRepo());
  expect([await read(`${server.url}/header`), await read(`${server.url}/page`)]).toEqual(['zipped', 'zipped']);
  await expect(read(`${server.url}/loop`)).rejects.toThrow(/more than 10 times/);
  await expect(read(`${server.url}/local`)).rejects.toThrow(/a path on this machine/);
  await expect(read(`${server.url}/plain`)).rejects.toThrow(/names no module/);
});

async function serveRegistry() {
  const files = await serve({});
  const registry = await serve({ '/.well-known/terraform.json': '{"modules.v1": "/api/"}' }, { tls: true });
  const versions = ['1.0.0', '1.10.0', '1.9.0', '2.0.0', '3.0.0-rc1'];
  const guarded = (reply: object) => ({ headers }: { headers: { authorization?: string } }) => (headers.authorization === 'Bearer good-token' ? reply : { status: 401 });
  registry.routes['/api/acme/vpc/aws/versions'] = guarded({ body: JSON.stringify({ modules: [{ versions: versions.map((version) => ({ version })) }] }) });
  for (const version of versions) {
    const location = `${files.url}/${version}//*?archive=tar.gz`;
    files.routes[`/${version}`] = tarGzOf({ 'acme-vpc-abc/main.tf': version, 'acme-vpc-abc/sub/main.tf': 'sub' });
    const reply = version === '2.0.0' ? { body: JSON.stringify({ location }) } : { status: 204, headers: { 'x-terraform-get': location } };
    registry.routes[`/api/acme/vpc/aws/${version}/download`] = guarded(reply);
  }
  return { registry, files, module: `tfr://${registry.host}/acme/vpc/aws` };
}

test('a registry module is found by version, by constraint or as the newest stable one', async () => {
  const { registry, files, module } = await serveRegistry();
  const repo = makeRepo();
  const { read } = newRun(repo, { ...registry.env, TG_TF_REGISTRY_TOKEN: 'good-token', TG_TF_DEFAULT_REGISTRY_HOST: registry.host });
  const found = [read(`${module}?version=1.0.0`), read(`${module}//sub?version=1.0.0`), read(module, { version: '~> 1.0' }), read('tfr:///acme/vpc/aws')];
  expect(await Promise.all(found)).toEqual(['1.0.0', 'sub', '1.10.0', '2.0.0']);
  expect([registry.count('well-known'), files.requests.map(({ headers }) => headers.authorization)]).toEqual([1, [undefined, undefined, undefined]]);
  await expect(read(module, { version: '> 5' })).rejects.toThrow(/no version that matches "> 5"/);
  await expect(read(`${module}?version=1.0.0`, { version: '1.0.0' })).rejects.toThrow(/both/);
  await expect(read(`tfr://${registry.host}/acme/vpc`)).rejects.toThrow(/looks like tfr:/);
  registry.stop();
  const later = newRun(repo);
  expect([await later.read(`${module}?version=1.0.0`), later.warnings]).toEqual(['1.0.0', []]);
});

test("a registry's token may come from TF's configuration, and a refusal says how to give one", async () => {
  const { registry, module } = await serveRegistry();
  const repo = makeRepo({ tfrc: `credentials "${registry.host}" {\n  token = "good-token"\n}\n` });
  await expect(newRun(repo, registry.env).read(module)).rejects.toThrow(/status 401. Give a token in TF_TOKEN_127_0_0_1/);
  await expect(newRun(repo, { ...registry.env, TG_TF_REGISTRY_TOKEN: 'old-token' }).read(module)).rejects.toThrow(/may have expired/);
  expect(await newRun(repo, { ...registry.env, TF_CLI_CONFIG_FILE: repo.path('tfrc'), TG_TF_REGISTRY_TOKEN: 'other' }).read(module)).toBe('2.0.0');
});

test('a GCS source is an archive or a folder whose listing has pages', async () => {
  const objects: Record<string, string | Buffer> = { 'm.zip': zip, 'mods/a/main.tf': 'a', 'mods/b/main.tf': 'b', 'mods-old/main.tf': 'no', 'bad/../../x': '' };
  const server = await serve({});
  const queryOf = (url = '') => new URL(url, server.url).searchParams;
  server.routes['/storage/v1/b/bucket/o'] = ({ url }) => {
    const names = Object.keys(objects).filter((name) => name.startsWith(queryOf(url).get('prefix')!));
    const page = Number(queryOf(url).get('pageToken'));
    return JSON.stringify({ items: names.slice(page, page + 1).map((name) => ({ name, generation: '7' })), nextPageToken: names[page + 1] && String(page + 1) });
  };
  for (const [name, content] of Object.entries(objects)) {
    server.routes[`/storage/v1/b/bucket/o/${encodeURIComponent(name)}`] = ({ url }) => (queryOf(url).has('alt') ? content : JSON.stringify({ name, generation: '7' }));
  }
  const repo = makeRepo();
  const read = (path: string) => newRun(repo, { STORAGE_EMULATOR_HOST: server.host }).read(`gcs::https://www.googleapis.com/storage/v1/bucket/${path}`);
  expect([await read('m.zip//mod'), await read('m.zip//mod'), await read('mods//a'), await read('mods//b')]).toEqual(['zipped', 'zipped', 'a', 'b']);
  expect(server.count('alt=media')).toBe(3);
  await expect(read('none')).rejects.toThrow(/no object below "none\/"/);
  await expect(read('bad')).rejects.toThrow(/outside its folder/);
});

test('with no cache to write to, a module is kept for the run', async () => {
  const repo = makeRepo({ 'local.zip': zip, file: '' });
  const { read, warnings } = newRun(repo, { TFO_CACHE_DIR: repo.path('file') });
  expect([await read('./local.zip//mod'), warnings]).toEqual(['zipped', [expect.stringContaining('for this run only')]]);
});
