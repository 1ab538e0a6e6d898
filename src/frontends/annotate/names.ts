/* Which annotation stands for which group, field and mark. */
import { hex } from '../../support/bytes.ts';
import type { Column, Group, Mark, SourcePosition } from '../../support/structure.ts';
import { visible } from '../../support/text.ts';

/** The annotations before and after something. */
export type Brackets = readonly [before?: string, after?: string];

/** Level 3 is for a client that asks GDB/MI for data, and keeps only these. */
const AT_LEVEL_3 =
  /^(?:pre-|post-|thread-|error|(?:prompt(?:-for-continue)?|commands|query|overload-choice|quit|source|frame-begin|starting|stopped|exited|signal|signalled|breakpoint|catchpoint|watchpoint|new-thread)(?: |$))/;

export function isGivenAt(level: number, annotation: string): boolean {
  return level === 2 || (level > 2 && AT_LEVEL_3.test(annotation));
}

const COLUMN_NUMBERS: Record<Column, number> = {
  number: 0,
  type: 1,
  disp: 2,
  enabled: 3,
  addr: 4,
  what: 5,
  cond: 7,
  ignore: 8,
  script: 9,
};

/** By the innermost group, and then by the field's name. */
export const FIELD_BRACKETS: Partial<Record<Group['kind'], Partial<Record<string, Brackets>>>> = {
  location: { addr: ['frame-address', 'frame-address-end'], func: ['frame-function-name'] },
  place: { file: ['frame-source-file', 'frame-source-file-end'], line: ['frame-source-line'] },
  argument: { name: [undefined, 'arg-name-end'] },
  member: { name: [undefined, 'field-name-end'] },
  display: {
    number: [undefined, 'display-number-end'],
    format: ['display-format'],
    exp: ['display-expression', 'display-expression-end'],
  },
  signal: {
    'signal-name': ['signal-name', 'signal-name-end'],
    'signal-meaning': ['signal-string', 'signal-string-end'],
  },
};

/** A star says that the value can be dereferenced. */
function flag(isPointer: boolean | undefined): string {
  return isPointer ? '*' : '-';
}

export function groupBrackets(group: Group): Brackets {
  switch (group.kind) {
    case 'frame':
      return [undefined, 'frame-end'];
    case 'location':
      return [`frame-begin ${group.level} ${hex(group.pc)}`];
    case 'arguments':
      return ['frame-args'];
    case 'argument':
      return ['arg-begin', 'arg-end'];
    case 'place':
      return ['frame-source-begin', 'frame-source-end'];
    case 'library':
      return ['frame-where'];
    case 'result':
      return group.historyNumber === undefined
        ? [`value-begin ${flag(group.isPointer)}`, 'value-end']
        : [`value-history-begin ${group.historyNumber} ${flag(group.isPointer)}`, 'value-history-end'];
    case 'member':
      return [`field-begin ${flag(group.isPointer)}`, 'field-end'];
    case 'elements':
      return [`array-section-begin 0 ${flag(group.arePointers)}`, 'array-section-end'];
    case 'repeats':
      return [`elt-rep ${group.count}`, 'elt-rep-end'];
    case 'display':
      return ['display-begin', 'display-end'];
    case 'signal':
      return [group.isFatal ? 'signalled' : 'signal'];
    case 'error':
      return ['error-begin', 'error'];
    case 'interruption':
      return ['error-begin', 'quit'];
    case 'breakpoint-table':
      return [undefined, 'breakpoints-table-end'];
    case 'heading':
      return ['breakpoints-headers', 'breakpoints-table'];
    case 'row':
      return ['record'];
  }
}

export function positionText({ path, line, offset, isMidLine, address }: SourcePosition): string {
  return `${visible(path)}:${line}:${offset}:${isMidLine ? 'middle' : 'beg'}:${hex(address)}`;
}

export function markName(mark: Mark, within: Group['kind'] | undefined): string {
  switch (mark.kind) {
    case 'value':
      if (within === 'argument') return `arg-value ${flag(mark.isPointer)}`;
      // gdb names a displayed value as it names the expression, and its clients expect that.
      if (within === 'display') return mark.isMemory ? 'display-value' : 'display-expression';
      return within === 'member' ? 'field-value' : 'value-history-value';
    case 'element-end':
      return 'elt';
    case 'thread-switched':
      return 'thread-changed';
    case 'column':
      return `field ${COLUMN_NUMBERS[mark.name]}`;
    case 'made-up-frame':
      return mark.by === 'dummy' ? 'function-call' : 'signal-handler-caller';
    case 'position':
      return `source ${positionText(mark.position)}`;
    case 'hit':
      return `${mark.of} ${mark.number}`;
    case 'exit':
      return `exited ${mark.code}`;
  }
}
