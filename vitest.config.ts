import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const cache = mkdtempSync(join(tmpdir(), 'permea-test-cache-'));
process.once('exit', () => rmSync(cache, { recursive: true, force: true }));

export default defineConfig({
  test: {
    projects: [
      // Vite's runner reaches each import through a getter, which slows the numerics. Node runs them as they are.
      {
        extends: true,
        test: { name: 'solver', include: ['test/solver/**/*.test.ts'], experimental: { viteModuleRunner: false } },
      },
      {
        extends: true,
        test: { name: 'rest', include: ['test/**/*.test.ts'], exclude: ['test/e2e/**', 'test/solver/**'] },
      },
    ],
    // Keeps the tests out of the user's recent projects, unsaved work and meshes.
    env: { PERMEA_HOME: join(tmpdir(), 'permea-test-home'), PERMEA_CACHE: cache },
    // Many tests mesh and solve for real. The limits only catch a hang.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // The solver and Gmsh bring their own threads.
    maxWorkers: 2,
  },
});
