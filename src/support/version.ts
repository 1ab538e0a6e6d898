import { version } from '../../package.json';

export const VERSION: string = version;

/** Editors take the gdb version that they are talking to from the number on the second line, so it has no other. */
export const VERSION_TEXT = `gander ${VERSION}\nGNU gdb 13.1 compatible; gander is an independent program, and no part of the GNU project.\n`;
