import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { fromT, makeWorkshop } from './support.js';

const plain = { 't/boilerplate.yml': '', 't/a.txt': 'new a', 't/b.txt': 'new b' };
const hook = (script: string, stage = 'after') => `hooks: {${stage}: [{command: node, args: [-e, "${script}"], dir: "{{ outputFolder }}"}]}`;
const touch = "fs.writeFileSync('ran', '')";

describe('existing files', () => {
  test('are not overwritten without consent, and nothing else is written either', async () => {
    const shop = makeWorkshop({ ...plain, 'out/b.txt': 'mine' });
    await expect(shop.scaffold([...fromT, '--non-interactive'])).rejects.toThrow(/would be overwritten:\n {2}b.txt\nPass --overwrite/);
    expect(fs.readdirSync(shop.path('out'))).toEqual(['b.txt']);
    expect((await shop.scaffold([...fromT, '--overwrite'])).stdout).toBe('create    a.txt\noverwrite b.txt\n');
    expect((await shop.scaffold(fromT)).stdout).toBe('identical a.txt\nidentical b.txt\n');
  });

  test('are asked about one by one', async () => {
    const shop = makeWorkshop({ ...plain, 'out/a.txt': 'mine', 'out/b.txt': 'mine' });
    await shop.scaffold(fromT, { typed: ['what?', 'n', 'y'] });
    expect(shop.tree('out')).toEqual({ 'a.txt': 'mine', 'b.txt': 'new b' });
  });
});

test('a dry run shows files and commands, and does nothing', async () => {
  const shop = makeWorkshop({ ...plain, 't/boilerplate.yml': hook(touch, 'before'), 'out/b.txt': 'mine' });
  const { stdout } = await shop.scaffold([...fromT, '--dry-run', '--trust']);
  expect(stdout).toMatch(/^create {4}a.txt\noverwrite b.txt\nrun {7}node -e /);
  expect(fs.readdirSync(shop.path('out'))).toEqual(['b.txt']);
});

describe('a failure leaves nothing behind', () => {
  test('in a late file', async () => {
    const shop = makeWorkshop({ ...plain, 't/z.txt': 'ok\n{{ .Nope }}' });
    await expect(shop.scaffold(fromT)).rejects.toThrow(/^z.txt:2:/);
    expect(shop.exists('out')).toBe(false);
  });

  test('in a hook, except what the hook itself made', async () => {
    const shop = makeWorkshop({ ...plain, 't/deep/c.txt': '', 't/boilerplate.yml': hook(`${touch}; process.exit(3)`), 'out/b.txt': 'mine' });
    await expect(shop.scaffold([...fromT, '--trust', '--overwrite'])).rejects.toThrow('hook ended with code 3');
    expect(fs.readdirSync(shop.path('out')).sort()).toEqual(['b.txt', 'ran']);
    expect(shop.read('out/b.txt')).toBe('mine');
  });
});

describe('nothing is written outside the output folder', () => {
  test.each([
    ['../escaped', 'outside the output folder'],
    ['.git/hooks/pre-commit', 'belongs to git'],
    ['link/escaped', 'leads out of the output folder'],
  ])('%s', async (name, message) => {
    const shop = makeWorkshop({ ...plain, 't/{{ .Name }}': 'x', 'out/keep': '', 'elsewhere/keep': '' });
    fs.symlinkSync(shop.path('elsewhere'), shop.path('out/link'));
    await expect(shop.scaffold([...fromT, '--overwrite', '--var', `Name=${name}`])).rejects.toThrow(message);
    expect([shop.exists('escaped'), shop.exists('elsewhere/escaped'), shop.exists('out/a.txt')]).toEqual([false, false, false]);
  });

  test('a link in the place of a file is replaced, not written through', async () => {
    const shop = makeWorkshop({ ...plain, 'out/keep': '', precious: 'mine' });
    fs.symlinkSync(shop.path('precious'), shop.path('out/a.txt'));
    await shop.scaffold([...fromT, '--overwrite']);
    expect([shop.read('precious'), shop.read('out/a.txt')]).toEqual(['mine', 'new a']);
  });
});

describe('commands', () => {
  test('need --trust without a terminal, whatever --non-interactive and the environment say', async () => {
    const shop = makeWorkshop({ ...plain, 't/boilerplate.yml': hook(touch) });
    const { code, stderr } = await shop.run(['scaffold', ...fromT, '--non-interactive'], { env: { TG_TRUST: 'true', TFO_TRUST: 'true' } });
    expect([code, shop.exists('out')]).toEqual([4, false]);
    expect(stderr).toContain('Pass --trust');
  });

  test('are shown and asked about, and a declined shell call renders a placeholder', async () => {
    const calls = '{{ shell "node" "-p" "process.env.X" "ENV:X=1" }}{{ shell "node" "-p" "2" }}';
    const shop = makeWorkshop({ 't/boilerplate.yml': hook(touch), 't/a.txt': calls });
    const { screen } = await shop.scaffold(fromT, { typed: ['y', 'n', 'n'] });
    expect(screen).toContain('X=1 node -p process.env.X');
    expect(shop.tree('out')).toEqual({ 'a.txt': '1\nreplace-me' });
  });

  test('each shell call runs once', async () => {
    const count = `{{ shell "node" "-p" "fs.appendFileSync('../count', 'x'), fs.statSync('../count').size" }}`;
    const shop = makeWorkshop({ 't/boilerplate.yml': '', 't/a.txt': `{{ range list 1 2 3 }}${count}{{ end }}` });
    await shop.scaffold(fromT, { typed: ['a'] });
    expect(shop.read('out/a.txt')).toBe('1\n2\n3\n');
  });
});

test('odd folder names, link loops, binary files and modes are kept apart and intact', async () => {
  const image = Buffer.from([0x89, 0, ...Buffer.from('{{')]);
  const shop = makeWorkshop({
    'my [t]é*/boilerplate.yml': 'partials: [p/*]\r\nskip_files: [{path: "p/*"}]',
    'my [t]é*/p/x': 'X',
    'my [t]é*/run.sh': '#!{{ template "x" }}',
    'my [t]é*/i.png': image,
  });
  fs.symlinkSync('.', shop.path('my [t]é*/loop'));
  await shop.scaffold(['--template-url', 'my [t]é*', '--output-folder', 'o ut']);
  expect(Object.keys(shop.tree('o ut')).sort()).toEqual(['i.png', 'run.sh']);
  expect(fs.readFileSync(shop.path('o ut/i.png'))).toEqual(image);
  expect([shop.read('o ut/run.sh'), shop.modeOf('o ut/run.sh') & 0o100]).toEqual(['#!X', 0o100]);
});
