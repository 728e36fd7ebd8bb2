"""The protocol of bench/programs.ts, for peers in Python."""
import sys
from time import perf_counter


def serve(work, save):
    save(work(), sys.argv[-1])
    print('ready', flush=True)
    for line in sys.stdin:
        times, end = [], perf_counter() + float(line) / 1000
        while len(times) < 2 or perf_counter() < end:
            start = perf_counter()
            work()
            times.append(perf_counter() - start)
        print(1000 * min(times), flush=True)
