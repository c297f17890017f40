"""Plans routes with split deliveries: here with `solve`, or on a server with `Client`.

The API's messages are in `splitroute.pb`.
"""

from splitroute import pb
from splitroute._client import Client
from splitroute._errors import Error
from splitroute._plan import Plan
from splitroute._solve import solve

__all__ = ["Client", "Error", "Plan", "pb", "solve"]
