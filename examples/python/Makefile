# A Go library that Python loads.
LATHE ?= ../../bin/lathe

libprimes.so: primes.go
	$(LATHE) build -buildmode=c-shared -o $@ $<

check: libprimes.so
	test "$$(python3 primes.py)" = "[168, 1229, 9592]"

clean:
	rm -f libprimes.so libprimes.h

.PHONY: check clean
