import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const cache = mkdtempSync(join(tmpdir(), 'permea-test-cache-'));
process.once('exit', () => rmSync(cache, { recursive: true, force: true }));

const numerics = 'test/solver/**/*.test.ts';
/** These change settings of their process: its memories, or where Gmsh is. */
const apart = ['test/solver/linalg/*.test.ts', 'test/solver/mesh/{gmsh,run-cache,sizes}.test.ts'];

export default defineConfig({
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: 'numerics',
          include: [numerics],
          exclude: apart,
          // Node runs these as they are, and keeps the code that it has optimized from one file to the next.
          experimental: { viteModuleRunner: false },
          isolate: false,
          setupFiles: 'test/support/one-thread.ts',
        },
      },
      { extends: true, test: { name: 'apart', include: apart } },
      { extends: true, test: { name: 'rest', include: ['test/**/*.test.ts'], exclude: ['test/e2e/**', numerics] } },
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
