import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/seed.ts',
    env: { CHECKPOINT_DISABLE: '1', AWS_EC2_METADATA_DISABLED: 'true' },
    // Only a guard against hangs: many tests run TF several times on a busy machine.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
