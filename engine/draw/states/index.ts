// The geometry of a state graph:
//
//   const graph = stateGraphOf(machine);
//   if (needsArranging(graph, layout)) layout = await arranged(graph, layout, elk);
//   statesToSvg(machine, drawStates(graph, layout));
export { type DrawnEdge, type DrawnState, drawStates, type StateDrawing } from './drawing.ts';
export { ANY, type StateGraph, stateGraphOf } from './graph.ts';
export { arranged, completed, needsArranging, renamedIn } from './place.ts';
export { statesToSvg } from './svg.ts';
