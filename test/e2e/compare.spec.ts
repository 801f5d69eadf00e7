import { expect } from '@playwright/test';
import { wire } from '../support/small-projects.ts';
import { test } from './app-page.ts';
import { CompareDialog } from './pages/compare-dialog.ts';

test('linear solvers are compared, and one is adopted in an edit that can be undone', async ({ app, page }) => {
  const comparing = new CompareDialog(app);
  await app.start(wire({ type: 'static' }, { current: 100 }));
  await expect(page.getByRole('treeitem', { name: 'wire' }).first()).toBeVisible();
  await comparing.open();
  await expect(comparing.row('edge-amg')).toHaveCount(0);
  await comparing.run('direct', 'aggregation');
  await expect(comparing.row('direct')).toContainText(/auto\s*converged/);
  await expect(comparing.row('direct').getByRole('cell').nth(2)).toHaveText('1');
  await app.answer('aggregation');
  await expect(page.getByRole('img', { name: 'Plot of aggregation' })).toBeVisible();
  await app.answer('Use aggregation');
  await expect(comparing.row('aggregation')).toContainText('in use');
  expect(await app.seriousViolations()).toEqual([]);
  await app.answer('Done');
  await expect(app.dirtyMark()).toBeVisible();
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(app.dirtyMark()).toBeHidden();
});
