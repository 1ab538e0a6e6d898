// A stub for a board with flash, whose program makes the File-I/O requests that it is given as arguments.
import { frame, readPackets } from './packet-stream.js';

const MAP = `<memory-map>
  <memory type="ram" start="0x8000" length="0x1000"/>
  <memory type="flash" start="0x1000" length="0x4000"><property name="blocksize">0x400</property></memory>
</memory-map>`;
const memory = Buffer.alloc(0x9000);
const calls = process.argv.slice(2);
const log = [];
let registers = '00'.repeat(164);

const hex = (text) => Buffer.from(text).toString('hex');
const unescape = (text) =>
  text.replace(/\}(.)/gs, (_, byte) => String.fromCharCode(byte.charCodeAt(0) ^ 0x20));
const send = (payload) => process.stdout.write(frame(payload));

function answer(packet) {
  const [, name, first, second, data] = /^(vFlash\w+|Z\d|[mM]|)[:,]?([\da-f]*)(?:,([\da-f]+))?:?(.*)$/s.exec(
    packet,
  );
  const [address, length] = [first, second].map((digits) => parseInt(digits, 16));
  if (packet.startsWith('qSupported')) return 'PacketSize=100;qXfer:memory-map:read+';
  if (packet.startsWith('qXfer:memory-map')) return `l${MAP}`;
  if (packet === '?') return 'S05';
  if (packet === 'g') return registers;
  if (packet[0] === 'G') registers = packet.slice(1);
  else if (name === 'm') return memory.toString('hex', address, address + length) || 'E01';
  else if (name === 'M') memory.write(data, address, 'hex');
  else if (name === 'vFlashWrite') memory.write(unescape(data), address, 'latin1');
  else if (name) log.push(packet);
  else if (packet.startsWith('qRcmd')) send(`O${hex(`${log.join('\n')}\n\x1b[2J`)}`);
  else if (/^[cF]/.test(packet)) {
    if (packet[0] === 'F') log.push(packet);
    return calls.shift() ?? 'S02';
  } else return '';
  return 'OK';
}

readPackets(process.stdin, (packet) => {
  process.stdout.write('+');
  send(answer(packet));
});
process.stdout.on('error', () => {});
