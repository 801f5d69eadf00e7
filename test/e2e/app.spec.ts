import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { magnet } from '../support/small-projects.ts';
import { colourDistance, isElectron, test, viridis } from './app-page.ts';
import { ModelPage } from './pages/model-page.ts';

/** Magnetized across its axis, it has B = Br / 2 inside, and Br / 2 (radius / r)² outside. */
function rod(material = 'hard') {
  const shape = { type: 'circle', center: [0, 0], radius: 'radius' };
  const bodies = [{ name: 'rod', material, magnetization: [0, 1], shape }];
  return magnet({ dimension: 'planar', bodies, outputs: [{ name: 'centre', type: 'fluxDensity', at: [0, 0] }] });
}

test('an example opens, solves and shows its field', async ({ app, page }) => {
  await app.start();
  const example = page.getByRole('button', { name: 'Helmholtz pair' });
  await expect(example).toBeVisible();
  await app.expectAccessible();
  await example.click();
  await expect(new ModelPage(page).item('upper')).toBeVisible();
  await expect(app.view()).toHaveAttribute('aria-busy', 'false');

  async function fieldColoursOnScreen() {
    const pixels = await app.pixels(300);
    return viridis.filter((colour) => pixels.filter((pixel) => colourDistance(pixel, colour) < 12).length > 50).length;
  }
  expect(await fieldColoursOnScreen()).toBe(0);
  await app.solve();
  await expect.poll(fieldColoursOnScreen).toBeGreaterThanOrEqual(3);

  const thinCoils = (1e3 * 0.8 ** 1.5 * 4e-7 * Math.PI * 200 * 2) / 0.1;
  expect(Math.abs((await app.millitesla('centre')) / thinCoils - 1)).toBeLessThan(0.01);
  await expect(page.getByRole('img', { name: 'Plot of alongAxis' }).locator('canvas')).toBeVisible();

  await app.button('Dark theme').click();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  expect(await app.seriousViolations()).toEqual([]);
  await app.button('Close project').click();
  await expect(example).toBeVisible();
  // The server stops when the test ends, so the gallery's pictures must have come by then.
  const hasPictures = () => [...document.images].every((image) => image.complete && image.naturalWidth > 0);
  await expect.poll(() => page.evaluate(hasPictures)).toBe(true);
});

test('a planar project is mended, solved, made stale and solved again, and outlives its server', async ({
  app,
  page,
}) => {
  const model = new ModelPage(page);

  await test.step('its problem shows as text, until the file is mended', async () => {
    mkdirSync(join(app.folder, 'designs'));
    app.save(rod('<b>hard</b>'), 'designs/bad.permea.json');
    await app.start();
    if (isElectron) await app.open('designs/bad.permea.json');
    else {
      await app.button('Open a project…').click();
      await page.getByRole('option', { name: 'designs' }).click();
      await expect(page.getByRole('option', { name: 'bad.permea.json' })).toBeFocused();
      await page.keyboard.press('Enter');
    }
    await expect(app.problems()).toContainText('bodies[0].material');
    await expect(app.problems()).toContainText('<b>hard</b>');
    await app.button('Solve').click();
    await expect(app.status()).toHaveText('Solve failed');
    app.save(rod(), 'designs/bad.permea.json');
    await expect(app.problems()).toBeHidden();
  });

  await test.step('it lies flat, with its field on the body and in the air', async () => {
    await app.solve();
    await expect(page.getByRole('img', { name: 'Axes x, y', exact: true })).toBeVisible();
    await app.button('Flux lines').click();
    await app.type('Top of the colour range', '1.2 T');
    await app.expectCentre(viridis[2]);
    const pixels = await app.pixels(340);
    const count = (colour) => pixels.filter((pixel) => colourDistance(pixel, colour) < 8).length;
    expect(count(viridis[1])).toBeGreaterThan(1000);
    expect(count(viridis[2]) / pixels.length).toBeGreaterThan(0.4);
  });

  await test.step('a changed parameter makes it stale, and Ctrl+Enter takes what is being typed', async () => {
    const stale = page.getByText('Stale results');
    await model.select('Parameters');
    await model.type({ remanence: '2 * gap' });
    await expect(stale).toBeVisible();
    await page.getByRole('tab', { name: 'Problems' }).click();
    await expect(app.problems()).toContainText('parameters.remanence');
    await app.button('Undo').click();
    await expect(stale).toBeHidden();

    await model.field('remanence').fill('600 mT');
    await page.keyboard.press('ControlOrMeta+Enter');
    await expect.poll(() => app.millitesla('centre')).toBeCloseTo(300, 0);
    await expect(stale).toBeHidden();
  });

  if (isElectron) return;
  await app.stop();
  await expect(page.getByRole('alert')).toContainText('connection to Permea was lost');
  await expect(app.button('Solve')).toBeDisabled();
  expect(await app.millitesla('centre')).toBeCloseTo(300, 0);
});
