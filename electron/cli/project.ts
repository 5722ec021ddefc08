// `kumiko project`: the commands and their help. The store is loaded only when one of them is called.
import { type Command, InvalidArgumentError } from 'commander';

type Actions = typeof import('./project-actions.ts').ACTIONS;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function runNumber(text: string): string {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a number that `project runs` lists.');
  return text;
}

export function addProjectCommands(program: Command): void {
  const project = program.command('project').description('work on a .kumiko project from a script');
  const add = (name: keyof Actions, description: string, example: string): Command =>
    project
      .command(name)
      .description(description)
      .argument('<file.kumiko>', 'the project')
      .option('--json', 'print the answer as JSON')
      .addHelpText('after', `\nExample:\n  kumiko project ${name} ${example}`)
      .action(async function (this: Command) {
        const [path, ...operands] = this.processedArgs;
        await (await import('./project-actions.ts')).perform(name, path, operands, this.opts());
      });

  add('new', 'make a project', 'gcd.kumiko gcd.c subtractor.dp').argument('[path...]', 'files or folders to import');
  add('ls', 'list the files and the settings', 'gcd.kumiko');
  add('add', 'store one file, under any name', 'gcd.kumiko draft.dp --as subtractor.dp --replace')
    .argument('<path>', 'the file to read')
    .option('--as <name>', 'its name in the project')
    .option('--replace', 'replace the text of a file of that name');
  add('cat', 'print a file', 'gcd.kumiko gcd.c').argument('<name>', 'a file of the project');
  add('rename', 'rename a file', 'gcd.kumiko gcd.c euclid.c')
    .argument('<name>', 'a file of the project')
    .argument('<new-name>', 'its new name');
  add('rm', 'delete files', 'gcd.kumiko old.dp').argument('<name...>', 'files of the project');
  add('set', 'change the settings', 'gcd.kumiko datapath=subtractor.dp hdl=vhdl')
    .argument('[key=value...]', 'flow, sources, datapath, vectors, autoRun or an option of the flow; repeat a list key')
    .option('--unset <key>', 'give a setting its default; may be repeated', collect);
  add('import', 'bring in plain files, or a folder that was exported', 'gcd.kumiko design/').argument(
    '<path...>',
    'files or folders',
  );
  add('export', 'write the project as plain files, for git', 'gcd.kumiko design/').argument('<folder>', 'where to');
  add('run', "run the project's flow, and keep the run", 'gcd.kumiko -o out').option(
    '-o, --output <folder>',
    'also write the result there',
  );
  add('runs', 'list the runs, the latest first', 'gcd.kumiko');
  add('result', 'show a run that was kept', 'gcd.kumiko 3 -o out')
    .argument('[run]', 'its number; the latest if left out', runNumber)
    .option('-o, --output <folder>', 'also write the result there');
  add('save-as', 'copy the project, with its runs', 'gcd.kumiko trial.kumiko')
    .argument('<copy.kumiko>', 'the new file')
    .option('--force', 'replace a file that is there');
  addReviewCommands(add);
}

function addReviewCommands(add: (name: keyof Actions, description: string, example: string) => Command): void {
  const signed: typeof add = (...words) =>
    add(...words).option('--author <name>', 'your name; the first is remembered');
  const id = ['<id>', 'as `project comments` lists it'] as const;
  const snapshot = ['<name>', "a snapshot's name"] as const;
  add('comments', 'list the comments', 'gcd.kumiko --open')
    .option('--open', 'only those that are open')
    .option('--resolved', 'only those that are resolved');
  signed('comment', 'comment on something', "gcd.kumiko part=minus 'Why not an adder?'")
    .argument('<place>', "FILE:LINE, part=NAME, 'wire=SOURCE -> SINK', state=NAME or transition=STATE/N")
    .argument('<text>', 'the comment')
    .option('--in <name>', 'the datapath or state table that has it, if not the one in use or the result');
  signed('reply', 'reply to a comment', "gcd.kumiko 3f2a 'It is smaller.'")
    .argument(...id)
    .argument('<text>', 'the reply');
  signed('resolve', 'mark a comment as resolved', 'gcd.kumiko 3f2a')
    .argument(...id)
    .option('--reopen', 'take the mark away');
  signed('edit-comment', 'change a comment or a reply of yours', "gcd.kumiko 3f2a 'Why?'")
    .argument(...id)
    .argument('<text>', 'its new text');
  signed('rm-comment', 'delete a comment or a reply of yours', 'gcd.kumiko 3f2a').argument(...id);
  add('import-comments', 'merge in the comments that reviewers saved', 'gcd.kumiko comments.json').argument(
    '<path...>',
    'comments files',
  );
  add('snapshots', 'list the snapshots, the latest first', 'gcd.kumiko');
  add('snapshot', 'keep the project as it is, with its result', 'gcd.kumiko baseline').argument(...snapshot);
  add('rename-snapshot', 'rename a snapshot', 'gcd.kumiko baseline first')
    .argument(...snapshot)
    .argument('<new-name>', 'its new name');
  add('rm-snapshot', 'delete a snapshot', 'gcd.kumiko baseline').argument(...snapshot);
  add('restore', 'go back to a snapshot, and keep the present in another', 'gcd.kumiko baseline').argument(...snapshot);
  add('compare', 'compare a snapshot with another, or with the present', 'gcd.kumiko baseline')
    .argument(...snapshot)
    .argument('[later]', 'another snapshot');
}
