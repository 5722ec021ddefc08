// `kumiko review`
import type { Command } from 'commander';

export function addReviewCommand(program: Command): void {
  program
    .command('review')
    .description('write a result as one HTML page that needs no network and no Kumiko')
    .argument('<folder>', 'what `kumiko synth` wrote, or a project, whose latest result is taken')
    .option('-o, --output <file.html>', 'where to write the page', 'review.html')
    .addHelpText('after', '\nExample:\n  kumiko review out -o review.html')
    .action(async (path, { output }) => (await import('./write-review.ts')).writeReview(path, output));
}
