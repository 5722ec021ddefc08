import type { Ref } from 'react';
import type { Layout, Point } from '../../engine/draw/layout.ts';
import type { Mark } from '../../engine/draw/marks.ts';
import type { Items } from '../../engine/draw/place.ts';
import type { Datapath, Pin } from '../../engine/front/dp/model.ts';

export type { Items };

export interface Selection {
  parts: string[];
  wires: string[];
}

export interface Fault {
  severity: 'error' | 'warning';
  message: string;
}

export interface MenuRequest {
  /** In the window, for placing a menu. */
  client: Point;
  /** In the drawing, for placing a part. */
  point: Point;
  part?: string;
  wire?: string;
}

/** The type under which a palette puts its text into a drag's `dataTransfer`. */
export const PART_DRAG_TYPE = 'application/x-kumiko-part';

export interface SchematicHandle {
  fit(): void;
  zoomBy(factor: number): void;
  centreOn(part: string): void;
  /** Lays out afresh all but the pinned parts. The caller stores the result. */
  tidy(): Promise<Layout>;
  toSvg(): string;
  /** A free place near the middle of the view, for the top left corner of a new part. */
  pointAtCentre(): Point;
}

export interface SchematicProps {
  ref?: Ref<SchematicHandle>;
  datapath: Datapath;
  /** The file that it is drawn from, for the marks of a review. A generated datapath has none. */
  file?: string;
  layout: Layout;
  /** Parts without a position have been given one, which should be stored. Not an edit of the user's. */
  onPlaced?(layout: Layout): void;
  /** A drag or an arrow key has moved parts, which are now pinned. */
  onMove?(layout: Layout): void;
  selection?: Items;
  onSelect?(selection: Selection): void;
  onConnect?(source: Pin, sink: Pin): void;
  /** `data` is the drag's `PART_DRAG_TYPE`, or else its plain text. `point` is for the part's top left corner. */
  onDropAt?(data: string, point: Point): void;
  onPartDoubleClick?(part: string): void;
  onContextMenu?(request: MenuRequest): void;
  lit?: Items;
  dimmed?: Items;
  /** By part name, `pinText` or `wireText`. */
  faults?: ReadonlyMap<string, Fault>;
  /** By `pinText`. */
  values?: ReadonlyMap<string, string>;
  /** What is in `datapath` but only proposed. */
  ghost?: Items;
  /** What is proposed for parts that are real, by their names, as `additionTo` draws it. */
  additions?: ReadonlyMap<string, Mark[]>;
  onGhostClick?(): void;
  /** Parts can be selected, but not moved or wired. */
  readOnly?: boolean;
}
