// Wires as the designer writes them.
import type { Position } from '../../base/diagnostics.ts';
import type { Piece, Wire } from './model.ts';
import { pinText } from './parts.ts';

/** A piece that came from text also knows how it was written. */
export type WrittenPiece = Piece & {
  position?: Position;
  /** Whether it names some bits of its pin. If absent, it is taken to do so unless it begins at bit 0. */
  sliced?: boolean;
  /** A literal's text. */
  spelling?: string;
};

function pieceText(piece: WrittenPiece): string {
  if (piece.kind === 'literal') return piece.spelling ?? `${piece.width}'d${piece.value}`;
  const { pin, low, width, sliced = low > 0 } = piece;
  if (!sliced) return pinText(pin);
  return `${pinText(pin)}[${width === 1 ? low : `${low + width - 1}:${low}`}]`;
}

export function sourceText(source: WrittenPiece[]): string {
  return source.length === 1 ? pieceText(source[0]) : `{${source.map(pieceText).join(', ')}}`;
}

/** Such as `a.q -> mux_3.i2` or `{m.q, a.q} -> m_out`. */
export const wireText = ({ source, sink }: Wire): string => `${sourceText(source)} -> ${pinText(sink)}`;
