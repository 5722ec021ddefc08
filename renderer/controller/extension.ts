// What the state editor gains when its machine is the controller of a datapath.
import { isController } from '../../engine/flows/datapath/edited/format.ts';
import type { Extension } from '../fsm/extensions.ts';
import { Banner } from './Banner.tsx';
import { Section } from './Section.tsx';

export const CONTROLLER: Extension = { id: 'controller', appliesTo: isController, Banner, Section };
