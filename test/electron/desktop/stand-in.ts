// As much of the `electron` module as Kumiko uses. It refuses what Electron's manual says that Electron refuses.
import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';

function demand(condition, what) {
  if (!condition) throw new Error(`Electron would refuse: ${what}`);
}

/** What the application did, and what the user will answer. */
export const seen = { windows: [], errors: [], dialogs: [], answers: [], exposed: {}, hasLock: true };

/** Gives whether a listener prevented the default. */
export function fire(emitter, name, details = {}, ...rest) {
  let prevented = false;
  emitter.emit(name, { ...details, preventDefault: () => (prevented = true) }, ...rest);
  return prevented;
}

const ready = Promise.withResolvers();

export const app = Object.assign(new EventEmitter(), {
  isPackaged: false,
  isUp: false,
  becomeReady() {
    app.isUp = true;
    ready.resolve();
  },
  whenReady: () => ready.promise,
  getPath: () => tmpdir(),
  setPath: (_, path) => demand(existsSync(path), 'a folder that does not exist'),
  requestSingleInstanceLock(data) {
    seen.handedOver = data;
    return seen.hasLock;
  },
  quit() {
    for (const window of seen.windows) window.destroy();
    if (!fire(app, 'will-quit')) app.exit(0);
  },
  exit(code) {
    seen.exitCode = code;
  },
});

export class BrowserWindow extends EventEmitter {
  static getFocusedWindow = () => seen.focused;
  isGone = false;
  reloads = 0;
  handlers = new Map();
  contents = Object.assign(new EventEmitter(), {
    ipc: { handle: (channel, handler) => this.handlers.set(channel, handler) },
    send: (channel, event) => this === seen.windows[0] && ipcRenderer.emit(channel, {}, structuredClone(event)),
    setWindowOpenHandler: (handler) => (this.openHandler = handler),
    reload: () => this.reloads++,
  });

  constructor(options) {
    super();
    demand(app.isUp, 'a window before the application is ready');
    demand(!seen.windows.some((other) => !other.isGone && other.options.name === options.name), 'a name in use');
    this.options = options;
    this.title = options.title;
    seen.windows.push(this);
    fire(app, 'web-contents-created', {}, this.contents);
  }

  get webContents() {
    demand(!this.isGone, 'a destroyed window');
    return this.contents;
  }

  isDestroyed = () => this.isGone;
  isMinimized = () => false;
  show() {}
  setRepresentedFilename() {}
  focus = () => (seen.focused = this);
  setTitle = (title) => (this.title = title);
  loadURL = async (url) => (this.url = url);

  destroy() {
    if (this.isGone) return;
    this.isGone = true;
    this.emit('closed');
  }

  async invoke(senderFrame, channel, ...args) {
    return structuredClone(await this.handlers.get(channel)({ senderFrame }, ...structuredClone(args)));
  }
}

/** The preload's side, in the first window. */
export const ipcRenderer = Object.assign(new EventEmitter(), {
  invoke: (...args) => seen.windows[0].invoke({ url: seen.windows[0].url, parent: null }, ...args),
});

export const contextBridge = { exposeInMainWorld: (name, value) => (seen.exposed[name] = value) };

export const Menu = { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (seen.menu = menu) };

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    demand(!app.isUp, 'a scheme after the application is ready');
    seen.schemes = schemes;
  },
  handle(scheme, handler) {
    demand(app.isUp, 'a handler before the application is ready');
    seen.fetch = (url) => url.startsWith(`${scheme}:`) && handler(new Request(url));
  },
};

export const session = {
  defaultSession: Object.assign(new EventEmitter(), {
    setPermissionCheckHandler: (handler) => (seen.checkPermission = handler),
    setPermissionRequestHandler: (handler) => (seen.requestPermission = handler),
  }),
};

async function choose(_, options) {
  seen.dialogs.push(options);
  const path = seen.answers.shift();
  return { canceled: !path, filePath: path ?? '', filePaths: path ? [path] : [] };
}

export const dialog = {
  showOpenDialog: choose,
  showSaveDialog: choose,
  showMessageBox: async ({ message, detail }) => seen.errors.push(`${message}: ${detail}`),
  showMessageBoxSync: () => seen.answers.shift(),
};
