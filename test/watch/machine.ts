import { execFileSync, spawn } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { compile, ROOT } from '../support/compile.ts';

function temporaryFolder(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'gander-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Debian's cloud kernel. It is unpacked and not installed, which would change how this machine boots. */
function kernel() {
  const build = join(ROOT, 'build');
  const path = join(build, 'vmlinuz');
  if (existsSync(path)) return path;
  mkdirSync(build, { recursive: true });
  const cwd = temporaryFolder(build);
  const depends = execFileSync('apt-cache', ['depends', 'linux-image-cloud-amd64'], { encoding: 'utf8' });
  execFileSync('apt-get', ['download', /linux-image-\d\S+/.exec(depends)[0]], { cwd, stdio: 'pipe' });
  execFileSync('sh', ['-c', 'dpkg-deb --fsys-tarfile *.deb | tar x ./boot'], { cwd });
  const image = readdirSync(join(cwd, 'boot')).find((name) => name.startsWith('vmlinuz'));
  renameSync(join(cwd, 'boot', image), path);
  return path;
}

function initialDisk(program) {
  const cwd = temporaryFolder();
  const sources = readdirSync(join(ROOT, 'helper'), { recursive: true })
    .filter((name) => name.endsWith('.c'))
    .map((name) => join(ROOT, 'helper', name));
  execFileSync('gcc', ['-std=c11', '-D_GNU_SOURCE', '-static', ...sources, '-o', 'helper'], { cwd });
  copyFileSync(compile('watch/init.c', { flags: ['-static', '-w'] }), join(cwd, 'init'));
  copyFileSync(program, join(cwd, 'program'));
  execFileSync('cpio', ['--quiet', '-o', '-H', 'newc', '-F', 'disk'], {
    cwd,
    input: 'init\nhelper\nprogram\n',
  });
  return join(cwd, 'disk');
}

/** Boots a machine with the helper and a static /program. Gives a function that sends a packet and awaits the reply. */
export async function bootHelper(program) {
  const words = '-nodefaults -display none -serial stdio -no-reboot -m 256'.split(' ');
  const files = ['-kernel', kernel(), '-initrd', initialDisk(program), '-append', 'quiet panic=-1'];
  const machine = spawn('qemu-system-x86_64', [...words, ...files], { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void machine.kill('SIGKILL'));
  const chunks = machine.stdout.setEncoding('latin1')[Symbol.asyncIterator]();
  async function receive() {
    for (let text = ''; ;) {
      const { value, done } = await chunks.next();
      if (done) throw new Error(`The machine has stopped, after: ${text}`);
      const packet = /\$([^#]*)#../.exec((text += value));
      if (packet) return packet[1];
    }
  }
  await receive();
  return (payload) => {
    const sum = Buffer.from(payload).reduce((total, byte) => (total + byte) % 256, 0);
    machine.stdin.write(`+$${payload}#${sum.toString(16).padStart(2, '0')}`);
    return receive();
  };
}
