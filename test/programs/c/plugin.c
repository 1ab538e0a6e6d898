int plugin_calls;

int plugin_run(int input) {
  plugin_calls++;
  return input * 2;
}
