// Panning and zooming for a state graph. React Flow gives only those; the drawing is one SVG within it.
import {
  ReactFlow,
  ReactFlowProvider,
  useReactFlow,
  useViewportStore,
  type Viewport,
  ViewportPortal,
} from '@xyflow/react';
import { Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import {
  type ComponentProps,
  type ReactElement,
  type Ref,
  useEffect,
  useImperativeHandle,
  useRef,
  useState,
} from 'react';
import type { Box } from '../../engine/draw/geometry.ts';
import type { Point } from '../../engine/draw/layout.ts';
import { IconButton } from '../shell/IconButton.tsx';
import '@xyflow/react/dist/base.css';
import './graph.css';

const READABLE_ZOOM = 0.8;
const LARGEST_FIT = 1.3;
const LEAST_ZOOM = 0.005;

export interface GraphView {
  zoomIn(): void;
  zoomOut(): void;
  fit(): void;
  toDrawing(event: { clientX: number; clientY: number }): Point;
}

interface Props extends Omit<ComponentProps<'section'>, 'ref'> {
  bounds: Box;
  /** Where the view starts, if showing the whole would take a zoom below `leastWhole`. */
  start: Box;
  leastWhole?: number;
  /** The view starts afresh when this changes. */
  subject: unknown;
  /** When `reason` changes and none of the boxes is in sight, the view goes to the first. */
  sought: { reason: unknown; boxes: Box[] };
  view?: Ref<GraphView>;
}

export const GraphCanvas = (props: Props): ReactElement => (
  <ReactFlowProvider>
    <Canvas {...props} />
  </ReactFlowProvider>
);

function Canvas(props: Props): ReactElement {
  const { bounds, start, leastWhole = READABLE_ZOOM, subject, sought, view, children, ...rest } = props;
  const flow = useReactFlow();
  const width = useViewportStore((state) => state.width);
  const height = useViewportStore((state) => state.height);
  const [isStarted, setStarted] = useState(false);
  const isReady = isStarted && width > 0;
  /** Where the user has put the view. React Flow forgets it whenever the pane is hidden. */
  const chosenView = useRef<Viewport>(undefined);
  const fitting = Math.max(LEAST_ZOOM, Math.min(LARGEST_FIT, (width - 16) / bounds.width, height / bounds.height));
  /** As near the middle as leaves no empty space on a side where the graph could fill it. */
  const centreOn = (box: Box, zoom: number): void => {
    const offset = (room: number, origin: number, extent: number, middle: number): number => {
      const spare = room - extent * zoom;
      const shift = spare > 0 ? spare / 2 : Math.max(spare, Math.min(0, room / 2 - (middle - origin) * zoom));
      return shift - origin * zoom;
    };
    const x = offset(width, bounds.x, bounds.width, box.x + box.width / 2);
    void flow.setViewport({ zoom, x, y: offset(height, bounds.y, bounds.height, box.y + box.height / 2) });
  };
  const byUser = (action: () => unknown) => (): void => {
    chosenView.current = flow.getViewport();
    action();
  };
  const handle: GraphView = {
    zoomIn: byUser(flow.zoomIn),
    zoomOut: byUser(flow.zoomOut),
    fit: byUser(() => centreOn(bounds, fitting)),
    toDrawing: ({ clientX: x, clientY: y }) => flow.screenToFlowPosition({ x, y }),
  };
  useImperativeHandle(view, () => handle);

  // The view follows the pane's size until the user moves it.
  useEffect(() => {
    if (!isReady) return;
    if (chosenView.current) void flow.setViewport(chosenView.current);
    else centreOn(start, fitting < leastWhole ? READABLE_ZOOM : fitting);
  }, [isReady, subject, width, height]);

  useEffect(() => {
    const { x, y, zoom } = flow.getViewport();
    const { boxes } = sought;
    const isInSight = (box: Box): boolean =>
      x + box.x * zoom >= 0 &&
      y + box.y * zoom >= 0 &&
      x + (box.x + box.width) * zoom <= width &&
      y + (box.y + box.height) * zoom <= height;
    if (isReady && boxes.length > 0 && !boxes.some(isInSight)) centreOn(boxes[0], Math.max(zoom, READABLE_ZOOM));
  }, [isReady, subject, sought.reason]);

  return (
    <section
      className="graph-canvas"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys move through the states
      tabIndex={0}
      onPointerDownCapture={({ currentTarget }) => currentTarget.focus({ preventScroll: true })}
      {...rest}
    >
      <ReactFlow
        minZoom={LEAST_ZOOM}
        maxZoom={3}
        zoomOnDoubleClick={false}
        deleteKeyCode={null}
        selectionKeyCode={null}
        panActivationKeyCode={null}
        onInit={() => setStarted(true)}
        onMove={(event, viewport) => {
          if (event || (chosenView.current && isReady)) chosenView.current = viewport;
        }}
      >
        <ViewportPortal>{isStarted && children}</ViewportPortal>
      </ReactFlow>
      <div className="graph-zoom">
        <IconButton icon={ZoomIn} label="Zoom in on the graph" onClick={handle.zoomIn} />
        <IconButton icon={ZoomOut} label="Zoom out of the graph" onClick={handle.zoomOut} />
        <IconButton icon={Maximize} label="Fit the graph" onClick={handle.fit} />
      </div>
    </section>
  );
}
