// `npm run build`: all the targets.
import { prepare } from './prepare.js';

await prepare();
