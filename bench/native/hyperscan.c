// Counts with Hyperscan, for the `lists` suite: hyperscan NEEDLES TEXT. NEEDLES has one a line. The program prints the
// milliseconds that compiling took. Then for each line on its input it searches the text once, and prints the number of
// occurrences and the milliseconds.

#include <hs/hs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static void fail(const char *what) {
  fprintf(stderr, "hyperscan: %s\n", what);
  exit(2);
}

static char *read_file(const char *path, size_t *size) {
  FILE *file = fopen(path, "rb");
  if (!file || fseek(file, 0, SEEK_END)) fail(path);
  *size = ftell(file);
  rewind(file);
  char *bytes = calloc(*size + 1, 1);
  if (!bytes || fread(bytes, 1, *size, file) != *size) fail(path);
  fclose(file);
  return bytes;
}

static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *count) {
  ++*(unsigned long long *)count;
  return 0;
}

int main(int argc, char **argv) {
  if (argc != 3) fail("give a file of needles and a text");
  size_t list_size, text_size;
  char *list = read_file(argv[1], &list_size);
  char *text = read_file(argv[2], &text_size);
  const char **needles = malloc(list_size * sizeof *needles);
  size_t *lengths = malloc(list_size * sizeof *lengths);
  unsigned *ids = malloc(list_size * sizeof *ids);
  unsigned count = 0;
  for (char *line = strtok(list, "\n"); line; line = strtok(NULL, "\n"), count++) {
    needles[count] = line;
    lengths[count] = strlen(line);
    ids[count] = count;
  }

  hs_database_t *database;
  hs_compile_error_t *error;
  hs_scratch_t *scratch = NULL;
  double started = now();
  if (hs_compile_lit_multi(needles, NULL, ids, lengths, count, HS_MODE_BLOCK, NULL, &database, &error)) fail(error->message);
  if (hs_alloc_scratch(database, &scratch)) fail("no scratch space");
  printf("%f\n", now() - started);
  fflush(stdout);

  while (getchar() == '\n') {
    unsigned long long found = 0;
    started = now();
    if (hs_scan(database, text, text_size, 0, scratch, on_match, &found)) fail("the scan failed");
    printf("%llu %f\n", found, now() - started);
    fflush(stdout);
  }
  return 0;
}
