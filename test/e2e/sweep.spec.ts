import { expect } from '@playwright/test';
import { sweptWire } from '../support/sweeps.ts';
import { test } from './app-page.ts';
import { SweepPage } from './pages/sweep-page.ts';

test('a sweep is set up, run, plotted and saved, and one of its points is applied and undone', async ({ app }) => {
  const sweep = new SweepPage(app);
  await app.start(sweptWire(undefined));
  await sweep.openForm();
  await sweep.add('current', '50 A, 2 mm');
  await expect(sweep.entry('current')).toContainText('Expected a current');
  await sweep.setValues('current', '50 A, 0.2 kA');
  await sweep.add('radius', '5, -1');
  await sweep.run(4);

  await expect(app.page.getByText('2 failed')).toBeVisible();
  await expect(sweep.table().getByRole('row').nth(3)).toContainText(/200 A\s*5\D.*(3\.20|3\.19)\d+ mT/);
  await expect(app.page.getByRole('img', { name: 'Plot of inside magnitude' })).toBeVisible();
  await app.chooseFile('table.csv', async () => {
    await app.button('Export the sweep').click();
    await app.page.getByRole('menuitem', { name: 'Save as CSV…' }).click();
  });
  await expect(() => expect(app.read('table.csv')).toMatch(/^current \[A\],radius,status.*\n50,5,converged,/)).toPass();

  const apply = app.button('Apply current = 200 A, radius = 5');
  await apply.click();
  await expect(apply).toHaveAttribute('aria-current', 'true');
  await expect(app.page.getByText('Stale')).toHaveCount(0);
  expect(await app.seriousViolations()).toEqual([]);
  await app.page.keyboard.press('ControlOrMeta+z');
  await expect(apply).not.toHaveAttribute('aria-current');
  await sweep.setValues('radius', '5');
  await expect(app.page.getByText('Stale: run again')).toBeVisible();
});
