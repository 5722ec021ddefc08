// What a view needs to take part in reviews. A `Target` (engine/review/model.ts) names a part, a wire, a state, a
// transition or a line; `transitionTargets(machine, file)` in engine/review gives those of a machine's transitions.
//
//   <SvgMarker target x y />, <InlineMarker target />   its comments' marker and its sign in a comparison, if it has any
//   data-change={useVerdict(target)}                    sets --review-colour, --review-fill and --review-dashes on it
//   useSelectedTarget(ref, () => target)                tells the Comment command what is selected in this pane
//   useGoToTarget(file, (target) => …)                  a comment on this file was clicked: select its target
//
// The first two read the `Annotated` context and nothing else. The views beside this file that take only props, and so
// work without a host, are CommentList.tsx, Composer.tsx and Changes.tsx.
export { Annotated, type Annotations, changesOn, type Marker, markersOf } from './annotations.ts';
export { InlineMarker, SvgMarker, useVerdict } from './markers.tsx';
export { useGoToTarget, useSelectedTarget } from './selection.ts';
