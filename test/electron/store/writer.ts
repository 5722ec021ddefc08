// Makes a stream of edits, each to two files, and prints a dot for each once it is stored.
import { writeSync } from 'node:fs';
import { ProjectStore } from '../../../electron/store/index.ts';

const [path, name, count] = process.argv.slice(2);
const store = ProjectStore.open(path);
const logOf = (edits) => `${'x'.repeat(3000)}\n`.repeat(edits);

for (let done = 0; done < Number(count); done++) {
  store.edit([
    { kind: 'text', name: `${name}.log`, text: logOf(done + 1), base: done > 0 ? logOf(done) : undefined },
    { kind: 'text', name: `${name}.count`, text: `${done + 1}`, base: done > 0 ? `${done}` : undefined },
  ]);
  writeSync(1, '.');
}
