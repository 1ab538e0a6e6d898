// Stands between a debugger and gdbserver, and makes a worse stub of it. Usage: node bad-stub.js MANNER PROGRAM
import { spawn } from 'node:child_process';
import { frame, readPackets } from './packet-stream.js';

const [manner, program] = process.argv.slice(2);
const server = spawn('gdbserver', ['--once', '-', program], { stdio: ['pipe', 'pipe', 'ignore'] });
const [input, output] = [process.stdin, process.stdout];
let [count, last, running] = [0, undefined, false];

function reply(payload) {
  last = frame(payload);
  const isDamaged = manner === 'noisy' && ++count % 5 === 0;
  output.write(isDamaged ? `$${'?'.repeat(payload.length + 1)}#00` : last);
}

function request(payload) {
  if (manner === 'noisy' && ++count % 7 === 0) return output.write('-');
  if (manner === 'forgetful' && payload.startsWith('qAttached') && count++ === 0) return;
  output.write('+');
  running ||= payload.startsWith('vCont;');
  if (manner === 'ancient' && !/^[?gGmMcs]/.test(payload)) return reply('');
  if (payload === 'QStartNoAckMode') return reply('');
  if (manner === 'dropping' && running) process.exit();
  if (manner === 'lying' && running) return reply('banana');
  if (manner === 'hanging' && payload.startsWith('m1234')) return;
  server.stdin.write(frame(payload));
}

readPackets(input, request, (byte) => byte === '-' && output.write(last));
readPackets(server.stdout, (payload) => {
  server.stdin.write('+');
  reply(manner === 'ancient' ? payload.replace(/^T(..).*/, 'S$1') : payload);
});
server.stdin.on('error', () => {});
input.on('end', () => process.exit());
process.on('exit', () => server.kill());
