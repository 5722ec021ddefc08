import { File, FileCode, FileText, Network, Package, Table, Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import { kindOf } from './files.ts';

const ICONS = { datapath: Network, c: FileCode, vhdl: FileCode, machine: Workflow, header: FileText, vectors: Table };

export function FileIcon({ name }: { name: string }): ReactNode {
  const kind = kindOf(name);
  const other = /\.kumiko$/i.test(name) ? Package : File;
  const Icon = kind ? ICONS[kind] : other;
  return <Icon size={15} className="shell-icon" />;
}
