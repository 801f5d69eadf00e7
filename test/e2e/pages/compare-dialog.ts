import { expect } from '@playwright/test';
import type { AppPage } from '../app-page.ts';

export class CompareDialog {
  app: AppPage;

  constructor(app: AppPage) {
    this.app = app;
  }

  dialog = () => this.app.page.getByRole('dialog', { name: 'Compare linear solvers' });
  open = () => this.app.menu('Solve', 'Compare Linear Solvers…');
  box = (method) => this.dialog().getByRole('checkbox', { name: `Run ${method}`, exact: true });
  row = (method) =>
    this.dialog()
      .getByRole('row')
      .filter({ has: this.app.page.getByRole('checkbox', { name: `Run ${method}`, exact: true }) });

  /** These methods, or else those that are ticked. */
  async run(...methods) {
    if (methods.length > 0) for (const isChecked of [true, false]) await this.box('all').setChecked(isChecked);
    for (const method of methods) await this.box(method).check();
    await this.app.answer('Compare');
    await expect(this.app.button('Stop')).toBeHidden({ timeout: 120_000 });
  }
}
