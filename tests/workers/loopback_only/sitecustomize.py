"""Keeps a test cluster on 127.0.0.1: any other address is refused before it is used, and noted.

Left to itself, Dask picks an interface by connecting a socket to an address on the internet.
"""

import os
import sys


def _refuse_other_addresses(event, arguments):
    if event not in ("socket.bind", "socket.connect", "socket.sendto"):
        return
    address = arguments[1]
    if isinstance(address, tuple) and address[0] != "127.0.0.1":
        with open(os.environ["REFUSED_ADDRESSES"], "a") as notes:  # noqa: PTH123
            print(event, address, file=notes)
        raise OSError(f"{address} is not loopback")


sys.addaudithook(_refuse_other_addresses)
