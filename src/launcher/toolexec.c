// The -toolexec client: toolexec SOCKET TOOL [ARG...]
//
// It hands a build step to Lathe's server, and runs any other tool as it is. It is written in C
// because a JVM starts too slowly for thousands of steps, and Go would need a compiler first.
//
// Request: NUL-terminated strings (folder, environment, "", tool, arguments), then end of stream.
// Reply: the exit status in one byte, then the step's output.

#define _GNU_SOURCE
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

static _Noreturn void fail(const char *what) {
  fprintf(stderr, "lathe: %s: %s\n", what, strerror(errno));
  exit(2);
}

static int is_build_step(const char *tool) {
  const char *slash = strrchr(tool, '/');
  const char *name = slash ? slash + 1 : tool;
  return !strcmp(name, "compile") || !strcmp(name, "asm") || !strcmp(name, "link") ||
         !strcmp(name, "cgo") || !strcmp(name, "preprofile");
}

static void send_string(int server, const char *text) {
  for (size_t left = strlen(text) + 1; left > 0;) {
    ssize_t sent = send(server, text, left, MSG_NOSIGNAL);
    if (sent < 0) fail("cannot write to the compile server");
    text += sent;
    left -= sent;
  }
}

int main(int argc, char **argv) {
  if (argc < 3) {
    fputs("usage: toolexec SOCKET TOOL [ARG...]\n", stderr);
    return 2;
  }
  if (!is_build_step(argv[2])) {
    execvp(argv[2], argv + 2);
    fail(argv[2]);
  }

  struct sockaddr_un address = {.sun_family = AF_UNIX};
  strncpy(address.sun_path, argv[1], sizeof address.sun_path - 1);
  int server = socket(AF_UNIX, SOCK_STREAM, 0);
  if (server < 0 || connect(server, (struct sockaddr *)&address, sizeof address) < 0)
    fail("cannot reach the compile server");

  const char *folder = get_current_dir_name();
  if (!folder) fail("cannot find the current folder");
  send_string(server, folder);
  for (char **variable = environ; *variable; variable++)
    if (**variable) send_string(server, *variable);
  send_string(server, "");
  for (int i = 2; i < argc; i++) send_string(server, argv[i]);
  shutdown(server, SHUT_WR);

  unsigned char status;
  if (read(server, &status, 1) != 1) {
    fputs("lathe: the compile server ended unexpectedly; if it crashed, see lathe-crash-*.log in the\n"
          "temporary folder\n", stderr);
    return 2;
  }
  char buffer[65536];
  for (ssize_t size; (size = read(server, buffer, sizeof buffer)) > 0;)
    fwrite(buffer, 1, size, stdout);
  return status;
}
