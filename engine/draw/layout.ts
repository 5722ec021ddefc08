// What is remembered of a drawing, beside the text of its datapath.

export interface Point {
  x: number;
  y: number;
}

export interface Layout {
  /** The top left corner of each part that has been placed, by Kumiko or by the user. */
  parts: Record<string, Point>;
  /** The parts that the user has moved. They stay put even when the rest is laid out afresh. */
  pinned: string[];
  /** The sources, as written, whose wires are shown as labels. */
  labelled: string[];
}

export const emptyLayout = (): Layout => ({ parts: {}, pinned: [], labelled: [] });
