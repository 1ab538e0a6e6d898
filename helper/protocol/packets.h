/* What the files that serve packets share. */
#pragma once

#include "../options.h"
#include "../trace/run.h"
#include "encoding.h"

enum outcome {
  /* The reply has been written. An empty one says that the packet is not known. */
  REPLIED,
  REPLY_OK,
  REPLY_ERROR,
  /* There is no reply, or it comes when the program stops. */
  REPLY_LATER,
};

/* `in` is what follows the packet's name. */
typedef enum outcome handler(struct scanner *in, struct buffer *reply);

struct packet {
  /* A name that ends in a letter, and is not a single one, must be the whole packet. */
  const char *name;
  handler *serve;
};

/* Each ends with a NULL name. */
extern const struct packet data_packets[], launch_packets[], query_packets[], run_packets[],
    transfer_packets[], file_packets[], symbol_packets[], watch_packets[], shortcut_packets[];

/* What the client has said that it understands, and which thread it has chosen. */
extern struct session {
  bool gander, hardware_breaks, fork_events, vfork_events, exec_events;
  bool extended, must_exit;
  /* The client is the helper's parent, so a word with it costs little. */
  bool is_local;
  /* A person is watching the server's own output. */
  bool reports_ends;
  struct thread_id selected;
} session;

/* These see only what the client knows of, and give NULL for anything else. */
bool thread_matches(const struct thread *thread, struct thread_id id);
struct thread *find_thread(struct thread_id id);
struct thread *selected_thread(void);
/* An error, unless the process has died: the client must then get to resume it, which is how it finds out. */
enum outcome refuse_insertion(void);
struct process *find_process(pid_t pid);

/* Also selects the thread that has stopped. */
void put_stop_reply(struct buffer *reply, const struct stop *stop);
void send_thread_notice(const struct thread *thread, bool created);

/* For qXfer: empties the object and returns it; sends the part of it that is asked for. */
struct buffer *new_object(void);
enum outcome put_piece(struct scanner *in, struct buffer *reply);

/* The last of these comes before all others while a trace frame is selected. */
extern const struct packet trace_packets[], trace_buffer_packets[], trace_frame_packets[];
bool trace_frame_is_selected(void);
void trace_frame_deselect(void);
/* Reads "LENGTH,DIGITS", and appends the bytes. */
void scan_bytecode(struct scanner *in, struct buffer *out);
/* Reads any number of "XLENGTH,DIGITS", in the form in which a breakpoint keeps them. */
void scan_bytecode_list(struct scanner *in, struct buffer *out);
bool start_from_options(const struct options *options);
void host_files_close_all(void);
