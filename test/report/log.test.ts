import { join, sep } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TfoError } from '../../src/host/errors.js';
import { registerSecret } from '../../src/host/secrets.js';
import { paint } from '../../src/report/color.js';
import { customFormat } from '../../src/report/log-format/custom.js';
import { collectLog, workingDir } from './support.js';

const dir = join(workingDir, 'app');

test.each([
  ['pretty', /^\d\d:\d\d:\d\d\.\d{3} WARN {3}\[app\] see \.[/\\]x\n$/],
  ['bare', /^WARN\[\d{4}\] see .+x prefix=\[.+app\]\n$/],
  ['key-value', /^time=\d{4}-\d\d-\d\dT\S+ level=warn prefix=app msg=see \.[/\\]x\n$/],
  ['json', /^\{"time":"[^"]+","level":"warn","working-dir":"app","msg":"see \..+x"\}\n$/],
] as const)('the %s format', async (format, expected) => {
  const { log, written } = await collectLog({ format });
  log.forUnit(dir).warn(`see ${workingDir}${sep}x`);
  expect(written.stderr).toMatch(expected);
});

test('levels, --log-disable and secrets', async () => {
  registerSecret('log-test-secret');
  const quiet = await collectLog({ level: 'warn', customFormat: '%msg' });
  const disabled = await collectLog({ disabled: true });
  for (const { log } of [quiet, disabled]) for (const level of ['debug', 'info', 'warn', 'error'] as const) log[level](`${level} log-test-secret`);
  expect([quiet.written.stderr, disabled.written.stderr]).toEqual(['warn (sensitive)\nerror (sensitive)\n', 'error (sensitive)\n']);
});

test.each([
  [true, {}, true],
  [false, {}, false],
  [true, { env: { NO_COLOR: '1' } }, false],
  [true, { noColor: true }, false],
  [false, { env: { FORCE_COLOR: '1' } }, true],
])('on a terminal: %s, with %j, colour: %s', async (isTTY, options, expected) => {
  const { log, written } = await collectLog(options, isTTY);
  log.info('\x1b[1mbold\x1b[0m');
  expect(written.stderr.includes('\x1b')).toBe(expected);
});

function line(format: string, message = 'hello there') {
  const entry = { level: 'debug', time: new Date(2024, 2, 5, 13, 4, 9, 21), dir, program: '/bin/tofu', args: ['plan', '-lock=false'] } as const;
  return customFormat(format)(entry, { workingDir, absolutePaths: false, paint })(message);
}

test.each([
  ['%time %level %%msg%t%n', '13:04:09.021 debug %msg\t\n'],
  ["%time(format='Y-m-d H:i:sv') %level(format=short,case=upper) %level(format=tiny)", '2024-03-05 13:04:09.021 DEB d'],
  ['%time(format="y n j M D h g A a u")', '24 3 5 Mar Tue 01 1 PM pm .021000'],
  ['%time(format=date-time)|%time(format=date-only)|%time(format=time-only)', '2024-03-05 13:04:09|2024-03-05|13:04:09'],
  ['%level()(plain)', 'debug(plain)'],
  ['%level(width=3)|%level(width=7, align=right)|%level(width=9,align=center)|', 'deb|  debug|  debug  |'],
  ["%(content='a,b)',prefix=<,suffix=>)%(prefix=never)", '<a,b)>'],
  ['%prefix(path=relative) %prefix(path=short-relative)', './app app'],
  ['%tf-path %tf-path(path=filename) %tf-path(path=dir) %tf-command: %tf-command-args', '/bin/tofu tofu /bin plan: plan -lock=false'],
  ['%msg(case=capitalize)', 'Hello There'],
  ['%level(color=red)%level(color=light-black)%level(color=208)%level(color=preset)', '\x1b[31mdebug\x1b[0m\x1b[90mdebug\x1b[0m\x1b[38;5;208mdebug\x1b[0m\x1b[94mdebug\x1b[0m'],
])('custom format %s', (format, expected) => {
  expect(line(format)).toBe(expected);
});

test('a custom JSON format stays JSON', () => {
  const { time, msg } = JSON.parse(line('{"time":"%time(format=rfc3339)","msg":"%msg(escape=json,color=disable)"}', '\x1b[1m"a"\n'));
  expect([new Date(time), msg]).toEqual([new Date(2024, 2, 5, 13, 4, 9), '"a"\n']);
});

test.each([
  ['%foo', 'invalid placeholder name "foo"'],
  ['%time(plain-text)', 'invalid option name "plain-text" for placeholder "time"'],
  ['%msg(format=short)', 'invalid option name "format"'],
  ['%level(color=256)', 'invalid value "256"'],
  ['%level(case=upper', 'no closing parenthesis'],
])('custom format %s is refused', (format, cause) => {
  expect(() => line(format)).toThrow(cause);
});

test('any custom format gives a line or a clear error', () => {
  const token = fc.constantFrom(...'% % %msg %time %( ( ) , = \' " \\ width color content constructor 7 x'.split(' '), ' ');
  fc.assert(
    fc.property(fc.array(token), (tokens) => {
      try {
        return typeof line(tokens.join('')) === 'string';
      } catch (error) {
        return error instanceof TfoError;
      }
    }),
    { numRuns: 2000 },
  );
});
