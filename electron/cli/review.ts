// `kumiko review`
import { type Command, Option } from 'commander';
import { wholeNumber } from './definitions.ts';

export function addReviewCommand(program: Command): void {
  program
    .command('review')
    .description('write a result as one HTML page that needs no network and no Kumiko')
    .argument('<folder>', 'what `kumiko synth` or `kumiko fsm` wrote, or a project, whose latest result is taken')
    .option('-o, --output <file.html>', 'where to write the page', 'review.html')
    .option('--run <number>', 'of a project: this run, not the latest result', wholeNumber(1))
    .addOption(new Option('--snapshot <name>', 'of a project: this snapshot, not a run').conflicts('run'))
    .option('--against <snapshot>', 'of a project: also show what has changed since this snapshot')
    .addHelpText(
      'after',
      '\nExamples:\n  kumiko review out -o review.html\n  kumiko review gcd.kumiko --against "first draft"',
    )
    .action(async (path, flags) => (await import('./write-review.ts')).writeReview(path, flags));
}
