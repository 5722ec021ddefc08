// Serves the renderer under a scheme of its own, and keeps it there. Unlike `file:`, that gives the page an origin, so
// that its policy's 'self' means its own files alone, and workers and WebAssembly load as they do from a server.
import { extname } from 'node:path';
import { app, protocol, session } from 'electron';
import { PATHS } from '../paths.ts';
import { readWithin, TYPES } from '../serve/pages.ts';
import { CONTENT_POLICY } from '../serve/policy.ts';
import { prepareDownload } from './dialogs.ts';

const SCHEME = 'kumiko';
const FOLDER = `${SCHEME}://workbench/`;
export const PAGE = `${FOLDER}index.html`;

/** Node gives no origin for an address in a scheme that it does not know, so this compares the text. */
export const isOwnPage = (url: string): boolean => url.startsWith(FOLDER);

/** Before Electron is ready. */
export function declareScheme(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, codeCache: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
}

export function confinePages(): void {
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-frame-navigate', (event) => {
      // The page may reload itself.
      if (event.url !== PAGE || !event.isMainFrame) event.preventDefault();
    });
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

async function respond({ url }: Request): Promise<Response> {
  const { pathname } = new URL(url);
  const type = TYPES[extname(pathname)];
  const contents = isOwnPage(url) && type !== undefined ? await readWithin(PATHS.renderer, pathname) : undefined;
  if (!contents) return new Response(null, { status: 404 });
  const headers = {
    'Content-Type': type,
    'Content-Security-Policy': CONTENT_POLICY,
    'X-Content-Type-Options': 'nosniff',
  };
  return new Response(contents, { headers });
}

/** For the Copy buttons. */
const isAllowed = (permission: string, url = ''): boolean =>
  permission === 'clipboard-sanitized-write' && isOwnPage(url);

/** Once Electron is ready. */
export function servePage(): void {
  protocol.handle(SCHEME, respond);
  const { defaultSession } = session;
  defaultSession.setPermissionCheckHandler((_, permission, _origin, { requestingUrl }) =>
    isAllowed(permission, requestingUrl),
  );
  defaultSession.setPermissionRequestHandler((_, permission, answer, { requestingUrl }) =>
    answer(isAllowed(permission, requestingUrl)),
  );
  defaultSession.on('will-download', (_, item) => prepareDownload(item));
}
