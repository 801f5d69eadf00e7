import { expect } from '@playwright/test';
import type { AppPage } from '../app-page.ts';

/** The sweep's form and its results. */
export class SweepPage {
  app: AppPage;

  constructor(app: AppPage) {
    this.app = app;
  }

  openForm = () => this.app.page.getByRole('treeitem', { name: /^Sweep/ }).click();
  entry = (name) => this.app.page.getByRole('group', { name, exact: true });
  status = () => this.app.page.getByRole('status', { name: 'Sweep' });
  table = () => this.app.page.getByRole('table', { name: 'Points of the sweep' });

  /** `values` as they are typed, with commas between them. */
  async add(name, values) {
    await this.app.button('Sweep a parameter').click();
    await this.app.page.getByRole('menuitem', { name, exact: true }).click();
    await this.entry(name).getByRole('combobox', { name: 'Spacing' }).selectOption('list');
    await this.setValues(name, values);
  }

  async setValues(name, values) {
    const field = this.entry(name).getByRole('textbox', { name: 'Values' });
    await field.fill(values);
    await field.press('Enter');
  }

  async run(count) {
    await this.app.button('Run sweep').first().click();
    await expect(this.status()).toContainText(`${count} of ${count} done`);
    await expect(this.app.button('Cancel sweep')).toHaveCount(0);
  }
}
