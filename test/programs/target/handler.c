/* Exits with the value that came with its signal. */
#include <signal.h>
#include <stddef.h>
#include <unistd.h>

static volatile int value;

void on_signal(int number, siginfo_t *info, void *context) { value = info->si_code == SI_QUEUE ? info->si_value.sival_int : 1; }

int main(void) {
  sigaction(SIGUSR1, &(struct sigaction){.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO}, NULL);
  sigqueue(getpid(), SIGUSR1, (union sigval){42});
  return value;
}
