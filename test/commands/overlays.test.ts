import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { gander } from '../support/versus.ts';

const objects = ['red', 'blue'].map((name) =>
  compile(`overlay/${name}.c`, { flags: ['-g', '-c'], name: `${name}.o` }),
);
const linked = (...flags) =>
  compile('overlay/manager.c', {
    flags: ['-g', '-no-pie', '-Wl,--no-warn-rwx-segments,--no-eh-frame-hdr,-T,overlay/overlay.ld', ...flags],
    libraries: objects,
  });

/** By hand, the user says which overlay the program is about to use. */
const round = (mode) => `continue
  backtrace
  ${mode === 'manual' ? 'overlay map .blue' : ''}
  continue
  next
  info locals
  backtrace
  ${mode === 'manual' ? 'overlay unmap .blue' : ''}`;

test.each([
  ['auto', ['-DNOTIFY']],
  ['auto', []],
  ['manual', []],
])('breakpoints are hit in their own overlay alone: %s %s', (mode, flags) => {
  const text = gander(
    linked(...flags),
    `overlay ${mode}\nstart\nbreak red\nbreak blue.c:4\n${round(mode)}\n${round(mode)}\ncontinue`,
  );
  const hits =
    /Breakpoint 2, red \(number=1\)[^]*?#1 .* main [^]*?Breakpoint 3, blue \(number=2\)[^]*?twice = 4\n#0 +blue[^]*?#1 .* main /g;
  expect(text.match(hits)).toHaveLength(2);
  expect(text).toContain('exited with code 0114');
});

test('an unmapped overlay is found where it is kept', () => {
  const look = 'print red\nprint &blue_count\nprint blue_count\noverlay list';
  const text = gander(linked('-DNOTIFY'), `overlay auto\nstart\n${look}\nbreak blue\ncontinue\n${look}`);
  expect(text).toMatch(/0x10100000 <\*red\*>\n.* 0x101010.. <\*blue_count\*>\n.* 22\nNo sections are mapped/);
  expect(text).toMatch(
    /<\*red\*>\n.* 0x100000.. <blue_count>\n.* 22\nSection .blue, loaded at 0x10101000 - /,
  );
});

test('mapping one by hand displaces the other', () => {
  const text = gander(
    linked(),
    'overlay map .red\noverlay manual\noverlay map .red\noverlay map .blue\noverlay unmap .red\ninfo line *0x10000000',
  );
  expect(text).toMatch(/not enabled[^]*Section .red is not mapped\nLine 3 of "overlay\/blue.c"/);
});
