import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile, ROOT } from '../support/compile.ts';
import { converse, GANDER, scratch } from '../support/gander.ts';
import { gander, transcript } from '../support/versus.ts';

const SERVER = join(ROOT, 'bin/gander-server');
const sum = compile('remote/sum.c');
const SESSION =
  'break add\ncontinue\nbacktrace\ndelete\nwatch total\ncontinue\nprint errno\ndelete\ncontinue';
const OUTCOME = /add \(amount=1\)[^]*New value = 1[^]*\$1 = 0[^]*exited with code 05/;

async function serving(...words) {
  const server = converse(SERVER, words);
  const [, port] = await server.shows(/Listening on port (\d+)/);
  return { server, port: Number(port), connect: `target remote 127.0.0.1:${port}` };
}

test.each(['gdb', GANDER])('%s drives it over TCP, and it ends with its program', async (client) => {
  const { server, connect } = await serving(':0', sum, '5');
  expect(transcript(client, [], `${connect}\n${SESSION}`)).toMatch(OUTCOME);
  expect(await server.ended).toEqual([0, null]);
  expect(server.output).toMatch(
    /^Process .* created; pid = \d+\nListening[^]*from host 127.0.0.1[^]*status 5/,
  );
});

test('with no host it listens on loopback alone', async () => {
  const { port } = await serving('--multi', ':0');
  const digits = port.toString(16).toUpperCase().padStart(4, '0');
  expect(readFileSync('/proc/net/tcp', 'utf8')).toContain(`0100007F:${digits} 00000000:0000 0A`);
});

test('it warns about any other address', () => {
  // The port is no number, so nothing is opened.
  expect(spawnSync(SERVER, ['--multi', '0.0.0.0:none'], { encoding: 'utf8' }).stderr).toContain(
    'no authentication',
  );
});

test('a program waits for the next debugger, without the breakpoints of the last', async () => {
  const { connect } = await serving(':0', sum, '5');
  gander(sum, `${connect}\nbreak add\ncontinue\ndisconnect`);
  expect(gander(sum, `${connect}\ncontinue`)).toMatch(/add \(amount=1\)[^]*exited with code 05/);
});

test('--multi runs programs until it is told to exit', async () => {
  const { server, connect } = await serving('--multi', ':0');
  const script = `${connect.replace('remote', 'extended-remote')}\nset remote exec-file ${sum}\nrun 3\nrun 4\nmonitor exit`;
  expect(gander(sum, script)).toMatch(/code 03[^]*code 04/);
  expect(await server.ended).toEqual([0, null]);
});

test('--attach lets the process go when the server is ended', async () => {
  const { child } = converse(sum, ['wait']);
  const { server } = await serving('--attach', ':0', String(child.pid));
  server.child.kill();
  await server.ended;
  expect(readFileSync(`/proc/${child.pid}/status`, 'utf8')).toMatch(/State:\s+[RS][^]*TracerPid:\s+0/);
});

test('one static file serves on standard input and output', () => {
  const file = join(scratch(), 'server');
  execFileSync(SERVER, ['--build-static', file]);
  expect(execFileSync('readelf', ['-l', file], { encoding: 'utf8' })).not.toContain('INTERP');
  expect(gander(sum, `target remote | ${file} - ${sum} 5\n${SESSION}`)).toMatch(OUTCOME);
});
