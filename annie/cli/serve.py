import argparse

from annie.cli.platform import platform


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
    add_port(parser)


def add_port(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes a free one")


def run(options: argparse.Namespace) -> int:
    with platform(migrate=True):
        from annie.server import Server

        with Server(options.host, options.port) as server:
            print(f"Annie is at {server.url}\nPress Ctrl-C to stop.", flush=True)
            server.run()
    return 0
