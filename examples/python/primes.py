"""Calls the Go library from several threads."""

import ctypes
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

count_primes = ctypes.CDLL(Path(__file__).resolve().with_name("libprimes.so")).CountPrimes
count_primes.argtypes = [ctypes.c_long]
count_primes.restype = ctypes.c_long

with ThreadPoolExecutor() as threads:
    print(list(threads.map(count_primes, [1_000, 10_000, 100_000])))
