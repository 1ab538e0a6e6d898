import { Box, type BoxProps, Text } from 'ink';
import type { ReactElement } from 'react';
import { widthOf } from '../../editor/characters.ts';
import type { Looks } from '../protocol.ts';
import { clip, plain } from './cells.ts';

/** Corners clockwise from the top left, the two joints, and the two lines. */
const STROKES: Readonly<Record<Looks['borderKind'], string>> = {
  acs: '┌┐┘└├┤─│',
  ascii: '++++++-|',
  space: '        ',
};

export interface Border {
  readonly kind: Looks['borderKind'];
  readonly rendition: string;
  readonly title: string;
  /** Windows that stand on one another share a line. */
  readonly joinsAbove: boolean;
  readonly joinsBelow: boolean;
}

export interface WindowProps {
  readonly width: number;
  /** Each is already as wide as the window's inside. */
  readonly lines: readonly string[];
  readonly border?: Border;
}

/** The end of a long path says more than its start. */
function shortened(title: string, room: number): string {
  let characters = [...title].slice(-room);
  while (widthOf(characters.join('')) > room) characters = characters.slice(1);
  return characters.join('') === title ? title : `...${characters.slice(3).join('')}`;
}

function TitleBar({ width, border }: { width: number; border: Border }): ReactElement {
  const [topLeft, topRight, , , leftJoint, rightJoint, across] = STROKES[border.kind];
  const [left, right] = border.joinsAbove ? [leftJoint, rightJoint] : [topLeft, topRight];
  const title = border.title && ` ${shortened(border.title, width - 6)} `;
  const bar = plain(`${left}${across}${title}${across.repeat(width)}`, border.rendition);
  return <Text>{clip(bar, { width: width - 1 }) + clip(plain(right, border.rendition), { width: 1 })}</Text>;
}

function sidesOf({ kind, rendition }: Border): BoxProps['borderStyle'] {
  const [topLeft, topRight, bottomRight, bottomLeft, , , across, down] = [...STROKES[kind]].map((stroke) =>
    clip(plain(stroke, rendition), { width: 1 }),
  );
  return { topLeft, topRight, bottomRight, bottomLeft, top: across, bottom: across, left: down, right: down };
}

export function Window({ width, lines, border }: WindowProps): ReactElement {
  const inside = <Text>{lines.join('\n')}</Text>;
  if (!border) return inside;
  return (
    <Box flexDirection="column" width={width}>
      <TitleBar width={width} border={border} />
      <Box borderStyle={sidesOf(border)} borderTop={false} borderBottom={!border.joinsBelow}>
        {inside}
      </Box>
    </Box>
  );
}
