// A Vitest reporter that names the skipped tests, and ends the run with one plain line of counts.
import type { Reporter, TestModule } from 'vitest/node';

function summarize(modules: readonly TestModule[], unhandledErrors: readonly unknown[]): string[] {
  const tests = modules.flatMap((module) => [...module.children.allTests()]);
  const inState = (state: string) => tests.filter((test) => test.result().state === state);
  const [passed, skipped] = [inState('passed'), inState('skipped')];
  // A file that does not load, or a hook that throws, fails with no failed test to show for it.
  const suites = modules.flatMap((module) => [module, ...module.children.allSuites()]);
  const broken = suites.filter((suite) => suite.errors().length > 0);
  const failed = tests.length - passed.length - skipped.length + broken.length + unhandledErrors.length;
  return [
    ...skipped.map((test) => `Skipped: ${test.module.relativeModuleId} > ${test.fullName}`),
    `${passed.length} passed, ${failed} failed, ${skipped.length} skipped`,
  ];
}

export const summaryReporter: Reporter = {
  onTestRunEnd(modules, unhandledErrors): void {
    console.log(summarize(modules, unhandledErrors).join('\n'));
  },
};
