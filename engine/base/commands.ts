// The workbench's commands. The native menus, the in-page menus, the palette and the shortcuts are all made from this.

export interface CommandInfo {
  title: string;
  menu: 'File' | 'Edit' | 'Run' | 'Review' | 'View' | 'Help';
  /** As Electron writes accelerators. */
  keys?: string;
  /** A line is drawn above it in its menu. */
  startsGroup?: boolean;
}

export const COMMANDS = {
  'project.new': { title: 'New Project', menu: 'File', keys: 'CmdOrCtrl+Alt+N' },
  'project.open': { title: 'Open…', menu: 'File', keys: 'CmdOrCtrl+O' },
  'project.saveAs': { title: 'Save As…', menu: 'File', keys: 'CmdOrCtrl+Shift+S' },
  'project.close': { title: 'Close Project', menu: 'File' },
  'file.new': { title: 'New File…', menu: 'File', startsGroup: true },
  'project.import': { title: 'Import Files…', menu: 'File' },
  'project.export': { title: 'Export as Plain Files…', menu: 'File' },
  'run.export': { title: 'Export the Result…', menu: 'File' },
  'edit.undo': { title: 'Undo', menu: 'Edit', keys: 'CmdOrCtrl+Z' },
  'edit.redo': { title: 'Redo', menu: 'Edit', keys: 'CmdOrCtrl+Shift+Z' },
  'run.start': { title: 'Synthesize', menu: 'Run', keys: 'CmdOrCtrl+Enter' },
  'run.cancel': { title: 'Cancel', menu: 'Run', keys: 'CmdOrCtrl+.' },
  'run.compare': { title: 'Compare', menu: 'Run' },
  'controller.edit': { title: 'Edit This Controller', menu: 'Run' },
  'simulation.forward': { title: 'Step Forward', menu: 'Run', keys: 'F10', startsGroup: true },
  'simulation.back': { title: 'Step Back', menu: 'Run', keys: 'F9' },
  'comment.add': { title: 'Comment on the Selection', menu: 'Review', keys: 'CmdOrCtrl+Alt+M' },
  'view.comments': { title: 'Comments', menu: 'Review' },
  'review.export': { title: 'Export a Review…', menu: 'Review', startsGroup: true },
  'comment.import': { title: 'Import Comments…', menu: 'Review' },
  'snapshot.take': { title: 'Take a Snapshot…', menu: 'Review', startsGroup: true },
  'view.snapshots': { title: 'Snapshots', menu: 'Review' },
  'view.palette': { title: 'Command Palette…', menu: 'View', keys: 'CmdOrCtrl+K' },
  'view.settings': { title: 'Settings', menu: 'View', keys: 'CmdOrCtrl+,', startsGroup: true },
  'view.terminal': { title: 'Terminal', menu: 'View', keys: 'Ctrl+`' },
  'view.simulation': { title: 'Simulation', menu: 'View' },
  'view.nextPane': { title: 'Next Pane', menu: 'View', keys: 'F6' },
  'view.theme': { title: 'Light or Dark Theme', menu: 'View', startsGroup: true },
  'view.reset': { title: 'Reset the Panes', menu: 'View' },
  'help.welcome': { title: 'Welcome and Examples', menu: 'Help' },
} satisfies Record<string, CommandInfo>;

export type CommandId = keyof typeof COMMANDS;
