// `kumiko schedule`. The flow is loaded only when the command is called.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Counts, parseCounts } from '../../engine/base/counts.ts';
import { MAX_CYCLES, UNIT_CLASSES, type UnitClassName } from '../../engine/flows/schedule/limits.ts';
import { runOnFile } from './run-on-file.ts';

type ClassCounts = Counts<UnitClassName>;

interface ScheduleFlags {
  units?: ClassCounts;
  latency?: ClassCounts;
  method: string;
  output: string;
  json?: boolean;
}

export function addScheduleCommand(program: Command): void {
  program
    .command('schedule')
    .description('schedule a data-flow graph on a limited number of units')
    .argument('<graph.dot>', 'nodes labelled mul or div run on mul units, and all others on alu units')
    .option('--units <mul=N,alu=N>', 'how many units there are; a class that is left out is unlimited', counts)
    .option('--latency <mul=N,alu=N>', 'the cycles that a node holds its unit; 1 if left out', latencies)
    .addOption(
      new Option('--method <name>', 'the scheduler; the default improves on the other two')
        .choices(['default', 'list', 'force'])
        .default('default'),
    )
    .option('-o, --output <folder>', 'where to write the result', 'out')
    .option('--json', 'print the report instead of the summary')
    .addHelpText('after', '\nExample:\n  kumiko schedule filter.dot --units mul=2,alu=1 --latency mul=2')
    .action(schedule);
}

/** A flag that is repeated adds to what it said before. */
function counts(text: string, earlier?: ClassCounts): ClassCounts {
  const parsed = parseCounts(text, UNIT_CLASSES);
  if (typeof parsed === 'string') throw new InvalidArgumentError(parsed);
  return { ...earlier, ...parsed };
}

function latencies(text: string, earlier?: ClassCounts): ClassCounts {
  const parsed = counts(text, earlier);
  if (Object.values(parsed).some((cycles) => cycles < 1 || cycles > MAX_CYCLES))
    throw new InvalidArgumentError(`A latency must be from 1 to ${MAX_CYCLES} cycles.`);
  return parsed;
}

async function schedule(path: string, flags: ScheduleFlags): Promise<void> {
  const { scheduleFlow } = await import('../../engine/flows/schedule/index.ts');
  await runOnFile(scheduleFlow, path, flags);
}
