# A C program that calls Go, which calls C in turn.
LATHE ?= ../../bin/lathe
CC = $(LATHE) cc
CFLAGS = -O2 -g -MD

wordcount: main.o tally.o words.o
	$(CC) -o $@ $^

%.o: %.go
	$(CC) $(CFLAGS) -c -o $@ $<

tally.o: words.o

check: wordcount
	test "$$(./wordcount to be or not to be)" = "$$(printf 'be 2\nto 2\nnot 1\nor 1\n4 distinct')"

clean:
	rm -f wordcount *.o *.d

.PHONY: check clean
-include $(wildcard *.d)
