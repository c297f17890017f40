"""Makes the calls that ../../driver_test.go asks for, which also describes the lines."""

import base64
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

import grpc

from splitroute import Client, Error, pb

_printing = threading.Lock()


def say(*words: object) -> None:
    with _printing:
        print(*words, flush=True)


def updates(client: Client, verb: str, subject: str, timeout: float | None) -> Iterator[pb.Update]:
    if verb == "solve":
        yield from client.solve(pb.SolveRequest.FromString(Path(subject).read_bytes()), timeout=timeout)
    elif verb == "leave":
        for update in client.solve(pb.SolveRequest.FromString(Path(subject).read_bytes()), timeout=timeout):
            yield update
            break
    elif verb == "watch":
        yield from client.watch_job(subject, timeout=timeout)
    elif verb == "create":
        request = pb.CreateJobRequest.FromString(Path(subject).read_bytes())
        yield pb.Update(job_id=client.create_job(request, timeout=timeout).id)
    elif verb == "get":
        client.get_job(subject, timeout=timeout)
    elif verb == "close":
        client.close()
    else:
        raise ValueError(verb)


def call(name: str, client: Client, verb: str, subject: str, timeout_ms: str) -> None:
    try:
        for update in updates(client, verb, subject, int(timeout_ms) / 1000 or None):
            say(name, "update", base64.b64encode(update.SerializeToString()).decode())
        say(name, "end", 0, 0)
    except Error as error:
        say(name, "end", error.code.value[0], len(error.field_violations), repr(error.message))


def main(address: str, token: str, authority: str = "") -> None:
    tls = grpc.ssl_channel_credentials(Path(authority).read_bytes()) if authority else None
    clients = {
        "patient": Client(address, tls=tls, token=token),
        "hasty": Client(address, tls=tls, token=token, patience=0),
        "stranger": Client(address, tls=tls),
    }
    for line in sys.stdin:
        name, client, *rest = line.rstrip("\n").split("\t")
        threading.Thread(target=call, args=(name, clients[client], *rest)).start()
    for client in clients:
        clients[client].close()


if __name__ == "__main__":
    main(*sys.argv[1:])
