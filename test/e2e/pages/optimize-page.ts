import type { AppPage } from '../app-page.ts';

/** The form of an optimization, its marks in the viewport, and its run. */
export class OptimizePage {
  app: AppPage;

  constructor(app: AppPage) {
    this.app = app;
  }

  handle = (name) => this.app.page.getByRole('slider', { name, exact: true });
  status = () => this.app.page.getByRole('status', { name: 'Optimization' });
  state = () => this.app.page.getByRole('group', { name: 'State of the search' });
  row = (name) =>
    this.app.page.getByRole('row').filter({ has: this.app.page.getByRole('rowheader', { name, exact: true }) });

  /** "Optimize", "Pause" or "Resume", in the form. */
  press = (name) =>
    this.app.page.getByRole('region', { name: 'Properties' }).getByRole('button', { name, exact: true }).click();

  async openForm() {
    await this.app.view().waitFor();
    await this.app.menu('Solve', 'Optimize…');
  }

  /** Picks the side at a point of the sketch. */
  async pickSide([x, y]) {
    await this.app.button('Pick a face').click();
    const [left, up, scale] = (await this.app.view().getAttribute('data-view')).split(' ').map(Number);
    const box = await this.app.view().boundingBox();
    await this.app.page.mouse.click(
      box.x + box.width / 2 + (x - left) * scale,
      box.y + box.height / 2 - (y - up) * scale,
    );
  }

  /** By pixels, to the right and down. */
  async drag(name, [right, down]) {
    const { x, y, width, height } = await this.handle(name).boundingBox();
    const { mouse } = this.app.page;
    await mouse.move(x + width / 2, y + height / 2);
    await mouse.down();
    await mouse.move(x + width / 2 + right, y + height / 2 + down, { steps: 2 });
    await mouse.up();
  }

  /** `typed` has a text for some of the template's fields. */
  async useTemplate(purpose, name, typed = {}) {
    await this.app.button(purpose === 'goal' ? 'Choose a goal' : 'Add a constraint').click();
    await this.app.page.getByRole('menuitem', { name: `${name}…` }).click();
    for (const [field, text] of Object.entries(typed)) await this.app.field(field).fill(text as string);
    await this.app.answer(purpose === 'goal' ? 'Set the goal' : 'Add the constraint');
    await this.app.page.getByRole('dialog').waitFor({ state: 'detached' });
  }
}
