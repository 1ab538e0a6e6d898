/* Packets that say how to start a program, and that start it or attach to it. */
#include "../trace/attach.h"
#include "../trace/launch.h"
#include "link.h"
#include "packets.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Owns its strings, and has a NULL after the last. */
struct strings {
  char **items;
  size_t count;
};

static struct launch settings = {.disable_randomization = true, .execs = 1};
static struct strings environment;
/* The last one started, for a client that names none. */
static char *usual_program;

static void strings_add(struct strings *list, char *item) {
  list->items = reallocate(list->items, (list->count + 2) * sizeof *list->items);
  if (item) list->items[list->count++] = item;
  list->items[list->count] = NULL;
}

static void strings_clear(struct strings *list) {
  while (list->count > 0) free(list->items[--list->count]);
  free(list->items);
  list->items = NULL;
}

/* It starts as the helper's own. */
static struct strings *program_environment(void) {
  if (!environment.items) {
    strings_add(&environment, NULL);
    for (char **entry = environ; *entry; entry++) strings_add(&environment, strdup(*entry));
  }
  return &environment;
}

static void remove_variable(const char *entry) {
  struct strings *list = program_environment();
  size_t length = strcspn(entry, "="), kept = 0;
  for (size_t index = 0; index < list->count; index++) {
    char *item = list->items[index];
    if (strncmp(item, entry, length) == 0 && item[length] == '=') free(item);
    else list->items[kept++] = item;
  }
  list->items[list->count = kept] = NULL;
}

static enum outcome change_variable(struct scanner *in, bool keep) {
  char *entry = scan_string(in);
  bool valid = scan_done(in);
  if (valid) remove_variable(entry);
  if (valid && keep) strings_add(&environment, entry);
  else free(entry);
  return valid ? REPLY_OK : REPLY_ERROR;
}

static enum outcome set_variable(struct scanner *in, UNUSED struct buffer *reply) {
  return change_variable(in, true);
}

static enum outcome unset_variable(struct scanner *in, UNUSED struct buffer *reply) {
  return change_variable(in, false);
}

static enum outcome reset_environment(UNUSED struct scanner *in, UNUSED struct buffer *reply) {
  strings_clear(&environment);
  return REPLY_OK;
}

/* An empty path clears the setting. */
static enum outcome set_path(struct scanner *in, char **setting) {
  char *path = scan_string(in);
  if (scan_done(in)) {
    free(*setting);
    *setting = *path ? path : NULL;
  }
  if (*setting != path) free(path);
  return scan_done(in) ? REPLY_OK : REPLY_ERROR;
}

static enum outcome set_directory(struct scanner *in, UNUSED struct buffer *reply) {
  return set_path(in, &settings.directory);
}

static enum outcome set_tty(struct scanner *in, UNUSED struct buffer *reply) {
  return set_path(in, &settings.tty);
}

static enum outcome set_randomization(struct scanner *in, UNUSED struct buffer *reply) {
  bool disable = scan_number(in) != 0;
  if (!scan_done(in)) return REPLY_ERROR;
  settings.disable_randomization = disable;
  return REPLY_OK;
}

static enum outcome set_execs(struct scanner *in, UNUSED struct buffer *reply) {
  unsigned execs = (unsigned)scan_number(in);
  if (!scan_done(in) || execs == 0) return REPLY_ERROR;
  settings.execs = execs;
  return REPLY_OK;
}

static bool launch(char **arguments, int cancel_descriptor, struct stop *stop) {
  char *program = strdup(arguments[0]);
  free(usual_program);
  usual_program = program;
  settings.arguments = arguments;
  settings.environment = program_environment()->items;
  settings.cancel_descriptor = cancel_descriptor;
  if (!launch_program(&settings, stop)) return false;
  if (session.reports_ends && stop->kind == STOP_THREAD)
    fprintf(stderr, "Process %s created; pid = %d\n", program, stop->pid);
  return true;
}

static enum outcome run(struct scanner *in, struct buffer *reply) {
  struct strings arguments = {0};
  struct stop stop;
  do strings_add(&arguments, scan_string(in));
  while (scan_accept(in, ";"));
  if (!*arguments.items[0] && usual_program) {
    free(arguments.items[0]);
    arguments.items[0] = strdup(usual_program);
  }
  bool valid = scan_done(in) && *arguments.items[0];
  if (valid && launch(arguments.items, link_descriptor(), &stop)) put_stop_reply(reply, &stop);
  else if (valid) buffer_format(reply, "E.Could not trace the inferior process: %s.", strerror(errno));
  strings_clear(&arguments);
  return valid ? REPLIED : REPLY_ERROR;
}

bool start_from_options(const struct options *options) {
  struct stop stop = {0};
  settings.disable_randomization = !options->randomize;
  if (options->attach && attach_process(options->attach, &stop)) {
    fprintf(stderr, "Attached; pid = %d\n", options->attach);
  } else if (options->attach) {
    fprintf(stderr, "Cannot attach to process %d: %s\n", options->attach, strerror(errno));
    return false;
  } else if (*options->program && !launch(options->program, -1, &stop)) {
    fprintf(stderr, "Cannot start %s: %s\n", *options->program, strerror(errno));
    return false;
  }
  return stop.kind == STOP_THREAD;
}

static enum outcome attach(struct scanner *in, struct buffer *reply) {
  pid_t pid = scan_pid(in);
  struct stop stop;
  if (!scan_done(in)) return REPLY_ERROR;
  if (attach_process(pid, &stop)) put_stop_reply(reply, &stop);
  else buffer_format(reply, "E.ptrace: %s.", strerror(errno));
  return REPLIED;
}

const struct packet launch_packets[] = {
    {"QEnvironmentHexEncoded:", set_variable},
    {"QEnvironmentUnset:", unset_variable},
    {"QEnvironmentReset", reset_environment},
    {"QSetWorkingDir:", set_directory},
    {"QDisableRandomization:", set_randomization},
    {"QGanderTty:", set_tty},
    {"QGanderStartupExecs:", set_execs},
    {"vRun;", run},
    {"vAttach;", attach},
    {NULL, NULL},
};
