import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFileAtomic } from '../../src/host/files.js';
import { makeTempDir } from '../support/repo.js';

test('a failed write names its file, keeps its code and leaves no draft', () => {
  const root = makeTempDir();
  const path = join(root, 'taken');
  fs.mkdirSync(path);
  const failure = expect.objectContaining({ message: expect.stringContaining(`Cannot write ${path}: `), code: expect.any(String) });
  expect(() => writeFileAtomic(path, 'text')).toThrow(failure);
  expect(fs.readdirSync(root)).toEqual(['taken']);
});
