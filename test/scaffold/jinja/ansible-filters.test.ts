import { expect, test } from 'vitest';
import { ansibleFilters } from '../../../src/scaffold/jinja/ansible-filters.js';

test("to_uuid gives what Python's uuid5 gives in Ansible's namespace", () => {
  expect(ansibleFilters.to_uuid(['héllo'])).toBe('1783c6dc-2c53-5895-8e9c-c02021385224');
});
