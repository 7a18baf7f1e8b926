import fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Credentials, type CredentialsOptions } from '../../src/auth/credentials.js';
import { silentLogger } from '../../src/host/logger.js';
import { redact } from '../../src/host/secrets.js';
import { ownAccount, startAws, stsFault } from '../support/cloud/aws.js';
import { makeTempDir, writeFiles } from '../support/repo.js';

const role = (account: string) => `arn:aws:iam::${account.repeat(12)}:role/deploy`;
const credentialsWith = (options: Partial<CredentialsOptions> = {}) => new Credentials({ logger: silentLogger, ...options });

/** A command that prints the file `reply` of the folder that it runs in, and counts its runs there. */
const providerCommand = `"${process.execPath}" -e "fs.appendFileSync('runs', '.'); process.stdout.write(fs.readFileSync('reply'))"`;

function unitReplying(reply: unknown) {
  const unitDir = makeTempDir();
  writeFiles(unitDir, { reply: typeof reply === 'string' ? reply : JSON.stringify(reply) });
  return unitDir;
}

function advanceClock(seconds: number) {
  vi.setSystemTime(Date.now() + seconds * 1000);
  onTestFinished(() => void vi.useRealTimers());
}

test('each role is assumed once, by the caller, and reaches only its own units', async () => {
  const { env, assumed } = await startAws();
  const credentials = credentialsWith();
  const accountOf = async (iam: object) => (await credentials.awsIdentity({ unitDir: '.', env, iam })).accountId;
  const accounts = await Promise.all([{ role: role('2') }, {}, { role: role('3') }, { role: role('2') }].map(accountOf));
  expect(accounts).toEqual(['222222222222', ownAccount, '333333333333', '222222222222']);
  expect(assumed).toMatchObject(Array(2).fill({ signer: 'OWNKEY', form: { DurationSeconds: '3600', RoleSessionName: expect.stringMatching(/^terragrunt-\d+$/) } }));
  expect(await credentials.environmentFor({ unitDir: '.', env })).toEqual({});

  const added = await credentials.environmentFor({ unitDir: '.', env, iam: { role: role('2') } });
  expect(redact(`${added.AWS_SECRET_ACCESS_KEY} ${added.AWS_SESSION_TOKEN}`)).toBe('(sensitive) (sensitive)');
  expect(await credentials.awsAccountAlias({ unitDir: '.', env })).toBe('acme');
  expect(await credentials.awsAccountAlias({ unitDir: '.', env, iam: { role: role('2') } })).toBe('');
});

test("flags override the unit's settings one by one, and keys are renewed at half their life", async () => {
  const { env, assumed } = await startAws();
  const credentials = credentialsWith({ iam: { role: role('4'), duration: 1000 } });
  const key = async () => (await credentials.environmentFor({ unitDir: '.', env, iam: { role: role('2'), sessionName: 'mine' } })).AWS_ACCESS_KEY_ID;
  expect(await key()).toBe('ROLEKEY1');
  expect(assumed[0].form).toMatchObject({ RoleArn: role('4'), DurationSeconds: '1000', RoleSessionName: 'mine' });
  advanceClock(400);
  expect(await key()).toBe('ROLEKEY1');
  advanceClock(101);
  expect(await key()).toBe('ROLEKEY2');
});

test('a web identity token is given as text or as a file, and an expired one is an error', async () => {
  const { env, assumed } = await startAws();
  const unitDir = makeTempDir();
  writeFiles(unitDir, { token: 'from-file\n' });
  const ask = (webIdentityToken: string) => credentialsWith().environmentFor({ unitDir, env, iam: { role: role('2'), webIdentityToken } });
  await ask('token');
  await ask('j'.repeat(5000));
  expect(assumed.map(({ signer, form }) => [signer, form.WebIdentityToken])).toEqual([['', 'from-file'], ['', 'j'.repeat(5000)]]);
  await expect(ask('an-expired-token')).rejects.toThrow(`Cannot assume the AWS role ${role('2')}: ExpiredTokenException`);
});

test("a unit whose environment has no keys does not get those of tfo's process", async () => {
  const aws = await startAws();
  vi.stubEnv('AWS_ACCESS_KEY_ID', 'OWNKEY').stubEnv('AWS_SECRET_ACCESS_KEY', 'own-secret');
  onTestFinished(() => void vi.unstubAllEnvs());
  const home = makeTempDir();
  writeFiles(home, { token: 'pod-token' });
  const env = { ...aws.env, AWS_ACCESS_KEY_ID: '', HOME: home, AWS_ROLE_ARN: role('5'), AWS_WEB_IDENTITY_TOKEN_FILE: join(home, 'token') };
  expect((await credentialsWith().awsIdentity({ unitDir: '.', env })).accountId).toBe('555555555555');
});

test('throttling is retried, and a refusal is not remembered', async () => {
  const aws = await startAws();
  const ask = () => credentialsWith().environmentFor({ unitDir: '.', env: aws.env, iam: { role: role('2') } });
  aws.fail(1, stsFault(400, 'Throttling'));
  aws.fail(1, stsFault(503, 'ServiceUnavailable'));
  aws.fail(1, stsFault(403, 'AccessDenied'));
  await expect(ask()).rejects.toThrow('AccessDenied');
  expect((await ask()).AWS_ACCESS_KEY_ID).toBe('ROLEKEY1');
});

test('the provider command runs in each unit, and again when its reply has aged', async () => {
  const credentials = credentialsWith({ providerCommand });
  const first = unitReplying({ envs: { STAGE: 'staging', API_TOKEN: 'provider-made' } });
  const second = unitReplying({ envs: { AWS_ACCESS_KEY_ID: 'LOSER' }, awsCredentials: { access_key_id: 'KEY', SECRET_ACCESS_KEY: 'second-secret' } });
  expect(await credentials.providerEnvironment({ unitDir: first, env: {} })).toEqual({ STAGE: 'staging', API_TOKEN: 'provider-made' });
  expect(await credentials.environmentFor({ unitDir: second, env: { AWS_SESSION_TOKEN: 'outer' } })).toEqual({
    AWS_ACCESS_KEY_ID: 'KEY',
    AWS_SECRET_ACCESS_KEY: 'second-secret',
    AWS_SESSION_TOKEN: '',
    AWS_SECURITY_TOKEN: '',
  });
  expect(redact('staging provider-made second-secret')).toBe('staging (sensitive) (sensitive)');

  await credentials.environmentFor({ unitDir: first, env: {} });
  expect(fs.readFileSync(join(first, 'runs'), 'utf8')).toBe('.');
  advanceClock(61);
  await credentials.environmentFor({ unitDir: first, env: {} });
  expect(fs.readFileSync(join(first, 'runs'), 'utf8')).toBe('..');
});

test("iam_role is assumed with the provider's role", async () => {
  const { env, assumed } = await startAws();
  const unitDir = unitReplying({ awsRole: { roleARN: role('2'), roleSessionName: 'ci', duration: 900, webIdentityToken: 'job-token' } });
  const identity = await credentialsWith({ providerCommand }).awsIdentity({ unitDir, env, iam: { role: role('3') } });
  expect(identity).toEqual({ accountId: '333333333333', arn: role('3'), userId: 'IDROLEKEY2' });
  expect(assumed).toMatchObject([{ form: { Action: 'AssumeRoleWithWebIdentity', RoleSessionName: 'ci', DurationSeconds: '900' } }, { signer: 'ROLEKEY1' }]);
});

test.each([
  ['', 'did not print a JSON object'],
  ['{"envs": {"A": "half-a-secret', 'did not print a JSON object'],
  [{ envs: { A: 1 } }, 'printed a reply whose envs.A is not a string'],
  [{ awsCredentials: { ACCESS_KEY_ID: 'KEY' } }, 'printed a reply with no SECRET_ACCESS_KEY'],
  [{ awsRole: {} }, 'printed a reply with no roleARN'],
])('the reply %j is refused', async (reply, fault) => {
  const unitDir = unitReplying(reply);
  const message = `The auth provider command ${process.execPath}, run in ${unitDir}, ${fault}.`;
  await expect(credentialsWith({ providerCommand }).environmentFor({ unitDir, env: {} })).rejects.toMatchObject({ message });
});

test('a provider command that fails or is badly quoted is an error', async () => {
  const run = (command: string) => credentialsWith({ providerCommand: command }).environmentFor({ unitDir: '.', env: {} });
  await expect(run(`"${process.execPath}" -e process.exit(3)`)).rejects.toThrow('exited with 3');
  await expect(run(`login 'half`)).rejects.toThrow('never closed');
});
