#include "listener.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

union address {
  struct sockaddr any;
  struct sockaddr_in four;
  struct sockaddr_in6 six;
};

static int waiting = -1;
static const char *device;

static _Noreturn void fail(const char *place, const char *reason) {
  fprintf(stderr, "gander-server: %s: %s\n", place, reason);
  exit(1);
}

/* Names other than localhost are left out, because a static program cannot look them up. */
static union address parse_host(const char *place, const char *colon, bool *is_loopback) {
  const char *start = strncmp(place, "tcp:", 4) == 0 && colon > place + 3 ? place + 4 : place;
  char host[INET6_ADDRSTRLEN + 2] = "";
  bool bracketed = *start == '[' && colon[-1] == ']';
  snprintf(host, sizeof host, "%.*s", (int)(colon - start) - 2 * bracketed, start + bracketed);
  if (!*host || strcmp(host, "localhost") == 0) strcpy(host, "127.0.0.1");

  union address address = {.four = {.sin_family = AF_INET}};
  if (inet_pton(AF_INET, host, &address.four.sin_addr) == 1) {
    *is_loopback = ntohl(address.four.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
    return address;
  }
  address.six = (struct sockaddr_in6){.sin6_family = AF_INET6};
  if (inet_pton(AF_INET6, host, &address.six.sin6_addr) != 1)
    fail(place, "the host must be an address, or localhost");
  *is_loopback = IN6_IS_ADDR_LOOPBACK(&address.six.sin6_addr);
  return address;
}

static void open_port(const char *place) {
  bool is_loopback;
  char *end, *colon = strrchr(place, ':');
  union address address = parse_host(place, colon, &is_loopback);
  if (!is_loopback)
    fprintf(stderr,
            "warning: %s is not a loopback address. The protocol has no authentication:\n"
            "whoever can reach it can run any program as you.\n",
            place);
  unsigned long port = strtoul(colon + 1, &end, 10);
  if (end == colon + 1 || *end || port > UINT16_MAX) fail(place, "that is no port number");
  /* Both families keep the port in the same place. */
  address.four.sin_port = htons((uint16_t)port);
  waiting = socket(address.any.sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  setsockopt(waiting, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
  if (waiting < 0 || bind(waiting, &address.any, sizeof address) < 0 || listen(waiting, 1) < 0)
    fail(place, strerror(errno));
}

static void open_line(const char *place) {
  struct termios modes;
  waiting = open(device = place, O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (waiting < 0 || tcgetattr(waiting, &modes) < 0) fail(place, strerror(errno));
  cfmakeraw(&modes);
  modes.c_cflag |= CLOCAL;
  tcsetattr(waiting, TCSANOW, &modes);
}

void listener_open(const char *place) {
  if (strchr(place, ':') && !strchr(place, '/')) open_port(place);
  else open_line(place);
}

int listener_announce(void) {
  union address own = {0};
  if (device) fprintf(stderr, "Remote debugging using %s\n", device);
  else if (getsockname(waiting, &own.any, &(socklen_t){sizeof own}) == 0)
    fprintf(stderr, "Listening on port %d\n", ntohs(own.four.sin_port));
  return waiting;
}

int listener_accept(void) {
  if (device) return fcntl(waiting, F_DUPFD_CLOEXEC, 3);
  union address peer = {0};
  int link = accept4(waiting, &peer.any, &(socklen_t){sizeof peer}, SOCK_CLOEXEC);
  if (link < 0) return -1;
  setsockopt(link, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
  setsockopt(link, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
  char host[INET6_ADDRSTRLEN] = "";
  int family = peer.any.sa_family;
  inet_ntop(family, family == AF_INET ? (void *)&peer.four.sin_addr : &peer.six.sin6_addr, host, sizeof host);
  fprintf(stderr, "Remote debugging from host %s, port %d\n", host, ntohs(peer.four.sin_port));
  return link;
}

void listener_close(void) {
  close(waiting);
  waiting = -1;
}
