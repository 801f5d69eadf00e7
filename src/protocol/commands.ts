/** What menus and shortcuts can ask for. The native menus, the page's menu bar and the keys all follow these tables. */

export interface CommandEntry {
  label: string;
  /** In Electron's notation. */
  shortcut?: string;
  /** Takes its place in a browser, which keeps that one for itself. */
  browserShortcut?: string;
  otherShortcuts?: string[];
  /** While a text field has the focus, the command is the field's own. */
  editsText?: boolean;
}

export const commands = {
  newPlanar: { label: 'Planar Project' },
  newAxisymmetric: { label: 'Axisymmetric Project' },
  new3d: { label: '3D Project' },
  open: { label: 'Open…', shortcut: 'CmdOrCtrl+O' },
  clearRecent: { label: 'Clear Recent' },
  save: { label: 'Save', shortcut: 'CmdOrCtrl+S' },
  saveAs: { label: 'Save As…', shortcut: 'CmdOrCtrl+Shift+S' },
  import: { label: 'Import…', shortcut: 'CmdOrCtrl+I' },
  export: { label: 'Export…', shortcut: 'CmdOrCtrl+E' },
  close: { label: 'Close Project', shortcut: 'CmdOrCtrl+W', browserShortcut: 'Alt+W' },
  undo: { label: 'Undo', shortcut: 'CmdOrCtrl+Z', editsText: true },
  redo: { label: 'Redo', shortcut: 'CmdOrCtrl+Shift+Z', otherShortcuts: ['CmdOrCtrl+Y'], editsText: true },
  cut: { label: 'Cut', shortcut: 'CmdOrCtrl+X', editsText: true },
  copy: { label: 'Copy', shortcut: 'CmdOrCtrl+C', editsText: true },
  paste: { label: 'Paste', shortcut: 'CmdOrCtrl+V', editsText: true },
  duplicate: { label: 'Duplicate', shortcut: 'CmdOrCtrl+D' },
  delete: { label: 'Delete', shortcut: 'Delete', editsText: true },
  nextRegion: { label: 'Next Panel', shortcut: 'F6' },
  previousRegion: { label: 'Previous Panel', shortcut: 'Shift+F6' },
  resetLayout: { label: 'Reset Layout' },
  theme: { label: 'Switch Theme' },
  solve: { label: 'Solve', shortcut: 'CmdOrCtrl+Enter' },
  cancel: { label: 'Cancel', shortcut: 'CmdOrCtrl+.' },
  optimize: { label: 'Optimize…' },
  compareSolvers: { label: 'Compare Linear Solvers…' },
  shortcuts: { label: 'Keyboard Shortcuts', shortcut: 'F1' },
  about: { label: 'About Permea' },
} satisfies Record<string, CommandEntry>;

export type Command = keyof typeof commands;

/** The keys of these reach the page as the DOM's clipboard events. */
export const clipboardCommands = ['cut', 'copy', 'paste'] as const;

export interface Menu {
  label: string;
  /** `recent` stands for the recent projects. */
  items: (Command | Menu | 'separator' | 'recent')[];
}

export const menus: Menu[] = [
  {
    label: 'File',
    items: [
      { label: 'New', items: ['newPlanar', 'newAxisymmetric', 'new3d'] },
      'open',
      { label: 'Open Recent', items: ['recent', 'clearRecent'] },
      'separator',
      'save',
      'saveAs',
      'separator',
      'import',
      'export',
      'separator',
      'close',
    ],
  },
  { label: 'Edit', items: ['undo', 'redo', 'separator', ...clipboardCommands, 'separator', 'duplicate', 'delete'] },
  { label: 'View', items: ['nextRegion', 'previousRegion', 'resetLayout', 'separator', 'theme'] },
  { label: 'Solve', items: ['solve', 'cancel', 'separator', 'optimize', 'compareSolvers'] },
  { label: 'Help', items: ['shortcuts', 'about'] },
];
