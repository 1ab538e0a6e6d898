// Built with libc++'s alternate layout, on a character type for which the library has no code of its own.
#include <string>

void stop() {}

int main() {
  std::u16string brief = u"brief", lengthy = u"too long to be kept in the object";
  stop();
}
