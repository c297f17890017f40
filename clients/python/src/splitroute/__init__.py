"""Client of the splitroute server. The API's messages are in `splitroute.pb`."""

from splitroute import pb
from splitroute._client import Client
from splitroute._errors import Error

__all__ = ["Client", "Error", "pb"]
