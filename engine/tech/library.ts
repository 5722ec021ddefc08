// The measured cost of each primitive, at any size.
import osu035 from '../../resources/tech/osu035.json' with { type: 'json' };

export interface Cost {
  /** In µm². */
  area: number;
  /** In ns. */
  delay: number;
}

export interface Point extends Cost {
  size: number;
}

/** docs/estimates.md says what each one is, and what its size counts. */
export type Primitive = keyof typeof osu035.curves;

const CURVES: Record<Primitive, Point[]> = osu035.curves;

const known = new Map<Primitive, Cost[]>();
const MOST_KEPT = 4096;

/** Small whole sizes are asked for again and again, and are kept. */
export function costOf(primitive: Primitive, size = 1): Cost {
  if (!Number.isInteger(size) || size > MOST_KEPT) return interpolate(primitive, size);
  let costs = known.get(primitive);
  if (!costs) {
    costs = [];
    known.set(primitive, costs);
  }
  costs[size] ??= interpolate(primitive, size);
  return costs[size];
}

/** Between two measured sizes, and beyond the outermost two, a cost follows a power of the size. */
function interpolate(primitive: Primitive, size: number): Cost {
  const points = CURVES[primitive];
  if (points.length === 1) return points[0];
  const above = points.findIndex((point) => point.size >= size);
  const index = above < 0 ? points.length - 1 : Math.max(1, above);
  const [low, high] = [points[index - 1], points[index]];
  const along = Math.log(size / low.size) / Math.log(high.size / low.size);
  const power = (from: number, to: number): number => from * (to / from) ** along;
  return { area: power(low.area, high.area), delay: power(low.delay, high.delay) };
}
