// Electron's main process.
import { startApplication } from './desktop/application.ts';

startApplication(process.argv);
