"""Every message and enum of the API, under one name."""

# ruff: noqa: F403
from splitroute.v1.instance_pb2 import *
from splitroute.v1.job_pb2 import *
from splitroute.v1.options_pb2 import *
from splitroute.v1.solution_pb2 import *
from splitroute.v1.solver_pb2 import *
from splitroute.v1.split_pb2 import *
from splitroute.v1.update_pb2 import *
