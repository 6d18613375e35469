"""Whether other people can reach this server, and the limits that then apply."""

import ipaddress
import socket

from streamlit import config

JOB_SECONDS = 120
MAX_STUDY_SECONDS = 100
# Predicting a study's time builds a graph of each setting, which must not hold up the room.
MAX_STUDY_VERTICES = 3000


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def is_shared() -> bool:
    return not is_loopback(config.get_option("server.address") or "0.0.0.0")


def network_addresses() -> list[str]:
    """This machine's addresses, read from its interfaces without sending anything."""
    import psutil

    found = [address for each in psutil.net_if_addrs().values() for address in each]
    ipv4 = [address.address for address in found if address.family == socket.AF_INET]
    return [address for address in ipv4 if not is_loopback(address)]
