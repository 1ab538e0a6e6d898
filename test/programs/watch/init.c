/* The first process of a virtual machine: puts the helper on the serial port. */
#include <fcntl.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

int main(void) {
  mkdir("/proc", 0755);
  mount("proc", "/proc", "proc", 0, NULL);
  mount("dev", "/dev", "devtmpfs", 0, NULL);
  int port = open("/dev/ttyS0", O_RDWR | O_NOCTTY);
  struct termios modes;
  tcgetattr(port, &modes);
  cfmakeraw(&modes);
  tcsetattr(port, TCSANOW, &modes);
  for (int descriptor = 0; descriptor < 3; descriptor++) dup2(port, descriptor);
  write(1, "$ready#15", 9);
  return execl("/helper", "helper", "-", NULL);
}
