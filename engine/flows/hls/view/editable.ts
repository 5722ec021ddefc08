// Gives a generated datapath as a `.dp` file for given-datapath synthesis of the same sources, or the reason why not.
import { InputError } from '../../../base/diagnostics.ts';
import { readBehaviour, type Surroundings } from '../../../front/behaviour.ts';
import { readDatapath } from '../../../front/dp/index.ts';
import { instructionsOf } from '../../../ir/edit.ts';
import { externalsOf } from '../../../verify/ports.ts';
import { withUsualNames } from '../../process.ts';
import { drawingText, operationCount } from './drawing.ts';
import type { Subject } from './index.ts';

/** Beyond these the search for a schedule on a drawing takes minutes. */
const MOST = { operations: 500, written: 300 };

function obstacleIn({ behaviour, bound, report }: Subject): string | undefined {
  if (externalsOf(behaviour).length > 0) return 'a datapath file has no memory ports for array parameters';
  if (report.stack) return 'a datapath file has no stack for recursion';
  const length = operationCount(bound);
  if (length > MOST.operations)
    return `it has ${length} operations, and a drawing is made for at most ${MOST.operations}`;
  return undefined;
}

export async function editableDatapath(
  subject: Subject,
  surroundings: Surroundings,
): Promise<{ text: string } | { reason: string }> {
  const reason = obstacleIn(subject);
  if (reason) return { reason };
  const { sources, options, bound, hardware } = subject;
  let refuser = 'given-datapath synthesis does not take this source';
  try {
    const written = withUsualNames((await readBehaviour(sources, options, surroundings)).program);
    if (instructionsOf(written).length > MOST.written)
      return { reason: 'the source is too long for given-datapath synthesis to finish soon' };
    const text = drawingText(written, bound, hardware);
    refuser = 'a datapath file cannot say this';
    readDatapath({ path: 'datapath.dp', text });
    return { text };
  } catch (failure) {
    // The hardware has passed its check, and is not lost for want of a drawing.
    if (!(failure instanceof InputError)) return { reason: `a fault in Kumiko stopped the drawing: ${failure}` };
    const { message } = failure.diagnostics.find(({ severity }) => severity === 'error') ?? failure;
    return { reason: `${refuser}: ${message}` };
  }
}
