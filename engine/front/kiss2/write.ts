// A state table as KISS2 text. Its names must hold no blank and no `#`.

export interface Kiss2Text {
  inputs: number;
  outputs: number;
  inputLabels?: string[];
  outputLabels?: string[];
  states: number;
  reset: string;
  rows: [input: string, from: string, to: string, output: string][];
  codes?: [state: string, code: string][];
}

export function writeKiss2({
  inputs,
  outputs,
  inputLabels,
  outputLabels,
  states,
  reset,
  rows,
  codes = [],
}: Kiss2Text): string {
  const labels = (key: string, names: string[] = []): string[] =>
    names.length > 0 ? [`${key} ${names.join(' ')}`] : [];
  return [
    `.i ${inputs}`,
    `.o ${outputs}`,
    ...labels('.ilb', inputLabels),
    ...labels('.ob', outputLabels),
    `.p ${rows.length}`,
    `.s ${states}`,
    `.r ${reset}`,
    ...rows.map((row) => row.join(' ').trim()),
    ...codes.map(([state, code]) => `.code ${state} ${code}`),
    '.e',
    '',
  ].join('\n');
}
