/* How windows share the screen. Nothing here knows what they show. */
import { DebuggerError } from '../../support/errors.ts';

export const WINDOWS = [
  'src',
  'asm',
  'regs',
  'locals',
  'backtrace',
  'threads',
  'breakpoints',
  'output',
  'status',
  'cmd',
] as const;
export type WindowName = (typeof WINDOWS)[number];

export type Axis = 'height' | 'width';
export type Size = Readonly<Record<Axis, number>>;

export interface Area extends Size {
  readonly top: number;
  readonly left: number;
}

export interface Placed extends Area {
  readonly name: WindowName;
}

/** Its parts lie one after another along the axis, and share that in proportion to their weights. */
export interface Split {
  readonly axis: Axis;
  readonly parts: readonly Part[];
}

export interface Part {
  readonly content: WindowName | Split;
  readonly weight: number;
}

const LEAST_WIDTH = 16;
/** From this width on, the program's output fits beside the commands. */
const WIDE_SCREEN = 120;
const DEEPEST = 20;

/** Reads `[-horizontal] WINDOW WEIGHT ...`, where a layout in braces may stand for a window. */
export function parseLayout(text: string): Split {
  const words = text.match(/[{}]|[^\s{}]+/g) ?? [];
  const layout = readSplit(words, 0);
  if (words.length > 0) throw new DebuggerError("Extra '}' in layout specification");
  const names = windowsOf(layout);
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new DebuggerError(`Window "${twice}" seen twice in layout`);
  if (names.length === 0) throw new DebuggerError('New layout does not contain any windows');
  if (!names.includes('cmd')) throw new DebuggerError('New layout does not contain the "cmd" window');
  return layout;
}

function readSplit(words: string[], depth: number): Split {
  if (depth > DEEPEST) throw new DebuggerError(`A layout may be nested at most ${DEEPEST} deep.`);
  const isHorizontal = words[0] === '-horizontal' && words.shift();
  const parts: Part[] = [];
  while (words.length > 0 && words[0] !== '}') {
    const content = readContent(words, depth);
    const weight = words.shift() ?? '';
    if (!/^\d{1,9}$/.test(weight)) throw new DebuggerError(`Expected integer value: ${weight}`);
    parts.push({ content, weight: Number(weight) });
  }
  return { axis: isHorizontal ? 'width' : 'height', parts };
}

function readContent(words: string[], depth: number): Part['content'] {
  const word = words.shift();
  const name = WINDOWS.find((each) => each === word);
  if (name) return name;
  if (word !== '{') throw new DebuggerError(`Unknown window: ${word}`);
  const split = readSplit(words, depth + 1);
  if (!words.shift()) throw new DebuggerError("Missing '}' in layout specification");
  if (split.parts.length === 0) throw new DebuggerError('A layout in braces must hold a window.');
  return split;
}

export function windowsOf(content: Part['content']): WindowName[] {
  return typeof content === 'string' ? [content] : content.parts.flatMap((part) => windowsOf(part.content));
}

export function hasBorder(name: WindowName): boolean {
  return name !== 'cmd' && name !== 'status';
}

export function leastSize(content: Part['content'], axis: Axis): number {
  if (typeof content === 'string') return axis === 'width' ? LEAST_WIDTH : content === 'status' ? 1 : 3;
  const sizes = content.parts.map((part) => leastSize(part.content, axis));
  return content.axis === axis ? sum(sizes) : Math.max(...sizes);
}

export function fits(layout: Split, size: Size): boolean {
  return leastSize(layout, 'height') <= size.height && leastSize(layout, 'width') <= size.width;
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

function isRigid({ axis }: Split, { content }: Part): boolean {
  return content === 'status' && axis === 'height';
}

/** Each part starts at its least size. Then rows or columns go, one by one, to whichever is furthest below its share. */
function share(split: Split, room: number): number[] {
  const sizes = split.parts.map(({ content }) => leastSize(content, split.axis));
  const weights = split.parts.map((part) => (isRigid(split, part) ? 0 : part.weight || Number.EPSILON));
  for (let spare = room - sum(sizes); spare > 0; spare--) {
    const claims = weights.map((weight, index) => weight / (sizes[index] + 0.5));
    sizes[claims.indexOf(Math.max(...claims))]++;
  }
  return sizes;
}

function areasOf(split: Split, area: Area): Area[] {
  const edge = split.axis === 'height' ? 'top' : 'left';
  const sizes = share(split, area[split.axis]);
  return sizes.map((size, index) => ({
    ...area,
    [split.axis]: size,
    [edge]: area[edge] + sum(sizes.slice(0, index)),
  }));
}

/** Where each window goes. The layout must fit. */
export function arrange(content: Part['content'], area: Area): Placed[] {
  if (typeof content === 'string') return [{ ...area, name: content }];
  return areasOf(content, area).flatMap((each, index) => arrange(content.parts[index].content, each));
}

/** The layout in which a window has another size, at the cost of its nearest neighbours. Undefined if there is none. */
export function resized(
  split: Split,
  area: Area,
  name: WindowName,
  axis: Axis,
  size: number,
): Split | undefined {
  const at = split.parts.findIndex(({ content }) => windowsOf(content).includes(name));
  const areas = areasOf(split, area);
  const { content, weight } = split.parts[at];
  const inner = typeof content === 'string' ? undefined : resized(content, areas[at], name, axis, size);
  if (inner) return { ...split, parts: split.parts.with(at, { content: inner, weight }) };
  const present = arrange(content, areas[at]).find((each) => each.name === name)?.[axis];
  if (split.axis !== axis || present !== areas[at][axis]) return undefined;
  const sizes = withSize(
    split,
    areas.map((each) => each[axis]),
    at,
    size,
  );
  return sizes && { axis, parts: split.parts.map((part, index) => ({ ...part, weight: sizes[index] })) };
}

function withSize(split: Split, sizes: number[], at: number, size: number): number[] | undefined {
  const { parts, axis } = split;
  if (size < leastSize(parts[at].content, axis) || isRigid(split, parts[at])) return undefined;
  let owed = size - sizes[at];
  const others = [...parts.keys()].filter((index) => index !== at && !isRigid(split, parts[index]));
  for (const index of [
    ...others.filter((each) => each > at),
    ...others.filter((each) => each < at).reverse(),
  ]) {
    const given = Math.min(owed, sizes[index] - leastSize(parts[index].content, axis));
    sizes[index] -= given;
    owed -= given;
  }
  return owed === 0 ? sizes.with(at, size) : undefined;
}

/** The layout with a window for the program's output, near the commands. */
export function withOutput(layout: Split, size: Size): Split {
  if (windowsOf(layout).includes('output')) return layout;
  const [stacked, beside] = [addOutput(layout, 'height'), addOutput(layout, 'width')];
  const choices = size.width >= WIDE_SCREEN ? [beside, stacked] : [stacked, beside];
  return choices.find((each) => fits(each, size)) ?? layout;
}

function addOutput(split: Split, axis: Axis): Split {
  const { parts } = split;
  const at = parts.findIndex(({ content }) => windowsOf(content).includes('cmd'));
  const { content, weight } = parts[at];
  if (content === 'cmd' && split.axis === 'height' && axis === 'height') {
    const place = parts[at - 1]?.content === 'status' ? at - 1 : at;
    return { axis, parts: parts.toSpliced(place, 0, { content: 'output', weight }) };
  }
  const pair: Part[] = [
    { content: 'cmd', weight: 3 },
    { content: 'output', weight: 2 },
  ];
  const replacement = typeof content === 'string' ? { axis, parts: pair } : addOutput(content, axis);
  return { ...split, parts: parts.with(at, { content: replacement, weight }) };
}
