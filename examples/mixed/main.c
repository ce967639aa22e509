#include <stdio.h>

// These are defined in tally.go.
void add_word(const char *word);
int report(void);

// report calls this for each word.
void print_row(const char *word, int length, int count) {
  printf("%.*s %d\n", length, word, count);
}

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) add_word(argv[i]);
  printf("%d distinct\n", report());
  return 0;
}
