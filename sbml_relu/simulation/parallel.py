"""Many runs, on one core, on all cores or on any executor, with progress."""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import closing
from typing import TypeVar

from sbml_relu.errors import InputError, NotSettledError

Item = TypeVar("Item")
Result = TypeVar("Result")

# Starting workers takes a second or two, which less work than this does not repay.
_SECONDS_WORTH_WORKERS = 4.0
# Each chunk carries a copy of the model, and progress shows only when one is done.
_CHUNKS, _LARGEST_CHUNK = 64, 100


def map_runs(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    jobs: int | None,
    executor: Executor | None,
    progress: bool,
) -> list[Result]:
    """`work` on each item, in order. `jobs=None` means all cores, if there is enough to do."""
    from sbml_relu.support.progress import progress_bar

    results = []
    with (
        progress_bar(len(items), "run", progress) as bar,
        closing(in_order(work, items, jobs, executor)) as done,
    ):
        for result in done:
            results.append(result)
            bar.update()
    return results


def in_order(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    jobs: int | None,
    executor: Executor | None = None,
    at_once: bool = False,
) -> Generator[Result, None, None]:
    """Each result as soon as it and those before it are there. Closing this ends the workers.

    Workers start `at_once`, or else after this process has done an item or more itself.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"Cannot use {jobs} processes. Give --jobs 1 or more.")
    if executor is not None:
        yield from _spread(work, items, executor)
        return
    workers, spent = jobs or _cores(), 0.0
    if at_once and min(workers, len(items)) > 1:
        yield from _in_processes(work, items, min(workers, len(items)))
        return
    for done, item in enumerate(items, 1):
        began = time.perf_counter()
        result = work(item)
        # The first run also loads the model, and fills the cache for the workers.
        spent += (time.perf_counter() - began) * (done > 1)
        yield result
        left = len(items) - done
        if min(workers, left) > 1 and (jobs or spent * left > _SECONDS_WORTH_WORKERS * done):
            yield from _in_processes(work, items[done:], min(workers, left))
            return


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _in_processes(work: Callable[[Item], Result], items: Sequence[Item], workers: int) -> Iterator[Result]:
    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(workers, context) as pool:
        try:
            yield from _spread(work, items, _Deaf(pool))
        except BaseException:
            # A worker deep in a simulator would never see a request to stop.
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise


class _Deaf(Executor):
    """Starts its pool's workers with Ctrl-C blocked, so that only this process reacts to it."""

    def __init__(self, pool: Executor) -> None:
        self.pool = pool

    def submit(self, *arguments, **keywords):  # type: ignore[no-untyped-def]
        if not hasattr(signal, "pthread_sigmask"):
            return self.pool.submit(*arguments, **keywords)
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return self.pool.submit(*arguments, **keywords)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _spread(work: Callable[[Item], Result], items: Sequence[Item], executor: Executor) -> Iterator[Result]:
    size = min(-(-len(items) // _CHUNKS) or 1, _LARGEST_CHUNK)
    futures = [
        executor.submit(_each, work, items[start : start + size]) for start in range(0, len(items), size)
    ]
    try:
        for future in futures:
            yield from future.result()
    except BrokenExecutor as error:
        raise NotSettledError(
            "A worker process died, perhaps for lack of memory. Use --jobs 1. "
            'A script that sets jobs needs the guard `if __name__ == "__main__":`.'
        ) from error
    except BaseException:
        # Cancelling a future of a process pool that is about to be ended only makes it complain.
        for future in () if isinstance(executor, _Deaf) else futures:
            future.cancel()
        raise


def _each(work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    return [work(item) for item in items]
