"""Run as a script: a Dask scheduler, or given its address a worker, on loopback only."""

import asyncio
import sys

LOOPBACK = {"host": "127.0.0.1", "port": 0, "dashboard": False, "dashboard_address": "127.0.0.1:0"}


def refuse_other_hosts(event, arguments):
    if event in ("socket.bind", "socket.connect") and arguments[1][0] != LOOPBACK["host"]:
        raise RuntimeError(f"{event} to {arguments[1]}")


async def serve(*scheduler):
    from distributed import Scheduler, Worker

    node = Worker(*scheduler, nthreads=1, **LOOPBACK) if scheduler else Scheduler(**LOOPBACK)
    async with node:
        print(node.address, flush=True)
        await node.finished()


if __name__ == "__main__":
    sys.addaudithook(refuse_other_hosts)
    asyncio.run(serve(*sys.argv[1:]))
