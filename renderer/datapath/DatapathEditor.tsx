import { type ReactElement, useMemo } from 'react';
import { emptyLayout } from '../../engine/draw/layout.ts';
import { Schematic } from '../schematic/index.ts';
import { useFile } from '../state/store.ts';
import { parsedText } from './design.ts';

const NO_LAYOUT = emptyLayout();

export function DatapathEditor({ file }: { file: string }): ReactElement {
  const { text = '', layout = NO_LAYOUT } = useFile(file) ?? {};
  const { datapath } = useMemo(() => parsedText(text, file), [text, file]);
  return <Schematic datapath={datapath} layout={layout} />;
}
