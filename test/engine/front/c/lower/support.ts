import { compileWholeC } from '../../../../../engine/front/c/lower/index.ts';
import { compile } from '../support.ts';

export { results } from '../support.ts';

export const compileWhole = (files, options = {}) => compile(files, options, compileWholeC);

/** Such as `items 64x32`. */
export const memoriesOf = ({ memories }) =>
  memories.map(({ name, depth, width }) => `${name} ${depth}x${width}`).sort();
