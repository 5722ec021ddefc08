import { expect, test } from 'vitest';
import { byUrgency, listSchedule } from '../../../engine/schedule/list.ts';

const logic = (delay: number, ...inputs: number[]) => ({ delay, latency: 0, inputs });
const anyUnit = (_task: number, _cycle: number, time: number) => time;

test('tasks chain while they fit the cycle', () => {
  const tasks = [logic(4), logic(4, 0), logic(4, 1), { delay: 1, latency: 2, inputs: [2] }, logic(1, 3)];
  expect(listSchedule(tasks, { period: 10, claim: anyUnit }).starts).toEqual([0, 4, 10, 14, 30]);
});

test('a task keeps its distance from another, and its first cycle', () => {
  const tasks = [logic(4), { ...logic(1), after: [{ task: 0, cycles: 2 }] }, { ...logic(1), firstCycle: 3 }];
  expect(listSchedule(tasks, { period: 10, claim: anyUnit }).starts).toEqual([0, 20, 30]);
});

test('the longest chain comes first, unless each end is due by itself', () => {
  const tasks = [logic(1), logic(6), logic(6, 1)];
  expect(byUrgency(tasks, 10)).toEqual([1, 2, 0]);
  expect(byUrgency(tasks, 10, 'each')).toEqual([0, 1, 2]);
});

test('a task that finds no unit is named', () => {
  const claim = (task: number) => (task === 1 ? undefined : 0);
  expect(listSchedule([logic(0), logic(0)], { period: 1, claim, patience: 3 }).stuck).toBe(1);
});
